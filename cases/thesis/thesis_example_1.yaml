format: 1
description: >-
  Ontaç 2023, Example 1: a plate in tension, on one panel element. The plate is published; the
  loads at its corners are inferred from the results.
units: {force: N, length: mm, time: s}
material: {E: 200000, nu: 0.3}
section: {shape: plate, b: 100, t: 2}
length: 300
supports:
  - {x: 0, type: clamped}
loads:
  - {x: 300, at: left, force: [6000, 0, 0]}
  - {x: 300, at: right, force: [6000, 0, 0]}
models:
  panel: {elements: 1}
  vlasov: {}
  higher_order: {}
probes:
  corner_ux: {quantity: ux, x: 300, at: left}
  corner_uy: {quantity: uy, x: 300, at: left}
  middle_ux: {quantity: ux, x: 300, at: middle}
  edge_sigma_x: {quantity: sigma_x, x: 150, at: left}
  edge_sigma_s: {quantity: sigma_s, x: 150, at: left}
  edge_tau: {quantity: tau_xs, x: 150, at: left}
  middle_sigma_x: {quantity: sigma_x, x: 150, at: middle}
checks:
  - {model: panel, probe: corner_ux, expected: 0.095338, absolute: 5e-6,
     source: "Ontaç 2023, Table 4.1"}
  - {model: panel, probe: corner_uy, expected: 0.007168, absolute: 5e-6,
     source: "Ontaç 2023, Table 4.1"}
  - {model: panel, probe: middle_ux, expected: 0.084858, absolute: 5e-6,
     source: "Ontaç 2023, Table 4.2"}
  - {model: panel, probe: edge_sigma_x, expected: 65.12, absolute: 0.01,
     source: "Ontaç 2023, Table 4.7"}
  - {model: panel, probe: edge_sigma_s, expected: 5.20, absolute: 0.01,
     source: "Ontaç 2023, Table 4.7"}
  - {model: panel, probe: edge_tau, expected: -14.29, absolute: 0.01,
     source: "Ontaç 2023, Table 4.7"}
  - {model: panel, probe: middle_sigma_x, expected: 57.44, absolute: 0.01,
     source: "Ontaç 2023, Table 4.8"}
  - {model: higher_order, probe: middle_ux, tolerance: 1%}
  - {model: higher_order, probe: middle_sigma_x, tolerance: 1%}
