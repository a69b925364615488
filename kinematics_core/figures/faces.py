"""The depths of a machine's faces, read from its solids."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from ..maths import space
from ..maths.arrays import Array
from ..maths.plane import heading
from .outlines import distance_to, edges_of, encloses, nearest_on
from .primitives import Solid


def _own(solid: Solid, places: Array, frames: space.Frames) -> tuple[Array, float]:
    """Places, each in its frame, in a solid's own plane; and the z of that."""
    solid = solid.at(frames)
    own = (places - space.in_plane(solid.place)) * heading(-solid.angle)
    return own.real / solid.stretch + 1j * own.imag, float(np.max(space.height(solid.place)))


def _faces(
    solids: Iterable[Solid], places: Array, frames: Array
) -> Iterator[tuple[float, tuple[Array, ...], Array]]:
    """Each face that is parallel to the plane: its z, its contours, and the places among those."""
    for solid in (solid for solid in solids if solid.axes is None):
        own, z = _own(solid, places, frames)
        for prism in solid.prisms:
            if prism.axes is None and not prism.is_thin:
                yield z + prism.front, prism.contours, own


def nearest_face(solids: Iterable[Solid], places: Array, frames: Array) -> float:
    """The z of the face whose edge is on average nearest to some places, each in its frame."""
    found = [
        (np.abs(distance_to(contours, own)).mean(), z)
        for z, contours, own in _faces(solids, places, frames)
    ]
    return min(found, key=lambda face: (face[0], -face[1]), default=(0.0, 0.0))[1]


def along_edge(solids: Iterable[Solid], places: Array) -> Array:
    """For a place in each frame: the z of the nearest point on the edges of the solids' fronts."""
    depths, gaps, frames = (
        np.zeros(len(places)),
        np.full(len(places), np.inf),
        np.arange(len(places)),
    )
    for solid in solids:
        own, z = _own(solid, places, slice(None))
        start, end = edges_of([p.in_solid(c, p.front) for p in solid.prisms for c in p.contours])
        along, gap = nearest_on(space.in_plane(start), space.in_plane(end), own)
        edge = gap.argmin(1)
        here = z + start[edge, 2] + along[frames, edge] * (end - start)[edge, 2]
        depths, gaps = np.where(gap.min(1) < gaps, here, depths), np.minimum(gaps, gap.min(1))
    return depths


def foremost_faces(solids: Iterable[Solid], places: Array, frames: Array, least: Array) -> Array:
    """For places, each in its frame: the z of the foremost face over each, or else its `least`."""
    foremost = least.copy()
    for z, contours, own in _faces(solids, places, frames):
        asked = np.flatnonzero(foremost < z)
        corners, own = np.concatenate(contours), own[asked]
        is_near = (own.real > corners.real.min()) & (own.real < corners.real.max())
        is_near &= (own.imag > corners.imag.min()) & (own.imag < corners.imag.max())
        if is_near.any():
            foremost[asked[is_near][encloses(*edges_of(contours), own[is_near])]] = z
    return foremost
