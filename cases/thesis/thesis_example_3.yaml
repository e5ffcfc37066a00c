format: 1
description: >-
  Ontaç 2023, Example 3: a plate bent out of its plane, on one panel element. The plate is
  published; the loads at its corners are inferred from the results.
units: {force: N, length: mm, time: s}
material: {E: 200000, nu: 0.3}
section: {shape: plate, b: 100, t: 2}
length: 300
supports:
  - {x: 0, type: clamped}
loads:
  - {x: 300, at: left, force: [0, 0, -20]}
  - {x: 300, at: right, force: [0, 0, -20]}
models:
  panel: {elements: 1}
  vlasov: {}
  higher_order: {}
probes:
  corner_uz: {quantity: uz, x: 300, at: left}
  middle_uz: {quantity: uz, x: 300, at: middle}
  edge_sigma_x: {quantity: sigma_x, x: 150, at: left, surface: plus}
  edge_sigma_s: {quantity: sigma_s, x: 150, at: left, surface: plus}
  edge_tau: {quantity: tau_xs, x: 150, at: left, surface: plus}
checks:
  - {model: panel, probe: corner_uz, expected: -24.873884, absolute: 5e-6,
     source: "Ontaç 2023, Table 4.19"}
  - {model: panel, probe: middle_uz, expected: -24.990764, absolute: 5e-6,
     source: "Ontaç 2023, Table 4.20"}
  - {model: panel, probe: edge_sigma_x, expected: 90.00, absolute: 0.01,
     source: "Ontaç 2023, Table 4.25"}
  - {model: panel, probe: edge_sigma_s, expected: 17.65, absolute: 0.01,
     source: "Ontaç 2023, Table 4.25"}
  - {model: panel, probe: edge_tau, expected: 2.40, absolute: 0.01,
     source: "Ontaç 2023, Table 4.25"}
  - {model: higher_order, probe: middle_uz, tolerance: 1%}
  - {model: higher_order, probe: edge_sigma_x, tolerance: 1%}
