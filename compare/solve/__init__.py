"""Solving the reference, with its own error, and each model."""
