format: 1
description: >-
  Noor, Peters and Min 1989 (NASA TP-2868): the clamped semicircle with equal flanges. Dimensions
  and material are inferred from the published frequencies. energy.png is the split of Figure 10;
  'compare converge' repeats Figures 11 and 12.
units: {force: N, length: mm, time: s}
material: {E: 71700, nu: 0.3, density: 2.768e-9}
section:
  points: [[-25.4, -25.4], [0, -25.4], [0, 25.4], [25.4, 25.4]]
  t: 6
radius: 1000
length: 3141.592654
supports:
  - {x: 0, type: clamped}
  - {x: L, type: clamped}
analysis: {type: modal, modes: 6}
models:
  paper: {model: mixed, conventions: paper}
  mixed: {}
  M3-2: {model: mixed, conventions: paper, element: M3-2, elements: 6}
converge:
  options:
    paper: {elements: [2, 3, 4, 6, 8, 12, 16]}
    M3-2: {elements: [2, 3, 4, 6, 8, 12, 16]}
checks:
  - {model: paper, mode: [1, 2, 3, 4, 5], expected: [11.10, 24.17, 52.13, 64.41, 92.12], absolute: 0.01,
     source: "Noor et al. 1989, beam"}
  - {model: paper, mode: [6], expected: [131.5], absolute: 0.1, source: "Noor et al. 1989, beam"}
  - {model: shell, expected: [10.70, 24.02, 51.72, 63.02, 91.41, 128.7], tolerance: 0.4%,
     source: "Noor et al. 1989, shell"}
