"""The linear shell: its strains, its matrices and its stress stiffness."""
