format: 1
description: >-
  An angle column on forks (Code_Aster SSLL103), which buckles by twisting and bending at once.
  The constants are published; the legs are inferred from them.
units: {force: N, length: mm, time: s}
material: {E: 210000, nu: 0.3}
section: {shape: angle, h: 116, b: 116, t: 8}
length: 1200
supports:
  - {x: 0, type: fork}
  - {x: L, type: fork}
loads:
  - {x: 0, over: section, force: [1000, 0, 0]}
  - {x: L, over: section, force: [-1000, 0, 0]}
analysis: {type: buckling, modes: 1}
models: [vlasov, higher_order]
checks:
  - {model: vlasov, mode: 1, expected: 692.532, tolerance: 0.5%, source: "Code_Aster SSLL103"}
  - {model: higher_order, tolerance: 1%}
