"""Closed surfaces of any shape, and the plainest ways to make them."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ..maths import space
from ..maths.arrays import TURN, Array
from ..maths.plane import heading, unit
from .tolerances import TINY

# An outline that bends more than this at a corner has an edge there.
SHARP = math.radians(32)
SIDES = 40


@dataclass(frozen=True, eq=False)
class Shell:
    """The closed surface of a body: rows of (x, y, z) with their unit `normals`, and `triangles`
    of their numbers, counter-clockwise from outside. Corners are repeated along a sharp edge."""

    corners: Array
    normals: Array
    triangles: Array
    ink: str

    def bounding_corners(self) -> Array:
        return space.bounding_corners(self.corners)

    def placed(self, origin: Array, axes: Array) -> Shell:
        """With its own x, y and z along right-handed `axes`, from `origin`."""
        return replace(self, corners=origin + self.corners @ axes, normals=self.normals @ axes)


def bands(rings: int, sides: int) -> Array:
    """The triangles between closed rings of corners that follow each other. They face outwards
    where the rings run counter-clockwise about the way from one to the next."""
    here = np.arange(sides)
    after = np.roll(here, -1)
    band = np.stack([here, after, after + sides, here, after + sides, here + sides], 1)
    return (sides * np.arange(rings - 1)[:, None, None] + band).reshape(-1, 3)


def revolved(profile: Array, ink: str, sides: int = SIDES) -> Shell:
    """A body of revolution about z. Its closed `profile` has corners r + iz, with r ≥ 0, and runs
    counter-clockwise."""
    starts = profile[profile != np.roll(profile, -1)]
    edges = np.roll(starts, -1) - starts
    arriving, leaving = np.roll(edges, 1), np.roll(edges, -1)

    def normal(neighbour: Array) -> Array:
        # Weighted by their lengths, so that a long side is not bent by its short neighbour.
        is_smooth = np.abs(np.angle(neighbour / edges)) <= SHARP
        return -1j * unit(edges * np.abs(edges) + is_smooth * neighbour * np.abs(neighbour))

    ends = np.stack([starts, np.roll(starts, -1)], 1)
    outwards = np.stack([normal(arriving), normal(leaving)], 1)
    off_axis = (ends.real > 0).any(1)
    around = heading(np.arange(sides) * (TURN / sides))
    corners, normals = (
        space.lifted(each.real * around, each.imag).reshape(-1, 3)
        for each in (ends[off_axis, :, None], outwards[off_axis, :, None])
    )
    triangles = (2 * sides * np.arange(off_axis.sum())[:, None, None] + bands(2, sides)).reshape(
        -1, 3
    )
    has_area = _areas(corners, triangles).any(1)
    return Shell(corners, normals, triangles[has_area], ink)


def creased(corners: Array, triangles: Array, ink: str, sharp: float = SHARP) -> Shell:
    """The shell of a welded surface. Each triangle's corner gets the mean normal, by area, of the
    triangles there that lie within the angle `sharp` of its own."""
    areas = _areas(corners, triangles)
    triangles, areas = triangles[areas.any(1)], areas[areas.any(1)]
    facing = areas / space.length(areas)[:, None]
    order = np.argsort(triangles.ravel(), kind="stable")
    at, faces = triangles.ravel()[order], order // 3
    sums = areas[faces]
    for apart in range(1, int(np.bincount(at).max())):
        first = np.flatnonzero(at[apart:] == at[:-apart])
        first = first[
            (facing[faces[first]] * facing[faces[first + apart]]).sum(1) > math.cos(sharp)
        ]
        sums[first] += areas[faces[first + apart]]
        sums[first + apart] += areas[faces[first]]
    normals = sums / np.maximum(space.length(sums), TINY)[:, None]
    # Corners with the same place and normal become one again.
    keys = at * 2**36 + (np.rint((normals + 1) * 2047).astype(np.int64) @ [2**24, 2**12, 1])
    _, kept, numbers = np.unique(keys, return_index=True, return_inverse=True)
    renumbered = np.empty(len(order), int)
    renumbered[order] = numbers
    return Shell(corners[at[kept]], normals[kept], renumbered.reshape(-1, 3), ink)


def _areas(corners: Array, triangles: Array) -> Array:
    """Twice each triangle's area, along its normal."""
    a, b, c = np.moveaxis(corners[triangles], 1, 0)
    return np.cross(b - a, c - a)
