"""The properties of a case's section. Nothing else in the file has to be there."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from compare.case import schema
from compare.case.member import section_of
from compare.case.source import read_yaml
from compare.evaluate.entries import plain
from compare.locales import from_system
from compare.results.provenance import RESULTS_FORMAT, versions
from thinwall import Section, properties

from .document import Document, Plot, Sheet, Table, digits

_POWERS = ("", "", "²", "³", "⁴", "", "⁶")


def _properties(section: Section) -> Iterator[tuple[str, str, float, int]]:
    """Key, description, value, and its power of length."""
    p = properties(section)
    yield "area", "area, A", p.area, 2
    for key, centre in (("centroid", p.centroid), ("shear_centre", p.shear_centre)):
        for axis, value in zip("yz", centre, strict=True):
            yield f"{key}_{axis}", f"{key.replace('_', ' ')}, {axis}", value, 1
    yield "I_y", "second moment I_y = ∫z² dA", p.inertia[1, 1], 4
    yield "I_z", "second moment I_z = ∫y² dA", p.inertia[0, 0], 4
    yield "I_yz", "product moment I_yz = ∫yz dA", p.inertia[0, 1], 4
    yield "I_1", "major second moment", p.principal_inertias[0], 4
    yield "I_2", "minor second moment", p.principal_inertias[1], 4
    yield (
        "principal_angle",
        "from y to the major axis, in degrees",
        np.degrees(p.principal_angle),
        0,
    )
    yield "torsion_constant", "torsion constant, J", p.torsion_constant, 4
    yield "warping_constant", "warping constant, primary", p.warping_constant, 6
    yield (
        "thickness_warping_constant",
        "warping constant, through-thickness",
        p.thickness_warping_constant,
        6,
    )
    for axis, value in zip("yz", p.shear_areas, strict=True):
        yield f"shear_area_{axis}", f"shear area along {axis}", value, 2
    yield "polar_radius", "polar radius about the shear centre", p.polar_radius, 1
    yield "beta_1", "monosymmetry, bending about the major axis", p.monosymmetry[0], 1
    yield "beta_2", "monosymmetry, bending about the minor axis", p.monosymmetry[1], 1
    yield "beta_omega", "monosymmetry, bimoment", p.monosymmetry[2], 0


def section_document(path: Path) -> Document:
    source = read_yaml(path)
    with source.located():
        keys = schema.parse_section(source.data)
        section = section_of(keys.section)
    name, units = (
        keys.name or from_system(path.stem),
        {key: label for key, label in keys.units if label},
    )
    found = list(_properties(section))
    rows = [
        {
            "property": k,
            "value": float(v),
            "unit": (keys.units.length and power and keys.units.length + _POWERS[power]) or "",
        }
        for k, _, v, power in found
    ]
    omega = properties(section).sectorial
    nodes = [
        {"point": section.node_name(node), "y": y, "z": z, "omega": omega[node].item()}
        for node, (y, z) in enumerate(section.nodes.tolist())
    ]
    values = {key: value for key, _, value, _ in found}
    data = {
        "format": RESULTS_FORMAT,
        "case": name,
        "units": units,
        "versions": versions(),
        "input": source.text,
    }

    def plots() -> list[Plot]:
        from .figures.section import section_plot

        return [section_plot(section, units)]

    lines = [
        [about, str(row["unit"]), digits(value + 0.0, 6)]
        for (_, about, value, _), row in zip(found, rows, strict=True)
    ]
    points = [
        [str(node["point"]), *(digits(node[k], 6) for k in ("y", "z", "omega"))] for node in nodes
    ]
    walls = ", ".join(dict.fromkeys(wall.name for wall in section.walls))
    return Document(
        "section",
        f"{name}: section",
        f"An open section with the walls {walls}.",
        plain(data | {"properties": values, "points": nodes}),
        notes=[
            *source.warnings,
            *["these are the properties outside the steps"] * bool(keys.steps),
        ],
        tables=[
            Table(
                "section",
                "Properties",
                ["property", "unit", "value"],
                lines,
                "Second moments are about the centroid, and include each wall's t³/12.",
                2,
            ),
            Table("points", "Points", ["point", "y", "z", "sectorial coordinate"], points),
        ],
        sheets={
            "section": Sheet(("property", "value", "unit"), lambda: rows),
            "section_points": Sheet(("point", "y", "z", "omega"), lambda: nodes),
        },
        plots=plots,
    )
