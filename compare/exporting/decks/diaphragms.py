"""A diaphragm, as a stiff block that the section's nodes follow in its plane only.

Equations among the nodes alone would have no stress stiffness. The block bears the forces that keep
the section in shape, and tilts as the section does on average, so its stress supplies that.
"""

from __future__ import annotations

import numpy as np

from shell_reference.linear.unknowns import PER_NODE
from thinwall.forces.brackets import turn_gauges
from thinwall.numerics import Array

from .brackets import ORIGIN, UX, UY, UZ, Y_LEG, Z_LEG
from .materials import RIGID
from .parts import BLOCK_NODES, Block, Parts
from .sections import FreeSection

_TWIST = 3  # of a node's unknowns


def diaphragm(parts: Parts, section: FreeSection) -> tuple[Block, Array, Array]:
    """A new block, and the conditions as their weights on its nodes and on the ``section``'s."""
    block = parts.add_block(section.x, parts.problem.place("centroid", section.x), RIGID)
    conditions = [_in_plane(parts, section, block), _out_of_plane(parts, section, block)]
    if section.rotations:
        conditions.append(_twisting(section, block))
    on_block, on_section = map(np.vstack, zip(*conditions, strict=True))
    return block, on_block, on_section


def _no_weights(count: int, section: FreeSection) -> tuple[Array, Array]:
    return np.zeros((count, BLOCK_NODES, PER_NODE)), np.zeros((count, len(section.nodes), PER_NODE))


def _in_plane(parts: Parts, section: FreeSection, block: Block) -> tuple[Array, Array]:
    """u − Σ N u_corner = 0, along y and z."""
    count = len(section.nodes)
    on_block, on_section = _no_weights(2 * count, section)
    shapes = block.shapes(parts.places(section.x, section.nodes) * [0, 1, 1])
    for first, axis in ((0, UY), (count, UZ)):
        rows = first + np.arange(count)
        on_section[rows, np.arange(count), axis] = 1
        on_block[rows, :, axis] = -shapes
    return on_block, on_section


def _twisting(section: FreeSection, block: Block) -> tuple[Array, Array]:
    """Each node turns about x as the block does, by ½ (∂u_z/∂y − ∂u_y/∂z)."""
    on_block, on_section = _no_weights(len(section.nodes), section)
    on_section[..., _TWIST] = np.eye(len(section.nodes))
    on_block[:, [Y_LEG, ORIGIN], UZ] = np.array([-0.5, 0.5]) / block.leg
    on_block[:, [Z_LEG, ORIGIN], UY] = np.array([0.5, -0.5]) / block.leg
    return on_block, on_section


def _out_of_plane(parts: Parts, section: FreeSection, block: Block) -> tuple[Array, Array]:
    """The block is held along x. It follows the section's tilts where a prestress feels them."""
    on_block, on_section = _no_weights(3, section)
    on_block[range(3), [ORIGIN, Y_LEG, Z_LEG], UX] = 1
    stiffness = parts.problem.stiffness(parts.problem.section_at(section.x))
    _, *tilts = turn_gauges(stiffness, parts.shell.grid)
    is_flat = tilts[0].points.n.any()  # its mid-line then shows no tilt
    if parts.problem.analysis.kind.has_prestress and not is_flat:
        for row, tilt in enumerate(tilts, 1):
            on_block[row] = -block.weights(stiffness.section.position(tilt.points), tilt.vectors)
            on_section[row] = section.weights(tilt.points, tilt.vectors)
    return on_block, on_section
