"""Each limit that docs/case-files.md states, as a case of any size."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import hypot
from pathlib import Path
from typing import Any

Case = dict[str, Any]

E, FORCE = 210_000, -10
H, B, T = 140, 50, 4  # of the channel
CHANNEL_SIZE = hypot(H, B)


@dataclass(frozen=True)
class Limit:
    """The ``case`` of size ``inside`` is solved. That of size ``outside`` is refused, with a
    message that holds ``stated``, which is the limit as the manual writes it."""

    stated: str
    inside: float
    outside: float
    case: Callable[[Any], Case | str]
    command: str = "run"

    def write(self, size: float, folder: Path) -> Path:
        case, path = self.case(size), folder / "case.yaml"
        path.write_bytes((case if isinstance(case, str) else as_yaml(case)).encode())
        return path


def as_yaml(case: Case) -> str:
    return "".join(f"{key}: {json.dumps(value)}\n" for key, value in case.items())


def channel(**changes: Any) -> Case:
    """A cantilever with the default models, bent by a force at the shear centre of its tip."""
    return {
        "material": {"E": E, "nu": 0.3, "density": 7.85e-9},
        "section": {"shape": "channel", "h": H, "b": B, "t": T},
        "length": 2000,
        "supports": [{"x": 0, "type": "clamped"}],
        "loads": [{"x": "L", "at": "shear_centre", "force": [0, 0, FORCE]}],
        "probes": {"tip": {"quantity": "uz", "x": "L", "at": "shear_centre"}},
    } | changes


def bends_as_a_beam(models: list[str], length: float, inertia: float) -> list[Case]:
    """Checks that the tip moves by F L³ / (3 E I), so that a wrong answer does not pass."""
    tip = FORCE * length**3 / (3 * E * inertia)
    return [{"model": name, "probe": "tip", "expected": tip, "tolerance": "1%"} for name in models]


def slender_channel(length: float, judged: list[str], **changes: Any) -> Case:
    inertia = T * H**3 / 12 + 2 * B * T * (H / 2) ** 2
    if "panel" in judged:  # its walls cannot contract, so it is a beam only where ν = 0
        changes["material"] = {"E": E, "nu": 0}
    return channel(length=length, checks=bends_as_a_beam(judged, length, inertia), **changes)


def file_size(size: int) -> str:
    text = as_yaml(channel())
    return text + ("# a comment\n" * size)[: size - len(text)]


def count_values(value: Any) -> int:
    """Every key, number, text, list and mapping."""
    if isinstance(value, dict):
        return 1 + len(value) + sum(map(count_values, value.values()))
    return 1 + sum(map(count_values, value)) if isinstance(value, list) else 1


def values(count: int) -> Case:
    """The values fill the lists of a sweep, which ``run`` reads and does not solve."""
    grid: dict[str, list[int]] = {f"loads[{i}].force[2]": [] for i in range(20)}
    case = channel(loads=20 * channel()["loads"], sweep={"grid": grid})
    lists = list(grid.values())
    for i in range(count - count_values(case)):
        lists[i % len(lists)].append(i // len(lists) + 1)
    return case


def walls(count: int) -> Case:
    """A zigzag sheet."""
    points = [[20 * i, 20 * (i % 2)] for i in range(count + 1)]
    load = {"x": "L", "over": "section", "force": [0, 0, FORCE]}
    return channel(section={"points": points, "t": 1}, loads=[load])


def long(sizes: float) -> Case:
    return slender_channel(sizes * CHANNEL_SIZE, ["shell", "vlasov", "panel", "higher_order"])


def short(sizes: float) -> Case:
    return channel(length=sizes * CHANNEL_SIZE)


def supports(count: int) -> Case:
    """Equal spans on forks, and an overhang."""
    forks = [{"x": 500 * i, "type": "fork"} for i in range(count)]
    return channel(length=500 * count, supports=forks)


def steps(count: int) -> Case:
    """A web that tapers."""
    ranges = [{"x": [40 * i, 40 * i + 40], "t": {"web": 8 - i / 16}} for i in range(count)]
    return channel(length=40 * count, steps=ranges)


def diaphragms(count: int) -> Case:
    return channel(length=100 * count, diaphragms=[100 * (i + 1) for i in range(count)])


def loads(count: int) -> Case:
    force = {"over": "web", "force": [0, 0, FORCE]}
    return channel(length=20 * count, loads=[{"x": 20 * (i + 1)} | force for i in range(count)])


def models(count: int) -> Case:
    names = ("vlasov", "panel", "higher_order", "timoshenko")
    return channel(
        models={f"m{i}": {"model": names[i % 4], "elements": 8 + i} for i in range(count)}
    )


def probes(count: int) -> Case:
    kinds = [{"quantity": name, "at": "top_tip"} for name in ("uz", "sigma_x")]
    kinds += [{"quantity": name} for name in ("moment_y", "shear_z")]
    return channel(probes={f"p{i}": kinds[i % 4] | {"x": 200 + 8 * i} for i in range(count)})


def checks(count: int) -> Case:
    check = {"model": "higher_order", "probe": "tip"}
    return channel(checks=[check | {"tolerance": 0.01 + i / 1e4} for i in range(count)])


def modes(analysis: str, count: int) -> Case:
    thrust = {"x": "L", "over": "section", "force": [FORCE, 0, 0]}
    acting = [thrust] if analysis == "buckling" else []
    return channel(analysis={"type": analysis, "modes": count}, loads=acting, probes={})


def frequencies(count: int) -> Case:
    series = {"from": 1, "to": 200, "steps": count}
    return channel(analysis={"type": "harmonic", "frequency": series, "loss_factor": 0.02})


def unknowns(count: int) -> Case:
    """A hundred nodes around the section, with six unknowns each."""
    mesh = {"along": count // 600 - 1, "across": 33}
    reference = {"mesh": mesh, "element": "quad4"}
    return slender_channel(10_000, ["shell"], reference=reference, models=["vlasov"])


def nodes_around(count: int) -> Case:
    across = {"top_flange": 200, "bottom_flange": 200, "web": count - 401}
    reference = {"mesh": {"along": 40, "across": across}, "element": "quad4"}
    return slender_channel(10_000, ["shell"], reference=reference, models=["vlasov"])


def elements(model: str, count: int) -> Case:
    """An I-section, which every model takes, with the channel's second moment of area."""
    section = {"shape": "i", "h": H, "b": B, "t": T}
    return slender_channel(10_000, [model], section=section, models={model: {"elements": count}})


