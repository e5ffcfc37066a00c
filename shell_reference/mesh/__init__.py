"""The shell's mesh: its grid lines, gmsh's nodes and scikit-fem's elements."""
