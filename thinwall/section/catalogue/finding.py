"""From a name to its entry, and to its section."""

from __future__ import annotations

from thinwall.errors import InputError

from ..geometry import Section
from . import cold_formed, hollow, rolled
from .entry import BrokenRuleError, Entry
from .names import designation
from .refusals import advice, refusal

_KEY = ("section", "name")


def families() -> dict[str, list[str]]:
    """The canonical names by family. The cold-formed ones are the standard combinations.

    Hollow sections take any sizes, and so have no list.
    """
    names = {family: [entry.name for entry in rolled.entries(family)] for family in rolled.FAMILIES}
    return names | {family: cold_formed.standard_names(family) for family in cold_formed.FAMILIES}


def lookup(name: str) -> Entry:
    """The entry of a name, in any case and spacing. Raises InputError if there is none."""
    wanted = designation(name)
    if wanted and wanted.letters.startswith("-"):
        try:
            return cold_formed.entry(wanted)
        except BrokenRuleError as error:
            message = f"unknown section '{name}': {error}; {advice(name, families())}"
            raise InputError(message, _KEY) from None
    if wanted and hollow.is_hollow(wanted):
        try:
            return hollow.entry(wanted)
        except BrokenRuleError as error:
            raise InputError(f"unknown section '{name}': {error}", _KEY) from None
    if wanted and (entry := rolled.entry(wanted)):
        return entry
    raise InputError(refusal(name) or f"unknown section '{name}'; {advice(name, families())}", _KEY)


def named_section(name: str, unit: str) -> Section:
    """The section of this ``name``, with its lengths in a ``unit`` such as mm, m or in."""
    return lookup(name).section(unit)
