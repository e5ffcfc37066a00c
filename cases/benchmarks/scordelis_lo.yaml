format: 1
description: >-
  The Scordelis-Lo roof, as half of a straight member whose section is an arc of 24 facets, under
  90 per unit area. The inputs are published; the facets are chosen.
material: {E: 4.32e8, nu: 0}
section:
  t: 0.25
  points: [
    [-16.06969, -5.84889], [-14.92896, -4.94692], [-13.73772, -4.11280],
    [-12.50000, -3.34936], [-11.21998, -2.65918], [-9.90199, -2.04460],
    [-8.55050, -1.50768], [-7.17008, -1.05026], [-5.76540, -0.67388],
    [-4.34120, -0.37981], [-2.90232, -0.16904], [-1.45362, -0.04230],
    [0.00000, 0.00000], [1.45362, -0.04230], [2.90232, -0.16904],
    [4.34120, -0.37981], [5.76540, -0.67388], [7.17008, -1.05026],
    [8.55050, -1.50768], [9.90199, -2.04460], [11.21998, -2.65918],
    [12.50000, -3.34936], [13.73772, -4.11280], [14.92896, -4.94692],
    [16.06969, -5.84889],
  ]
length: 25
supports:
  - {x: 0, type: fork}
  - {x: L, type: symmetry}
loads:
  - {x: [0, L], over: section, force_per_length: [0, 0, -3141.59]}
models: [vlasov, higher_order]
probes:
  edge: {quantity: uz, x: L, at: p1}
checks:
  - {model: shell, probe: edge, expected: -0.3024, tolerance: 0.5%,
     source: "MacNeal and Harder 1985"}
  - {model: higher_order, probe: edge, tolerance: 1%}
