"""From the keys of a case file to its probes and checks."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from compare.sample.jumps import is_at_jump
from thinwall import InputError, Model, Problem, properties
from thinwall.errors import Key, require_positive, unknown
from thinwall.problem import CENTRES

from . import schema
from .checked import (
    DISPLACEMENTS,
    FIELDS,
    REFERENCE,
    STRESSES,
    SURFACES,
    Check,
    Imported,
    Probe,
    mode_names,
)
from .member import place_of, refuse_keys
from .text import keyword


def probe_of(keys: schema.Probe, problem: Problem, key: Key) -> Probe:
    quantity, surface = keys.quantity, keys.surface or "mid"
    face = "" if surface == "mid" else f", {surface} face"
    if quantity not in FIELDS:
        why = f"does not apply: {quantity} belongs to the whole section"
        refuse_keys(keys, ("at", "wall", "surface", "extreme"), why, key)
    if keys.extreme:
        refuse_keys(keys, ("x", "at", "wall"), "does not go with 'extreme'", key)
        return Probe(quantity, extreme=keys.extreme, surface=surface, where=f"{keys.extreme}{face}")
    if keys.x is None:
        raise InputError("the key 'x' is missing", key)
    problem.check_station(x := keys.x.on(problem.length), (*key, "x"))
    jumps = quantity not in (*DISPLACEMENTS, "twist") and is_at_jump(problem, x)
    station = f"just before x = {x:g}" if jumps else f"x = {x:g}"
    if quantity not in FIELDS:
        return Probe(quantity, x, where=station)
    if keys.at is None:
        raise InputError(f"{quantity} needs 'at': a point's name, [y, z] or a centre", key)

    section = problem.section_at(x)
    at = place_of(keys.at, section)
    place = problem.place(at, x, (*key, "at"))
    where = f"{station}, " + (at if isinstance(at, str) else f"[{at[0]:g}, {at[1]:g}]")
    if at in CENTRES and at not in section.points and quantity not in STRESSES:
        refuse_keys(keys, ("wall", "surface"), f"does not apply to the {at}", key)
        return Probe(quantity, x, centre=str(at), where=where)
    points = section.locate(place).at(x)
    if not len(points):
        y, z = properties(section).centroid
        message = (
            f"the point [{place[0]:g}, {place[1]:g}] is off the member: it lies on no wall "
            f"(for the section's own motion at [{y:.4g}, {z:.4g}], write 'centroid')"
        )
        raise InputError(message, (*key, "at"))
    names = list(dict.fromkeys(section.walls[wall].name for wall in points.wall))
    if keys.wall is not None:
        points = points[np.isin(points.wall, section.named(keys.wall, (*key, "wall")))]
        if not len(points):
            message = f"the point is not on '{keys.wall}', but on {' and '.join(names)}"
            raise InputError(message, (*key, "wall"))
        where += f", {keys.wall}"
    elif len(names) > 1 and (quantity in STRESSES or surface != "mid"):
        raise InputError(f"this point is a junction, so give 'wall': {' or '.join(names)}", key)
    point = points[:1]
    if point.n.any():
        refuse_keys(keys, ("surface",), "needs a point on the wall's mid-line", key)
    else:
        point = replace(point, n=SURFACES[surface] * section.thickness[point.wall])
    return Probe(quantity, x, point, surface=surface, where=where + face)


def _named(name: str, known: list[str], kind: str, key: Key) -> str:
    same = [name] if name in known else [k for k in known if keyword(k) == keyword(name)]
    if len(same) != 1:
        raise InputError(unknown(kind, name, known), key)
    return same[0]


def _default_modes(problem: Problem, expected: Sequence[float] | None) -> list[str]:
    """The elastic modes, or as many as are expected. A list may start with rigid zeros."""
    rigid = 0 if expected and expected[0] == 0 else len(problem.free_motions)
    elastic = mode_names(problem)[rigid:]
    return elastic[: len(expected or elastic)]


def checks_of(
    keys: schema.Check,
    problem: Problem,
    models: Mapping[str, Model | Imported],
    probes: list[str],
    key: Key,
) -> Iterator[Check]:
    """One check, or one for each mode that it lists."""
    label = _named(keys.model, [REFERENCE, *models], "model", (*key, "model"))
    if (keys.tolerance is None) == (keys.absolute is None):
        raise InputError("a check needs either a 'tolerance' or an 'absolute' one", key)
    if keys.absolute is not None:
        require_positive(keys.absolute, "the tolerance", (*key, "absolute"))
    if label == REFERENCE and keys.expected is None:
        raise InputError("the shell is the reference, so its check needs 'expected'", key)
    modes = mode_names(problem)
    if not modes:
        refuse_keys(keys, ("mode",), "needs a modal or a buckling analysis", key)
    if keys.probe is not None:
        refuse_keys(keys, ("mode",), "does not go with 'probe'", key)
        names = [_named(keys.probe, modes or probes, "mode" if modes else "probe", (*key, "probe"))]
    elif not modes:
        raise InputError("the key 'probe' is missing", key)
    elif not all(1 <= mode <= len(modes) for mode in keys.mode):
        raise InputError(f"the analysis has modes 1 to {len(modes)}", (*key, "mode"))
    else:
        names = [modes[mode - 1] for mode in keys.mode] or _default_modes(problem, keys.expected)
    if keys.expected is not None:
        if len(problem.analysis.frequencies) > 1:
            raise InputError("'expected' needs one frequency, not a range", (*key, "expected"))
        if len(keys.expected) != len(names):
            raise InputError(f"expected {len(names)} value(s) here", (*key, "expected"))
    for index, name in enumerate(names):
        if isinstance(model := models.get(label), Imported) and name not in model.values:
            raise InputError(f"{model.file} has no value for '{name}'", key)
        expected = keys.expected[index] if keys.expected else None
        tolerance = keys.tolerance or keys.absolute or 0.0
        yield Check(label, name, tolerance, keys.tolerance is None, expected, keys.source or "")
