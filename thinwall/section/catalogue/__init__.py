"""Sections by name, such as IPE 300, W14x90 and 362S162-33.

Lowest first: ``names``, ``tables`` and ``units``, ``entry``, ``rolled``, ``cold_formed`` and
``hollow``, ``refusals``, ``finding``. The files in ``sizes/`` hold nominal sizes only, and are read
on demand.
"""

from .entry import Entry
from .finding import families, lookup, named_section

__all__ = ["Entry", "families", "lookup", "named_section"]
