"""Figures. Matplotlib is imported where it is used, so that only a process that draws loads it."""
