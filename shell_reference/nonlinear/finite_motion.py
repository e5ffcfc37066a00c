"""The former home of ``Motion``."""

from .motion import Motion as Motion  # MOVED: this whole file
