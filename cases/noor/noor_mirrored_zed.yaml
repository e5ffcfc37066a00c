format: 1
description: >-
  Noor, Peters and Min 1989 (NASA TP-2868): the clamped semicircle with the long flange outside
  and the radius to the middle of the web, which gives the shell row of Table II. Dimensions and
  material are inferred from the published frequencies. energy.png is the split of Figure 10;
  'compare converge' repeats Figures 11 and 12.
units: {force: N, length: mm, time: s}
material: {E: 71700, nu: 0.3, density: 2.768e-9}
section:
  points: [[-25.4, -12.7], [0, -12.7], [0, 12.7], [50.8, 12.7]]
  t: 6
radius: 1000
length: 3141.592654
supports:
  - {x: 0, type: clamped}
  - {x: L, type: clamped}
analysis: {type: modal, modes: 6}
reference: {accuracy: 0.02%}
models:
  paper: {model: mixed, conventions: paper}
  mixed: {}
  M3-2: {model: mixed, conventions: paper, element: M3-2, elements: 6}
converge:
  options:
    paper: {elements: [2, 3, 4, 6, 8, 12, 16]}
    M3-2: {elements: [2, 3, 4, 6, 8, 12, 16]}
checks:
  - {model: shell, expected: [12.14, 23.12, 44.14, 50.90, 92.71, 100.2], tolerance: 0.4%,
     source: "Noor et al. 1989, shell"}
