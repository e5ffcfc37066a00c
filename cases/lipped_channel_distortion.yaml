format: 1
description: >-
  A short, thin lipped channel loaded on a flange, where 'compare explain' finds distortion. The
  inputs are chosen.
units: {force: N, length: mm, time: s}
material: {E: 210000, nu: 0.3}
section: {shape: lipped_channel, h: 150, b: 60, c: 15, t: 1}
length: 600
supports:
  - {x: 0, type: fork}
  - {x: L, type: fork}
loads:
  - {x: [0, L], over: top_flange, force_per_length: [0, 0, -0.2]}
models: [vlasov, panel, higher_order]
probes:
  lip: {quantity: uz, x: L/2, at: top_tip}
  stress: {quantity: sigma_x, x: L/2, at: top_lip_tip}
checks:
  - {model: higher_order, probe: lip, tolerance: 1%}
  - {model: higher_order, probe: stress, tolerance: 1%}
