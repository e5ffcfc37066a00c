format: 1
description: >-
  Hjaji and Mohareb 2013, Example 3: a continuous beam, here over a range of frequencies with
  damping. The section and the loads are published; the spans cannot be recovered, and they, the
  range and the loss factor are chosen.
units: {force: N, length: mm, time: s}
material: {E: 200000, nu: 0.3, G: 77000, density: 7.85e-9}
section: {shape: i, h: 238.5, b: 203, tf: 13.5, tw: 8}
length: 8000
supports:
  - {x: 0, type: fork}
  - {x: 4000, type: fork}
  - {x: 8000, type: fork}
loads:
  - {x: 6000, over: web, force: [0, 0, 15000]}
  - {x: [0, 4000], over: web, force_per_length: [0, 0, 8]}
analysis: {type: harmonic, frequency: {from: 0, to: 100, steps: 41}, loss_factor: 0.05}
models:
  vlasov_exact: {}
  subdivided: {model: vlasov_exact, elements: 5}
  higher_order: {}
probes:
  first_span: {quantity: uz, x: 2000, at: middle}
  second_span: {quantity: uz, x: 6000, at: top}
checks:
  - {model: higher_order, probe: first_span, tolerance: 1%}
