format: 1
description: >-
  The cantilever channel of TKT4142 Case Study 6, with 10 kN spread over the top flange at the
  tip. All inputs are published.
units: {force: N, length: mm, time: s}
material: {E: 210000, nu: 0.3, density: 7.85e-9}
section:
  points: {top_tip: [47.5, 71], top: [0, 71], bottom: [0, -71], bottom_tip: [47.5, -71]}
  walls:
    top_flange: {start: top_tip, end: top, t: 8}
    web: {start: top, end: bottom, t: 5}
    bottom_flange: {start: bottom, end: bottom_tip, t: 8}
length: 900
supports:
  - {x: 0, type: clamped}
loads:
  - {x: 900, over: top_flange, force: [0, 0, -10000]}
models:
  vlasov: {elements: 12}
  panel: {elements: 6}
  higher_order: {}
probes:
  deflection: {quantity: uz, x: 900, at: [0, 0]}
  sway: {quantity: uy, x: 900, at: top}
  stress: {quantity: sigma_x, x: 450, at: top, wall: top_flange, surface: minus}
checks:
  - {model: vlasov, probe: deflection, tolerance: 8%}
  - {model: higher_order, probe: deflection, tolerance: 1%}
  - {model: shell, probe: deflection, expected: -4.82, tolerance: 0.5%, source: "TKT4142, S4"}
  - {model: shell, probe: sway, expected: 9.30, tolerance: 0.5%, source: "TKT4142, S4"}
  - {model: shell, probe: stress, expected: 125, tolerance: 0.5%, source: "TKT4142, S4"}
