from .formats.html import index as index  # MOVED: this whole file
