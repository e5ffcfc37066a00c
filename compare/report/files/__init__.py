"""Files on disk: safe names, and writing that never loses or half-writes earlier results."""

from .staging import replacing, require_writable, staged, write_text

__all__ = ["replacing", "require_writable", "staged", "write_text"]
