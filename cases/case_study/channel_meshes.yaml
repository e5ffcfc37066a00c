format: 1
description: >-
  TKT4142 Case Study 6, task a: meshes A to F with four families of elements (run it with 'compare
  converge'). The stress in the clamped corner is singular. All inputs are published; as in the
  study, the quadratic elements stop at mesh E.
units: {force: N, length: mm, time: s}
material: {E: 210000, nu: 0.3}
section: {shape: channel, h: 142, b: 47.5, tf: 8, tw: 5}
length: 900
supports:
  - {x: 0, type: clamped}
loads:
  - {x: 900, over: top_flange, force: [0, 0, -10000]}
reference: {element: quad4, mesh: {along: 96, across: {top_flange: 5, web: 16, bottom_flange: 5}}}
models: []
probes:
  deflection: {quantity: uz, x: 900, at: middle}
  sway: {quantity: uy, x: 900, at: top}
  root_stress: {quantity: sigma_x, x: 0, at: top, wall: top_flange, surface: minus}
  middle_stress: {quantity: sigma_x, x: 450, at: top, wall: top_flange, surface: minus}
checks:  # on mesh D, against the study's finest
  - {model: shell, probe: deflection, expected: -4.82, tolerance: 2%,
     source: "TKT4142, S4 on mesh F"}
converge:
  families: [tri3, tri6, quad4, quad9]
  meshes:
    A: {along: 12, across: {top_flange: 1, web: 2, bottom_flange: 1}}
    B: {along: 24, across: {top_flange: 2, web: 4, bottom_flange: 2}}
    C: {along: 48, across: {top_flange: 3, web: 8, bottom_flange: 3}}
    D: {along: 96, across: {top_flange: 5, web: 16, bottom_flange: 5}}
    E: {along: 192, across: {top_flange: 10, web: 32, bottom_flange: 10}}
    F: {along: 384, across: {top_flange: 20, web: 64, bottom_flange: 20}}
