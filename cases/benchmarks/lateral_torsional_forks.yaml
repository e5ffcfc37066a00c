format: 1
description: >-
  Lateral-torsional buckling under a force above the shear centre (Anderson and Trahair 1972). The
  section is chosen; the length makes K = 1, the height parameter is +0.3, and the force makes the
  load factor equal to the published P L² / √(E Iz G J).
units: {force: N, length: mm, time: s}
material: {E: 200000, nu: 0.3, G: 77000}
section: {shape: i, h: 238.5, b: 203, tf: 13.5, tw: 8}
length: 4285.2
supports:
  - {x: 0, type: fork}
  - {x: L, type: fork}
loads:
  - {x: L/2, at: [0, 112.36], force: [0, 0, -17927.8]}
analysis: {type: buckling, modes: 1}
models: [vlasov, higher_order]
checks:
  - {model: vlasov, mode: 1, expected: 16.76, tolerance: 0.5%, source: "Anderson and Trahair 1972"}
  - {model: higher_order, tolerance: 1%}
