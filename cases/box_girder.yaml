format: 1
description: >-
  A steel box girder with an overhanging deck, on forks, with a line load over one web. Diaphragms
  stand at its thirds. 'compare explain' parts the beams' errors into warping shear, shear lag and
  distortion. The inputs are chosen.
units: {force: N, length: mm, time: s}
material: {E: 210000, nu: 0.3, density: 7.85e-9}
section:
  points:
    left_edge: [-2000, 0]
    top_left: [-1200, 0]
    top_right: [1200, 0]
    right_edge: [2000, 0]
    bottom_left: [-900, -1200]
    bottom_right: [900, -1200]
  walls:
    deck: {start: right_edge, end: left_edge, t: 25}
    left_web: {start: top_left, end: bottom_left, t: 15}
    bottom: {start: bottom_left, end: bottom_right, t: 25}
    right_web: {start: bottom_right, end: top_right, t: 15}
length: 24000
supports:
  - {x: 0, type: fork}
  - {x: L, type: fork}
diaphragms: [L/3, 2L/3]
loads:
  - {x: [0, L], at: top_right, force_per_length: [0, 0, -50]}
models: [timoshenko, vlasov, benscoter, higher_order]
probes:
  deflection: {quantity: uz, x: L/2, at: top_right}
  twist: {quantity: twist, x: L/3}
  stress: {quantity: sigma_x, x: L/2, at: bottom_right, wall: bottom}
checks:
  - {model: benscoter, probe: twist, tolerance: 2%}
  - {model: higher_order, probe: deflection, tolerance: 1%}
  - {model: higher_order, probe: stress, tolerance: 1%}
