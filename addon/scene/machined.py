"""The meshes of a machine's bodies. Each is closed, and has its true normals, so that its bevels
look round while its faces stay flat."""

from __future__ import annotations

import math

import numpy as np

from ...kinematics_core.figures.markers import mitres
from ...kinematics_core.figures.primitives import Coil, Prism
from ...kinematics_core.maths import space
from ...kinematics_core.maths.arrays import TURN, Array
from ...kinematics_core.maths.plane import heading, unit
from .mesh_data import MeshData, triangulated

# A contour that bends more than this at a corner has an edge there.
_SHARP = math.radians(32)
# Of its thickness: the bevel of a prism that asks for none, which only keeps its normals apart.
_LEAST_BEVEL = 1e-3
_CORNERS_A_TURN, _WIRE_CORNERS = 20, 8


def add_prism(data: MeshData, prism: Prism) -> None:
    """Four rings of corners: the front face's, the wall's two, and the back face's."""
    bevel = prism.bevel or _LEAST_BEVEL * (prism.front - prism.back)
    walls, faces, outwards = zip(*(_rings(each, bevel) for each in prism.contours), strict=True)
    wall, face, outward = map(np.concatenate, (walls, faces, outwards))
    count, (back, front) = len(wall), (prism.back, prism.front)
    rings = (face, front), (wall, front - bevel), (wall, back + bevel), (face, back)
    corners = np.concatenate([prism.in_solid(ring, z) for ring, z in rings])
    normals = np.zeros((4, count, 3))
    normals[0, :, 2], normals[1:3], normals[3, :, 2] = 1, space.lifted(outward), -1
    if prism.axes is not None:
        normals = normals @ prism.axes
    starts = np.cumsum([0, *map(len, walls)])
    after = np.arange(1, count + 1)
    after[starts[1:] - 1] = starts[:-1]
    cap = triangulated(faces)
    triangles = np.concatenate([cap, _sleeves(after, 4), cap[:, ::-1] + 3 * count])
    data.add_smooth(corners, normals.reshape(-1, 3), triangles, prism.ink)


def _rings(contour: Array, bevel: float) -> tuple[Array, Array, Array]:
    """The corners of the wall and of the face, and the wall's normals. A sharp corner becomes two,
    each with the normal of its own side."""
    edges = np.roll(contour, -1) - contour
    contour, edges = contour[edges != 0], edges[edges != 0]
    arriving = np.roll(edges, 1)
    is_sharp = np.abs(np.angle(edges / arriving)) > _SHARP
    inset = contour + mitres(contour, closed=True) * bevel
    cut = np.minimum(0.6 * bevel, 0.2 * np.minimum(np.abs(edges), np.abs(arriving))) * is_sharp
    # Weighted by their lengths, so that a long flat side is not bent by its short neighbour.
    smooth = edges * np.abs(edges) + arriving * np.abs(arriving)
    tangents = np.stack([np.where(is_sharp, arriving, smooth), edges], 1)
    shifts = np.stack([-unit(arriving), unit(edges)], 1) * cut[:, None]
    kept = np.stack([np.ones(len(contour), bool), is_sharp], 1)
    wall, face = ((ring[:, None] + shifts)[kept] for ring in (contour, inset))
    return wall, face, -1j * unit(tangents[kept])


def _sleeves(after: Array, rings: int) -> Array:
    """The triangles between rings that follow each other. `after` is each corner's successor."""
    count = len(after)
    here = np.arange(count)
    band = np.stack([here, here + count, after + count, here, after + count, after], 1)
    return (count * np.arange(rings - 1)[:, None, None] + band).reshape(-1, 3)


def add_coil(data: MeshData, coil: Coil) -> None:
    """Half a turn at each end lies flat on its seat."""
    turns = np.linspace(-0.5, coil.turns + 0.5, (coil.turns + 1) * _CORNERS_A_TURN + 1)
    along = coil.wire + (coil.length - 2 * coil.wire) * np.clip(turns / coil.turns, 0, 1)
    radial = np.roll(space.lifted(heading(TURN * turns)), 1, axis=-1)
    axial = np.array([1.0, 0.0, 0.0])
    around = heading(np.arange(_WIRE_CORNERS) * (TURN / _WIRE_CORNERS))[:, None]
    normals = radial[:, None] * around.real + axial * around.imag
    corners = (along[:, None] * axial + coil.radius * radial)[:, None] + coil.wire * normals
    fan = np.array([(0, k, k + 1) for k in range(1, _WIRE_CORNERS - 1)])
    tube = _sleeves((np.arange(_WIRE_CORNERS) + 1) % _WIRE_CORNERS, len(turns))
    last = fan[:, ::-1] + (len(turns) - 1) * _WIRE_CORNERS
    triangles = np.concatenate([fan, tube, last])
    data.add_smooth(corners.reshape(-1, 3), normals.reshape(-1, 3), triangles, coil.ink)
