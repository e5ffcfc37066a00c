format: 1
description: >-
  The straight cantilever of MacNeal and Harder (1985), with its three unit loads at once, since
  they do not couple. All inputs are published.
material: {E: 1e7, nu: 0.3}
section: {shape: plate, b: 0.2, t: 0.1}
length: 6
supports:
  - {x: 0, type: clamped}
loads:
  - {x: L, over: plate, force: [1, 1, 1]}
models: [timoshenko, higher_order]
probes:
  extension: {quantity: ux, x: L, at: middle}
  in_plane: {quantity: uy, x: L, at: middle}
  out_of_plane: {quantity: uz, x: L, at: middle}
checks:
  - {model: shell, probe: extension, expected: 3.0e-5, tolerance: 0.5%,
     source: "MacNeal and Harder 1985"}
  - {model: shell, probe: in_plane, expected: 0.1081, tolerance: 0.5%,
     source: "MacNeal and Harder 1985"}
  - {model: shell, probe: out_of_plane, expected: 0.4321, tolerance: 0.5%,
     source: "MacNeal and Harder 1985"}
  - {model: timoshenko, probe: extension, expected: 3.0e-5, tolerance: 0.5%,
     source: "MacNeal and Harder 1985"}
  - {model: timoshenko, probe: in_plane, expected: 0.1081, tolerance: 0.5%,
     source: "MacNeal and Harder 1985"}
  - {model: timoshenko, probe: out_of_plane, expected: 0.4321, tolerance: 0.5%,
     source: "MacNeal and Harder 1985"}
  - {model: higher_order, probe: extension, tolerance: 1%}
  - {model: higher_order, probe: in_plane, tolerance: 1%}
  - {model: higher_order, probe: out_of_plane, tolerance: 1%}
