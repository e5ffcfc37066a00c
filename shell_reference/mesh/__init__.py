"""The shell's mesh: its grid lines, gmsh's nodes and scikit-fem's elements.

The solvers know the mesh by ``surface.ShellMesh`` alone. That its elements form a tensor grid, of
columns along the member and strips across it, is known only inside this package.
"""
