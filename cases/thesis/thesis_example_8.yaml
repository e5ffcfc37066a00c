format: 1
description: >-
  Ontaç 2023, Example 8: a channel under a distributed transverse force and an eccentric axial
  one, with stress stiffening. The section and material are published; the length and the six
  elements are inferred. The supports and loads are chosen to fit the description, so there are no
  published values.
units: {force: N, length: mm, time: s}
material: {E: 200000, nu: 0.3}
section: {shape: channel, h: 100, b: 50, t: 2}
length: 600
supports:
  - {x: 0, type: clamped}
loads:
  - {x: [0, 600], over: web, force_per_length: [0, 0, -1]}
  - {x: 600, over: top_flange, force: [-3000, 0, 0]}
analysis: {type: second_order}
models:
  panel: {elements: 6}
  panel_complete: {model: panel, elements: 6, stress_stiffness: complete}
  vlasov: {}
  higher_order: {}
probes:
  deflection: {quantity: uz, x: 600, at: middle}
  twist: {quantity: twist, x: 600}
  stress: {quantity: sigma_x, x: 300, at: top, wall: web}
checks:
  - {model: higher_order, probe: deflection, tolerance: 1%}
  - {model: higher_order, probe: twist, tolerance: 1%}
  - {model: higher_order, probe: stress, tolerance: 1%}
