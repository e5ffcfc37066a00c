format: 1
description: >-
  A cold-formed column that buckles locally, in modes that no rigid section has. The inputs are
  chosen.
units: {force: N, length: mm, time: s}
material: {E: 210000, nu: 0.3}
section: {shape: lipped_channel, h: 150, b: 60, c: 15, t: 1.5}
length: 600
supports:
  - {x: 0, type: clamped}
  - {x: L, type: fork}
loads:
  - {x: L, over: section, force: [-1000, 0, 0]}
analysis: {type: buckling, modes: 3}
models: [vlasov, higher_order]
checks:
  - {model: higher_order, tolerance: 1%}
