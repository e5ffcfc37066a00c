format: 1
description: >-
  A square tube in torsion, AFNOR SSLS05/89, as the SCIA Engineer validation manual quotes it. It
  does not warp. All inputs are published.
units: {force: N, length: mm, time: s}
material: {E: 210000, nu: 0.3}
section: {shape: box, h: 100, b: 100, t: 5}
length: 1000
supports:
  - {x: 0, type: clamped}
loads:
  - {x: L, moment: [10000, 0, 0]}
models: [euler_bernoulli, vlasov, benscoter, higher_order]
probes:
  twist_500: {quantity: twist, x: 500}
  twist_800: {quantity: twist, x: 800}
  wall_500: {quantity: uz, x: 500, at: [50, 0]}
  wall_800: {quantity: uz, x: 800, at: [50, 0]}
checks:
  - {model: shell, probe: twist_500, expected: 1.23e-5, tolerance: 0.5%, source: "SSLS05/89"}
  - {model: shell, probe: twist_800, expected: 1.97e-5, tolerance: 0.5%, source: "SSLS05/89"}
  - {model: shell, probe: wall_500, expected: 0.617e-3, tolerance: 0.5%, source: "SSLS05/89"}
  - {model: shell, probe: wall_800, expected: 0.987e-3, tolerance: 0.5%, source: "SSLS05/89"}
  - {model: benscoter, probe: wall_800, expected: 0.987e-3, tolerance: 0.5%, source: "SSLS05/89"}
  - {model: higher_order, probe: twist_800, tolerance: 1%}
