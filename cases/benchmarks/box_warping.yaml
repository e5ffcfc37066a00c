format: 1
description: >-
  A box cantilever, twisted by opposite forces on its webs at a diaphragm. The clamp holds its
  warping. Without the diaphragm, its corners would move 25 times as far. The inputs are chosen.
units: {force: N, length: mm, time: s}
material: {E: 196200, nu: 0.27}
section: {shape: box, b: 300, h: 150, t: 3.18}
length: 1500
supports:
  - {x: 0, type: clamped}
diaphragms: [L]
loads:
  - {x: L, over: right, force: [0, 0, 4905]}
  - {x: L, over: left, force: [0, 0, -4905]}
models: [euler_bernoulli, vlasov, benscoter, higher_order]
probes:
  twist: {quantity: twist, x: L}
checks:
  - {model: euler_bernoulli, probe: twist, expected: 9.984e-4, tolerance: 0.1%, source: "Bredt, T L / G J"}
  - {model: vlasov, probe: twist, expected: 9.755e-4, tolerance: 0.1%, source: "T (L − tanh(k L) / k) / G J"}
  - {model: benscoter, probe: twist, expected: 9.908e-4, tolerance: 0.1%, source: "T (L − μ tanh(k L) / k) / G J"}
  - {model: higher_order, probe: twist, tolerance: 1%}
