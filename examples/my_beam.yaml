# python -m compare run examples/my_beam.yaml --allow-import my_beam
description: A user's own element, and values from another program, beside a built-in model.
units: {force: N, length: mm}
material: {E: 210000, nu: 0.3}
section: {shape: channel, h: 142, b: 47.5, tf: 8, tw: 5}
length: 900
supports:
  - {x: 0, type: clamped}
loads:
  - {x: L, over: top_flange, force: [0, 0, -10000]}
models:
  mine: {model: "my_beam:MyBeam", elements: 41}
  timoshenko: {}
  abaqus: {csv: published_shell.csv}
probes:
  deflection: {quantity: uz, x: L, at: middle}
  sway: {quantity: uy, x: L, at: top}
checks:
  - {model: abaqus, probe: deflection, tolerance: 0.5%}
