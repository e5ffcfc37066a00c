format: 1
description: >-
  TKT4142 Case Study 6, task e: the load at the shear centre, through a rigid end section. All
  inputs are published.
units: {force: N, length: mm, time: s}
material: {E: 210000, nu: 0.3}
section: {shape: channel, h: 142, b: 47.5, tf: 8, tw: 5}
length: 900
supports:
  - {x: 0, type: clamped}
rigid_sections: [900]
loads:
  - {x: 900, at: shear_centre, force: [0, 0, -10000]}
models:
  euler_bernoulli: {}
  timoshenko: {shear_factor: 2.0704}
  higher_order: {}
probes:
  deflection: {quantity: uz, x: 900, at: middle}
  stress: {quantity: sigma_x, x: 450, at: top, wall: top_flange}
checks:
  - {model: shell, probe: deflection, expected: -2.466, tolerance: 0.5%, source: "TKT4142, shell"}
  - {model: shell, probe: stress, expected: 63.57, tolerance: 0.2%, source: "TKT4142, shell"}
  - {model: euler_bernoulli, probe: deflection, expected: -2.301, absolute: 0.001,
     source: "TKT4142, bending alone"}
  - {model: timoshenko, probe: deflection, expected: -2.458, absolute: 0.001,
     source: "TKT4142, with shear"}
  - {model: higher_order, probe: deflection, tolerance: 1%}
  - {model: higher_order, probe: stress, tolerance: 1%}
