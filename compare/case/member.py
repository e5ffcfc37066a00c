"""From the keys of a case file to the problem that they state."""

from __future__ import annotations

from dataclasses import replace

import thinwall
from thinwall import InputError, Problem, Section, polyline, shape
from thinwall.errors import Key
from thinwall.problem import CENTRES, Place

from . import schema
from .fields import Keys
from .text import keyword

_SUPPORTS = {"clamped": thinwall.CLAMPED, "fork": thinwall.FORK, "symmetry": thinwall.SYMMETRY}
_DIMENSIONS = ("h", "b", "b_bottom", "c", "tw", "tf", "tf_bottom")
_NONE = (0.0, 0.0, 0.0)


def refuse_keys(keys: Keys, names: tuple[str, ...], why: str, within: Key) -> None:
    for name in names:
        if name in keys.model_fields_set:
            raise InputError(f"'{name}' {why}", (*within, name))


def section_of(keys: schema.Section) -> Section:
    key = ("section",)
    if keys.t and len(keys.t) > 1 and (keys.shape or keys.walls is not None):
        raise InputError("expected one thickness", (*key, "t"))
    if keys.shape:
        refuse_keys(keys, ("points", "walls"), "does not go with 'shape'", key)
        sizes = {name: getattr(keys, name) for name in _DIMENSIONS if name in keys.model_fields_set}
        sizes |= {"t": keys.t[0]} if keys.t else {}
        return shape(keys.shape, r=keys.r, outer=keys.dimensions == "outer", **sizes)
    if keys.points is None:
        raise InputError("give a 'shape', or 'points' and 'walls'", key)
    refuse_keys(keys, (*_DIMENSIONS, "dimensions"), "needs a 'shape'", key)
    if keys.walls is None:
        if keys.t is None or list(keys.points) != [f"p{i + 1}" for i in range(len(keys.points))]:
            raise InputError("named points need 'walls', and a plain list of points needs 't'", key)
        return polyline(
            list(keys.points.values()), keys.t if len(keys.t) > 1 else keys.t[0], keys.r
        )
    refuse_keys(keys, ("r",), "rounds a shape or a plain list of points only", key)
    walls = []
    for name, wall in keys.walls.items():
        if wall.t is None and keys.t is None:
            raise InputError("the key 't' is missing", (*key, "walls", name))
        t = (keys.t or (0.0,))[0] if wall.t is None else wall.t
        walls.append(thinwall.Wall(name, wall.start, wall.end, t))
    return Section(keys.points, tuple(walls))


def place_of(at: Place | None, section: Section) -> Place:
    """A user's own name wins over the keywords."""
    if at is None:
        return "centroid"
    if isinstance(at, str) and at not in section.points and keyword(at) in CENTRES:
        return keyword(at)
    return at


def _support(keys: schema.Support, section: Section, length: float, key: Key) -> thinwall.Support:
    hold = _SUPPORTS.get(keys.type or "", frozenset()) | set(keys.hold)
    if not hold:
        raise InputError("a support needs a 'type', or 'hold' with components", key)
    return thinwall.Support(keys.x.on(length), hold, place_of(keys.at, section))


def _load(keys: schema.Load, section: Section, length: float, key: Key) -> thinwall.Load:
    x = [station.on(length) for station in keys.x]
    if len(x) == 1:
        why = "needs a range, x: [x0, x1]"
        refuse_keys(keys, ("force_per_length", "moment_per_length"), why, key)
    else:
        why = "acts at one x; over a range give force_per_length or moment_per_length"
        refuse_keys(keys, ("force", "moment", "bimoment"), why, key)
    force, moment = keys.force or keys.force_per_length, keys.moment or keys.moment_per_length
    if force is None and moment is None and keys.bimoment is None:
        raise InputError("a load needs a force, a moment or a bimoment", key)
    if force is None:
        refuse_keys(keys, ("over",), "spreads a force; a moment acts on the whole section", key)
    elif (keys.at is None) == (not keys.over):
        raise InputError("a force needs either 'at' (a point) or 'over' (walls, or section)", key)
    names, over = [wall.name for wall in section.walls], keys.over or ()
    if len(over) == 1 and over[0] not in names and keyword(over[0]) == "section":
        over = tuple(dict.fromkeys(names))
    return thinwall.Load(
        x[0],
        x[1] if len(x) > 1 else None,
        force or _NONE,
        moment or _NONE,
        keys.bimoment or 0.0,
        place_of(keys.at, section),
        over,
        keys.follower,
    )


def _analysis(keys: schema.Analysis) -> thinwall.Analysis:
    own = {
        "modal": "modes",
        "buckling": "modes",
        "harmonic": "frequency loss_factor",
        "nonlinear": "steps",
    }
    others = keys.model_fields_set - {"type", *own.get(keys.type, "").split()}
    refuse_keys(
        keys, tuple(sorted(others)), f"is no option of a {keys.type} analysis", ("analysis",)
    )
    if keys.type == "harmonic" and not keys.frequency:
        raise InputError("a harmonic analysis needs a 'frequency'", ("analysis",))
    if not 0 <= (keys.loss_factor or 0) <= 2:
        raise InputError("the loss factor must lie between 0 and 2", ("analysis", "loss_factor"))
    return thinwall.Analysis(
        keys.type,
        keys.modes or (3 if keys.type == "buckling" else 6),
        keys.frequency or (),
        keys.loss_factor or 0.0,
        keys.steps or thinwall.Analysis.steps,
    )


def problem_of(keys: schema.CaseFile) -> Problem:
    section, length, steps = section_of(keys.section), keys.length, []
    for index, step in enumerate(keys.steps):
        if len(step.x) != 2:
            raise InputError("a step needs a range, x: [x0, x1]", ("steps", index, "x"))
        steps.append(thinwall.Step(step.x[0].on(length), step.x[1].on(length), step.t))
    problem = Problem(
        section,
        thinwall.Material(**dict(keys.material)),
        length,
        tuple(_support(s, section, length, ("supports", i)) for i, s in enumerate(keys.supports)),
        tuple(_load(load, section, length, ("loads", i)) for i, load in enumerate(keys.loads)),
        _analysis(keys.analysis),
        tuple(x.on(length) for x in keys.rigid_sections),
        tuple(steps),
        keys.radius,
    )
    if keys.analysis.type == "modal" and problem.free_motions:  # 'modes' counts the elastic ones
        modes = problem.analysis.modes + len(problem.free_motions)
        return replace(problem, analysis=replace(problem.analysis, modes=modes))
    return problem
