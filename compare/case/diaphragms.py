"""Where the diaphragms of a case stand: at a list of stations, or at a spacing."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import PlainValidator

from thinwall.errors import InputError

from .fields import Form, X, listed, spelled, station

_MOST = 101  # a hundred bays; the shell of more is beyond any budget
_ROUNDED = 1e-3  # a bay may be this much longer than the spacing, which was perhaps rounded


@dataclass(frozen=True)
class Diaphragms:
    """At these ``stations``, or else at the ends of equal bays no longer than a ``spacing``."""

    stations: tuple[X, ...] = ()
    spacing: X | None = None

    def on(self, length: float) -> tuple[float, ...]:
        """Their x on a member of this ``length``."""
        if self.spacing is None or not length > 0:
            return tuple(x.on(length) for x in self.stations)
        bays = np.ceil(length / self.spacing.on(length) / (1 + _ROUNDED))
        if bays >= _MOST:
            message = f"this spacing makes {bays:.6g} bays, and the limit is {_MOST - 1}"
            raise InputError(message, ("diaphragms", "spacing"))
        return tuple(np.linspace(0, length, int(bays) + 1).tolist())


def _read(value: object) -> Diaphragms:
    if not isinstance(value, Mapping):
        stations = tuple(map(station, listed(value)))
        if len(stations) > _MOST:
            raise ValueError(f"the limit is {_MOST} entries")
        return Diaphragms(stations)
    if "spacing" not in (keys := spelled(value, ["spacing"])):
        raise ValueError("give a list of stations, or a 'spacing'")
    spacing = station(keys["spacing"])
    if not spacing.value > 0:
        raise InputError("the spacing must be positive", ("spacing",))
    return Diaphragms(spacing=spacing)


DiaphragmKeys = Annotated[Diaphragms, PlainValidator(_read), Form("diaphragms")]
