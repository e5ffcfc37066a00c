"""From a case file to a checked Case: text, YAML with lines, schema, member and models."""

from .checked import Case

__all__ = ["Case"]
