format: 1
description: >-
  Ontaç 2023, Example 4: a twisted plate, on one panel element. The plate is published; the loads
  at its corners are inferred from the results.
units: {force: N, length: mm, time: s}
material: {E: 200000, nu: 0.3}
section: {shape: plate, b: 100, t: 2}
length: 300
supports:
  - {x: 0, type: clamped}
loads:
  - {x: 300, at: left, force: [0, 0, -100]}
  - {x: 300, at: right, force: [0, 0, 100]}
models:
  panel: {elements: 1}
  vlasov: {}
  higher_order: {}
probes:
  corner_uz: {quantity: uz, x: 300, at: left}
  edge_sigma_x: {quantity: sigma_x, x: 150, at: left, surface: plus}
  edge_sigma_s: {quantity: sigma_s, x: 150, at: left, surface: plus}
  middle_tau: {quantity: tau_xs, x: 150, at: middle, surface: plus}
checks:
  - {model: panel, probe: corner_uz, expected: -6.318812, absolute: 5e-6,
     source: "Ontaç 2023, Table 4.28"}
  - {model: panel, probe: edge_sigma_x, expected: 13.49, absolute: 0.01,
     source: "Ontaç 2023, Table 4.31"}
  - {model: panel, probe: edge_sigma_s, expected: 4.05, absolute: 0.01,
     source: "Ontaç 2023, Table 4.31"}
  - {model: panel, probe: middle_tau, expected: -83.05, absolute: 0.01,
     source: "Ontaç 2023, Table 4.32"}
  - {model: higher_order, probe: middle_tau, tolerance: 1%}
