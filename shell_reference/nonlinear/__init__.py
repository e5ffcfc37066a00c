"""The shell at large rotations, followed along its load path."""
