format: 1
description: >-
  Ontaç 2023, Example 2: a plate bent in its plane, on one panel element. The plate is published;
  the loads at its corners are inferred from the results. The element's shear stress of 12.79 is
  not in equilibrium with the load; 15 is.
units: {force: N, length: mm, time: s}
material: {E: 200000, nu: 0.3}
section: {shape: plate, b: 100, t: 2}
length: 300
supports:
  - {x: 0, type: clamped}
loads:
  - {x: 300, at: left, force: [0, 1000, 0]}
  - {x: 300, at: right, force: [0, 1000, 0]}
models:
  panel: {elements: 1}
  vlasov: {}
  higher_order: {}
probes:
  corner_ux: {quantity: ux, x: 300, at: left}
  corner_uy: {quantity: uy, x: 300, at: left}
  middle_uy: {quantity: uy, x: 300, at: middle}
  edge_sigma_x: {quantity: sigma_x, x: 150, at: left}
  edge_sigma_s: {quantity: sigma_s, x: 150, at: left}
  edge_tau: {quantity: tau_xs, x: 150, at: left}
  middle_tau: {quantity: tau_xs, x: 150, at: middle}
checks:
  - {model: panel, probe: corner_ux, expected: 0.130575, absolute: 5e-6,
     source: "Ontaç 2023, Table 4.10"}
  - {model: panel, probe: corner_uy, expected: 0.511142, absolute: 5e-6,
     source: "Ontaç 2023, Table 4.10"}
  - {model: panel, probe: middle_uy, expected: 0.506851, absolute: 5e-6,
     source: "Ontaç 2023, Table 4.11"}
  - {model: panel, probe: edge_sigma_x, expected: 90.00, absolute: 0.01,
     source: "Ontaç 2023, Table 4.16"}
  - {model: panel, probe: edge_sigma_s, expected: 9.83, absolute: 0.01,
     source: "Ontaç 2023, Table 4.16"}
  - {model: panel, probe: edge_tau, expected: 1.10, absolute: 0.01,
     source: "Ontaç 2023, Table 4.16"}
  - {model: panel, probe: middle_tau, expected: 12.79, absolute: 0.01,
     source: "Ontaç 2023, Table 4.17"}
  - {model: higher_order, probe: middle_uy, tolerance: 1%}
  - {model: higher_order, probe: edge_sigma_x, tolerance: 1%}
