format: 1
description: >-
  Ontaç 2023, Example 7: an I-beam bent under an axial force, with stress stiffening. The section
  and material are published; the length and the six elements are inferred. The supports and loads
  are chosen to fit the description, so there are no published values.
units: {force: N, length: mm, time: s}
material: {E: 200000, nu: 0.3}
section: {shape: i, h: 100, b: 50, t: 2}
length: 600
supports:
  - {x: 0, type: clamped}
loads:
  - {x: 600, over: web, force: [0, 0, -1000]}
  - {x: 600, over: section, force: [-10000, 0, 0]}
analysis: {type: second_order}
models:
  panel: {elements: 6}
  panel_complete: {model: panel, elements: 6, stress_stiffness: complete}
  vlasov: {}
  higher_order: {}
probes:
  deflection: {quantity: uz, x: 600, at: middle}
  stress: {quantity: sigma_x, x: 300, at: bottom, wall: web}
checks:
  - {model: higher_order, probe: deflection, tolerance: 1%}
  - {model: higher_order, probe: stress, tolerance: 1%}
