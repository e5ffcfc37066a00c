format: 1
description: >-
  For 'compare sweep': how close the diaphragms of a box girder must stand for a beam theory to be
  good to 2 %, under a line load over one web. Each spacing makes an odd number of bays, so that
  mid-span is always half-way between two diaphragms. The inputs are chosen.
units: {force: N, length: mm, time: s}
material: {E: 210000, nu: 0.3}
section: {shape: box, b: 1200, h: 2000, tf: 25, tw: 12}
length: 45000
supports:
  - {x: 0, type: fork}
  - {x: L, type: fork}
diaphragms: {spacing: 9000}
loads:
  - {x: [0, L], at: top_right, force_per_length: [0, 0, -30]}
models: [euler_bernoulli, vlasov, benscoter, higher_order]
probes:
  deflection: {quantity: uz, x: L/2, at: top_right}
  stress: {quantity: sigma_x, x: L/2, at: bottom_right, wall: bottom}
checks:
  - {model: higher_order, probe: deflection, tolerance: 1%}
  - {model: higher_order, probe: stress, tolerance: 1%}
sweep:
  tolerance: 2%
  grid:
    diaphragms.spacing: [3000, 4090, 5000, 6430, 9000, 15000, 45000]
