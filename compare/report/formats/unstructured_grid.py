"""Cells and the values at their points as a VTU file, in VTK's XML format.

meshio takes longer to load than these files take to write, and cannot name a vector's components.
"""

from __future__ import annotations

import zlib
from base64 import b64encode
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from compare.case.quantities import DISPLACEMENTS
from thinwall.numerics import Array

# By its count of points: VTK's number for a cell, and the order in which it takes them.
_QUAD, _WEDGE = (9, [0, 1, 2, 3]), (13, [0, 2, 1, 3, 5, 4])
_CELLS = {4: _QUAD, 6: _WEDGE}
_COMPRESSION = 1  # of 9: digits hardly compress, however long one tries
_COMPONENTS = " ".join(f'ComponentName{k}="{name}"' for k, name in enumerate(DISPLACEMENTS))
_FILE = """\
<?xml version="1.0" encoding="utf-8"?>
<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian" \
compressor="vtkZLibDataCompressor">
<UnstructuredGrid>
<Piece NumberOfPoints="{point_count}" NumberOfCells="{cell_count}">
<Points>
{points}</Points>
<Cells>
{cells}</Cells>
<PointData Vectors="{active}">
{values}</PointData>
</Piece>
</UnstructuredGrid>
</VTKFile>
"""


def _array(name: str, values: Array, components: str = "") -> str:
    """As one compressed block, after a header with the count of blocks and their sizes."""
    kind, layout = ("Float64", "<f8") if values.dtype.kind == "f" else ("Int64", "<i8")
    raw = values.astype(layout).tobytes()
    packed = zlib.compress(raw, _COMPRESSION)
    header = np.array([1, len(raw), len(raw), len(packed)], "<u4").tobytes()
    data = (b64encode(header) + b64encode(packed)).decode()
    more = f' NumberOfComponents="3" {components}' if values.ndim == 2 else ""
    return f'<DataArray type="{kind}" Name="{name}" format="binary"{more}>\n{data}\n</DataArray>\n'


def write_grid(path: Path, positions: Array, cells: Array, values: Mapping[str, Array]) -> None:
    """``cells`` are quads or wedges, in gmsh's order. A viewer warps by the first vector."""
    count, corners = cells.shape
    kind, order = _CELLS[corners]
    topology = {
        "connectivity": cells[:, order].ravel(),
        "offsets": corners * np.arange(1, count + 1),
        "types": np.full(count, kind),
    }
    text = _FILE.format(
        point_count=len(positions),
        cell_count=count,
        points=_array("Points", positions),
        cells="".join(_array(name, part) for name, part in topology.items()),
        active=next(name for name, field in values.items() if field.ndim == 2),
        values="".join(_array(name, field, _COMPONENTS) for name, field in values.items()),
    )
    path.write_bytes(text.encode())
