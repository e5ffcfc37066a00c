"""The typed results of a run, which write and read results.json and give its schema."""

from .json_schema import results_schema

__all__ = ["results_schema"]
