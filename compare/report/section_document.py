"""The properties of a case's section. Nothing else in the file has to be there."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from compare.case import schema
from compare.case.member import section_of
from compare.case.yaml_reader import read_yaml
from compare.locales import from_system
from compare.results.provenance import RESULTS_FORMAT, versions
from compare.results.section import SectionPoint, SectionResults
from compare.results.wording import digits
from thinwall import Section, properties

from .document import Document, Plot, Sheet, Table

_POWERS = {1: "", 2: "²", 4: "⁴", 6: "⁶"}


class _Property(NamedTuple):
    """Its unit is the case's length to this ``power``."""

    key: str
    description: str
    value: float
    power: int

    def unit(self, units: Mapping[str, str]) -> str:
        length = units.get("length")
        return length + _POWERS[self.power] if length and self.power else ""


def _properties(section: Section) -> Iterator[_Property]:
    p = properties(section)
    (yy, yz), (_, zz) = p.inertia
    major, minor = p.principal_inertias
    angle = np.degrees(p.principal_angle)
    beta_1, beta_2, beta_omega = p.monosymmetry
    through = p.thickness_warping_constant
    yield _Property("area", "area, A", p.area, 2)
    for key, centre in (("centroid", p.centroid), ("shear_centre", p.shear_centre)):
        for axis, value in zip("yz", centre, strict=True):
            yield _Property(f"{key}_{axis}", f"{key.replace('_', ' ')}, {axis}", value, 1)
    yield _Property("I_y", "second moment I_y = ∫z² dA", zz, 4)
    yield _Property("I_z", "second moment I_z = ∫y² dA", yy, 4)
    yield _Property("I_yz", "product moment I_yz = ∫yz dA", yz, 4)
    yield _Property("I_1", "major second moment", major, 4)
    yield _Property("I_2", "minor second moment", minor, 4)
    yield _Property("principal_angle", "from y to the major axis, in degrees", angle, 0)
    yield _Property("torsion_constant", "torsion constant, J", p.torsion_constant, 4)
    yield _Property("warping_constant", "warping constant, primary", p.warping_constant, 6)
    yield _Property("thickness_warping_constant", "warping constant, through-thickness", through, 6)
    for axis, value in zip("yz", p.shear_areas, strict=True):
        yield _Property(f"shear_area_{axis}", f"shear area along {axis}", value, 2)
    yield _Property("polar_radius", "polar radius about the shear centre", p.polar_radius, 1)
    yield _Property("beta_1", "monosymmetry, bending about the major axis", beta_1, 1)
    yield _Property("beta_2", "monosymmetry, bending about the minor axis", beta_2, 1)
    yield _Property("beta_omega", "monosymmetry, bimoment", beta_omega, 0)


def _points(section: Section) -> list[SectionPoint]:
    omega = properties(section).sectorial
    return [
        SectionPoint(point=section.node_name(node), y=y, z=z, omega=omega[node])
        for node, (y, z) in enumerate(section.nodes)
    ]


def _tables(results: SectionResults, found: list[_Property]) -> list[Table]:
    lines = [
        [one.description, one.unit(results.units), digits(results.properties[one.key], 6)]
        for one in found
    ]
    caption = "Second moments are about the centroid, and include each wall's t³/12."
    points = [[p.point, *(digits(v, 6) for v in (p.y, p.z, p.omega))] for p in results.points]
    return [
        Table("section", "Properties", ["property", "unit", "value"], lines, caption, 2),
        Table("points", "Points", ["point", "y", "z", "sectorial coordinate"], points),
    ]


def _sheets(results: SectionResults, found: list[_Property]) -> dict[str, Sheet]:
    rows = [
        {"property": one.key, "value": results.properties[one.key], "unit": one.unit(results.units)}
        for one in found
    ]
    points = [point.as_data() for point in results.points]
    return {
        "section": Sheet(("property", "value", "unit"), lambda: rows),
        "section_points": Sheet(("point", "y", "z", "omega"), lambda: points),
    }


def _plots(section: Section, units: Mapping[str, str]) -> list[Plot]:
    from .figures.section import section_plot  # which loads matplotlib

    return [section_plot(section, units)]


def section_document(path: Path) -> Document:
    """Of the section in the case file at ``path``."""
    source = read_yaml(path)
    with source.located():
        keys = schema.parse_section(source.data)
        section = section_of(keys.section)
    found = list(_properties(section))
    results = SectionResults(
        format=RESULTS_FORMAT,
        case=keys.name or from_system(path.stem),
        units={key: label for key, label in keys.units if label},
        versions=versions(),
        input=source.text,
        properties={one.key: one.value for one in found},
        points=_points(section),
    )
    notes = list(source.warnings)
    if keys.steps:
        notes.append("these are the properties outside the steps")
    walls = ", ".join(dict.fromkeys(wall.name for wall in section.walls))
    return Document(
        name="section",
        title=f"{results.case}: section",
        verdict=f"An open section with the walls {walls}.",
        data=results.as_data(),
        notes=notes,
        tables=_tables(results, found),
        sheets=_sheets(results, found),
        plots=partial(_plots, section, results.units),
    )
