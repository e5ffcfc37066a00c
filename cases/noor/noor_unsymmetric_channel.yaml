format: 1
description: >-
  Noor, Peters and Min 1989 (NASA TP-2868): the unsymmetric cantilever channel. Dimensions and
  material are inferred from the published frequencies. energy.png is the split of Figure 4;
  'compare converge' repeats Figures 5 to 7.
units: {force: N, length: mm, time: s}
material: {E: 68950, nu: 0.32, density: 2.6e-9}
section: {shape: channel, h: 12.7, b: 25.4, b_bottom: 12.7, t: 0.635}
length: 1016
supports:
  - {x: 0, type: clamped}
analysis: {type: modal, modes: 6}
models:
  paper: {model: mixed, conventions: paper}
  mixed: {}
  M3-2: {model: mixed, conventions: paper, element: M3-2, elements: 6}
  higher_order: {}
converge:
  options:
    paper: {elements: [2, 3, 4, 6, 8, 12, 16]}
    M3-2: {elements: [2, 3, 4, 6, 8, 12, 16], penalty: [1e-6, 1e-4, 0.01, 1, 100, 1e4]}
checks:
  - {model: paper, mode: [1, 2, 3, 4], expected: [11.66, 19.67, 41.09, 58.97], absolute: 0.01,
     source: "Noor et al. 1989, beam"}
  - {model: paper, mode: [5, 6], expected: [103.9, 114.6], absolute: 0.1,
     source: "Noor et al. 1989, beam"}
  - {model: shell, expected: [11.64, 19.64, 40.94, 58.52, 103.6, 113.9], tolerance: 0.4%,
     source: "Noor et al. 1989, shell"}
  - {model: higher_order, tolerance: 1%}
