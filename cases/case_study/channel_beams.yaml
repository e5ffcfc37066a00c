format: 1
description: >-
  TKT4142 Case Study 6, tasks b to d: beam theories against the shell, and the twist, bimoment and
  torque split of its Figure 11 (section_forces.png). All inputs are published. The study's Vlasov
  beam with shear is 'mixed' with a shear area of the web's alone; ours is 8 % smaller, from the
  shear flow's energy.
units: {force: N, length: mm, time: s}
material: {E: 210000, nu: 0.3}
section: {shape: channel, h: 142, b: 47.5, tf: 8, tw: 5}
length: 900
supports:
  - {x: 0, type: clamped}
loads:
  - {x: 900, over: top_flange, force: [0, 0, -10000]}
models:
  euler_bernoulli: {}
  timoshenko: {shear_factor: 2.0704}
  vlasov: {warping: primary}
  mixed: {}
  higher_order: {}
probes:
  deflection: {quantity: uz, x: 900, at: middle}
  twist: {quantity: twist, x: 900}
  stress: {quantity: sigma_x, x: 450, at: top, wall: top_flange}
  bimoment: {quantity: bimoment, x: 450}
  saint_venant_torque: {quantity: saint_venant_torque, x: 450}
  warping_torque: {quantity: warping_torque, x: 450}
checks:
  - {model: euler_bernoulli, probe: deflection, expected: -6.1203, tolerance: 0.1%,
     source: "TKT4142, B33"}
  - {model: euler_bernoulli, probe: twist, expected: -0.21077, absolute: 1e-5,
     source: "TKT4142, B33"}
  - {model: vlasov, probe: twist, expected: -0.1232, absolute: 1e-4, source: "TKT4142, Vlasov"}
  - {model: vlasov, probe: stress, expected: 109, absolute: 0.5, source: "TKT4142, Vlasov"}
  - {model: vlasov, probe: bimoment, expected: 4.388e7, absolute: 1e4,
     source: "TKT4142, Vlasov, in magnitude"}
  - {model: mixed, probe: deflection, expected: -4.689, tolerance: 0.5%,
     source: "TKT4142, Vlasov with shear, without its sine"}
  - {model: higher_order, probe: deflection, tolerance: 1%}
  - {model: higher_order, probe: twist, tolerance: 1%}
  - {model: higher_order, probe: stress, tolerance: 1%}
