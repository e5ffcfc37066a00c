format: 1
description: >-
  Vlak, Pavazza and Vukasović: an isotropic I-beam with l/b = 5 and simple supports. The inputs
  are published; the load's size is chosen. The expected values are the paper's factors η and λ
  times Euler-Bernoulli's deflection, 0.00132866, and stress, 0.535714.
units: {force: N, length: mm, time: s}
material: {E: 210000, nu: 0.3}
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
  - {model: shear_lag, probe: deflection, expected: -0.00220026, absolute: 1.3e-06,
     source: "Vlak et al., (40), η = 1.656"}
  - {model: shear_lag, probe: stress, expected: 0.568393, absolute: 0.00054,
     source: "Vlak et al., (38), λ = 1.061"}
  - {model: shell, probe: deflection, expected: -0.00222683, tolerance: 0.2%,
     source: "Vlak et al., FEM, η = 1.676"}
  - {model: higher_order, probe: deflection, tolerance: 1%}
