format: 1
description: >-
  Vlak, Pavazza and Vukasović: an orthotropic I-beam with l/b = 5 and simple supports. The inputs
  are published, except E_s, which is inferred; the load's size is chosen. The expected values are
  the paper's factors η and λ times Euler-Bernoulli's deflection, 0.00518813, and stress,
  0.535714.
units: {force: N, length: mm, time: s}
material: {E: 53780, E_s: 17930, G: 8960, nu: 0.25}
section: {shape: i, h: 100, b: 100, t: 5}
length: 500
supports:
  - {x: 0, type: fork}
  - {x: L, type: fork}
loads:
  - {x: [0, L], at: middle, force_per_length: [0, 0, -1]}
models: [euler_bernoulli, shear_lag, higher_order]
probes:
  deflection: {quantity: uz, x: L/2, at: middle}
  stress: {quantity: sigma_x, x: L/2, at: bottom, wall: web}
checks:
  - {model: shear_lag, probe: deflection, expected: -0.0130482, absolute: 5.2e-06,
     source: "Vlak et al., (40), η = 2.515"}
  - {model: shear_lag, probe: stress, expected: 0.611786, absolute: 0.00054,
     source: "Vlak et al., (38), λ = 1.142"}
  - {model: shell, probe: deflection, expected: -0.0131519, tolerance: 0.2%,
     source: "Vlak et al., FEM, η = 2.535"}
  - {model: higher_order, probe: deflection, tolerance: 1%}