def members(count: int) -> Case:
    """Strips, which are the quickest members."""
    rows = next(n for n in range(int(count**0.5), 0, -1) if count % n == 0)
    grid = {
        "length": {"from": 400, "to": 800, "steps": count // rows},
        "section.t": {"from": 1, "to": 4, "steps": rows},
    }
    return channel(
        section={"shape": "plate", "b": 40, "t": 2},
        reference={"mesh": {"along": 4, "across": 1}},
        models={"euler_bernoulli": {"elements": 1}},
        sweep={"grid": grid},
    )


def count(most: int, case: Callable[[int], Case | str], command: str = "run") -> Limit:
    return Limit(f"{most:,}", most, most + 1, case, command)


_MOST_ELEMENTS = dict.fromkeys(("euler_bernoulli", "timoshenko", "vlasov", "panel", "mixed"), 2000)
_MOST_ELEMENTS |= {"higher_order": 400, "vlasov_exact": 100}

LIMITS = {
    "bytes": Limit("200 kB", 200_000, 200_001, file_size),
    "values": count(20_000, values),
    "walls": count(100, walls),
    "shortest": Limit("0.01", 0.01001, 0.00999, short),
    "longest": Limit("2,000", 1999, 2001, long),
    "supports": count(50, supports),
    "steps": count(50, steps),
    "diaphragms": count(101, diaphragms),
    "loads": count(100, loads),
    "models": count(20, models),
    "probes": count(200, probes),
    "checks": count(500, checks),
    "natural_modes": count(60, partial(modes, "modal")),
    "buckling_modes": count(60, partial(modes, "buckling")),
    "frequencies": count(1000, frequencies),
    "unknowns": Limit("3,000,000", 3_000_000, 3_000_600, unknowns),
    "nodes_around": count(1000, nodes_around),
    **{
        f"{model}_elements": count(most, partial(elements, model))
        for model, most in _MOST_ELEMENTS.items()
    },
    "members": Limit("20,000", 20_000, 20_002, members, "sweep"),  # 20,001 has no two small factors
}
