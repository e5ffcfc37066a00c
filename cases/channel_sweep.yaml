format: 1
description: >-
  For 'compare sweep': where each model is good to 2 % for channels on forks, loaded along the
  web, over the length and the web's slenderness h/t. The inputs are chosen.
units: {force: N, length: mm, time: s}
material: {E: 210000, nu: 0.3}
section: {shape: channel, h: 100, b: 50, t: 4}
length: 1500
supports:
  - {x: 0, type: fork}
  - {x: L, type: fork}
loads:
  - {x: [0, L], over: web, force_per_length: [0, 0, -1]}
models: [vlasov, panel, higher_order]
probes:
  deflection: {quantity: uz, x: L/2, at: middle}
  twist: {quantity: twist, x: L/2}
  stress: {quantity: sigma_x, x: L/2, at: top, wall: web}
checks:
  - {model: higher_order, probe: deflection, tolerance: 1%}
  - {model: higher_order, probe: twist, tolerance: 1%}
  - {model: higher_order, probe: stress, tolerance: 1%}
sweep:
  tolerance: 2%
  grid:
    length: {from: 200, to: 8000, steps: 20, scale: log}
    slenderness: {from: 10, to: 200, steps: 11, scale: log}
