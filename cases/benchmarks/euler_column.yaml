format: 1
description: >-
  Euler's cantilever column, under 1 kN. The inputs are chosen.
units: {force: N, length: mm, time: s}
material: {E: 200000, nu: 0.3, G: 77000}
section: {shape: i, h: 238.5, b: 203, tf: 13.5, tw: 8}
length: 4000
supports:
  - {x: 0, type: clamped}
loads:
  - {x: L, over: section, force: [-1000, 0, 0]}
analysis: {type: buckling, modes: 2}
models: [euler_bernoulli, vlasov, higher_order]
checks:
  - {model: euler_bernoulli, mode: 1, expected: 580.838, tolerance: 0.01%, source: "π² E I / 4 L²"}
  - {model: vlasov, mode: 1, expected: 580.838, tolerance: 0.01%, source: "π² E I / 4 L²"}
  - {model: shell, mode: 1, expected: 580.838, tolerance: 0.5%, source: "π² E I / 4 L²"}
  - {model: higher_order, tolerance: 1%}
