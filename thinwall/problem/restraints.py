"""Supports as the user states them, and the rigid-body motions that they leave."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .member import Member, Place

SHIFTS = ("ux", "uy", "uz")
TURNS = ("twist", "ry", "rz")
COMPONENTS = (*SHIFTS, *TURNS, "warping")
CLAMPED = frozenset(COMPONENTS)
FORK = frozenset({"uy", "uz", "twist"})
SYMMETRY = CLAMPED - FORK

_MOTIONS = (
    "slide along x (ux)",
    "move along y (uy)",
    "move along z (uz)",
    "twist about x",
    "rotate about y (ry)",
    "rotate about z (rz)",
)
_NO_LEVER = 1e-7  # of the length: supports closer than this to one line do not stop a turn about it


@dataclass(frozen=True)
class Support:
    """Holds components of a section.

    Args:
        x: The station.
        hold: Any of ux, uy, uz, twist, ry, rz and warping. With all of FORK, every point is held in
            the section's plane; with all of SYMMETRY, every point is held along x.
        at: Any other component is held on average, as the motion of this place: a point's name,
            ``centroid``, ``shear_centre``, or (y, z).
    """

    x: float
    hold: frozenset[str] = CLAMPED
    at: Place = "centroid"


def free_motions(member: Member, supports: Iterable[Support]) -> tuple[str, ...]:
    """The rigid-body motions that the supports allow, in words.

    In a shift t and a turn φ, a support with the axis e and the lever a sees

        e · t + (a × e) · φ     if it holds a displacement,
        e · φ                   if it holds a rotation.

    A motion is free if its column adds nothing to the rank of those before it.
    """
    rows = [np.zeros(len(_MOTIONS))]
    origin = member.in_space(np.zeros(1), member.stiffness(member.section).centroid[None])[0]
    for support in supports:
        x = np.array([float(support.x)])
        lever = member.in_space(x, member.place(support.at, support.x)[None])[0] - origin
        for shift, turn, axis in zip(SHIFTS, TURNS, member.frames(x)[0].T, strict=True):
            if shift in support.hold:
                rows.append(np.concatenate([axis, np.cross(lever, axis) / member.length]))
            if turn in support.hold:
                rows.append(np.concatenate([np.zeros(3), axis]))
    held, rank_before, free = np.array(rows), 0, []
    for count, motion in enumerate(_MOTIONS, 1):
        rank = np.linalg.matrix_rank(held[:, :count], tol=_NO_LEVER)
        if rank == rank_before:
            free.append(motion)
        rank_before = rank
    return tuple(free)
