"""The properties of a section: the content of section.json."""

from __future__ import annotations

from pydantic import Field

from .provenance import CaseName, CaseText, Format, Units, Versions
from .record import Number, Record


class SectionPoint(Record):
    """A node of the section's mid-line."""

    point: str = Field(description="Its name.")
    y: Number = Field(description="In the section's own axes.")
    z: Number = Field(description="In the section's own axes.")
    omega: Number = Field(description="The sectorial coordinate, about the shear centre.")


class SectionCell(Record):
    """A region that the mid-lines of some walls enclose."""

    walls: list[str] = Field(description="The names of those walls.")
    area: Number = Field(description="Within their mid-lines.")
    flow: Number = Field(description="The shear flow round it, anticlockwise, of a unit torque.")


class SectionResults(Record):
    """What the command ``section`` finds."""

    format: Format
    case: CaseName
    units: Units
    versions: Versions
    input: CaseText
    properties: dict[str, Number] = Field(
        description="Of the mid-line, by name, such as area or I_y."
    )
    solid: dict[str, Number] | None = Field(
        None, description="The same of the real outline, whose one warping_constant holds both."
    )
    solid_uncertainty: Number = Field(None, description="Of its constants, as a fraction.")
    points: list[SectionPoint] = Field(description="The nodes of the mid-line.")
    cells: list[SectionCell] | None = Field(None, description="Of a closed section.")
    bredt_constant: Number = Field(None, description="The cells' part of torsion_constant.")
