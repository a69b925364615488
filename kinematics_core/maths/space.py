"""Places and orientations in three dimensions.

A vector in space is a real array whose last axis is (x, y, z). A complex one, x + iy, lies in the
plane z = 0. `axes` are a matrix whose rows are a body's own x, y and z. Whatever has a value for
each frame has the frames on the axis before those.
"""

from __future__ import annotations

import itertools

import numpy as np

from . import plane
from .arrays import Array, Values
from .plane import heading, joined

Frames = slice | Array | int


def is_spatial(vector: Values) -> bool:
    return isinstance(vector, np.ndarray) and vector.ndim > 0 and vector.dtype.kind != "c"


def lifted(vector: Values, z: Values = 0.0) -> Array:
    """A vector of the plane as one in space, at a height z. One in space stays as it is."""
    if is_spatial(vector):
        return vector
    if isinstance(vector, complex) and isinstance(z, float):
        return np.array([vector.real, vector.imag, z])
    made = np.empty((*np.broadcast(vector, z).shape, 3))
    made[..., 0], made[..., 1], made[..., 2] = vector.real, vector.imag, z
    return made


def in_plane(vector: Values) -> Values:
    """Its x + iy."""
    return joined(vector[..., 0], vector[..., 1])[()] if is_spatial(vector) else vector


def height(vector: Values) -> Values:
    return vector[..., 2] if is_spatial(vector) else 0.0


def length(vector: Values) -> Values:
    if not is_spatial(vector):
        return np.abs(vector)
    return np.sqrt(np.einsum("...i,...i", vector, vector))


def scaled(vector: Values, factor: Values) -> Values:
    """With a factor for each vector."""
    return vector * (np.asarray(factor)[..., None] if is_spatial(vector) else factor)


def of_frames(value: Values, frames: Frames, rank: int = 0) -> Values:
    """`rank` is how many axes a single frame's value has."""
    return value[frames] if getattr(value, "ndim", 0) > rank else value


def from_axes(vectors: Array, axes: Array) -> Array:
    """Vectors that are given along `axes`, in the world's coordinates."""
    return vectors @ axes if axes.ndim == 2 else np.einsum("...i,...ij->...j", vectors, axes)


def to_axes(vectors: Array, axes: Array) -> Array:
    return from_axes(vectors, np.swapaxes(axes, -1, -2))


def turned(vectors: Values, angle: Values, axes: Array | None = None) -> Array:
    """Turned by an angle about z, and then taken along `axes`."""
    about_z = lifted(in_plane(vectors) * heading(angle), height(vectors))
    return about_z if axes is None else from_axes(about_z, axes)


def posed(points: Array, place: Values, angle: Values, axes: Array | None = None) -> Array:
    """A body's own points in the world, as [point, frame, xyz]."""
    return lifted(place) + turned(points[:, None], angle, axes)


def bounding_corners(points: Array) -> Array:
    """The eight corners of the upright box round some points."""
    ranges = [(part.min(), part.max()) for part in lifted(points).T]
    return np.array(list(itertools.product(*ranges)))


def axes_along(direction: Array) -> Array:
    """Axes whose x is along a direction, and whose y lies in the plane z = 0."""
    flat = in_plane(direction)
    bearing, rise = heading(np.angle(flat)), heading(np.arctan2(height(direction), np.abs(flat)))
    x, z = lifted(bearing * rise.real, rise.imag), lifted(-bearing * rise.imag, rise.real)
    return np.stack([x, lifted(1j * bearing), z], -2)


def unit(vector: Array) -> Array:
    return vector / length(vector)[..., None]


def direction(vector: Values) -> Values:
    """The unit vector along one of either kind; +x where it has no length."""
    if not is_spatial(vector):
        return plane.unit(vector)
    size = length(vector)[..., None]
    return np.where(size > 0, vector / np.where(size > 0, size, 1), [1.0, 0.0, 0.0])


def dot(a: Values, b: Values) -> Values:
    """For two vectors of one kind."""
    return np.einsum("...i,...i", a, b) if is_spatial(a) else plane.dot(a, b)


def along(vector: Values, line: Values) -> Values:
    """Its part along a unit vector."""
    return scaled(line, dot(vector, line))


def axes_about(axis: Array, toward: Array | None = None) -> Array:
    """Right-handed axes whose z is along one `axis`, and whose x is as near as it can be to
    `toward`, if that is given."""
    z = unit(axis)
    y = unit(np.cross(z, np.eye(3)[np.abs(z).argmin()] if toward is None else toward))
    return np.array([np.cross(y, z), y, z])


def quaternions(axes: Array) -> Array:
    """The q = (w, x, y, z) that turns the world's axes into these; q and −q are the same turn.

    Every entry of 4·q·qᵀ is linear in the matrix. Its row with the largest diagonal entry is the
    multiple of q that loses least to rounding.
    """
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = np.moveaxis(axes, (-2, -1), (0, 1))
    outer = np.array(
        [
            [1 + xx + yy + zz, yz - zy, zx - xz, xy - yx],
            [yz - zy, 1 + xx - yy - zz, xy + yx, zx + xz],
            [zx - xz, xy + yx, 1 - xx + yy - zz, yz + zy],
            [xy - yx, zx + xz, yz + zy, 1 - xx - yy + zz],
        ]
    )
    best = np.einsum("ii...->i...", outer).argmax(0)
    row = np.moveaxis(np.take_along_axis(outer, best[None, None], 0)[0], 0, -1)
    return row / np.linalg.norm(row, axis=-1, keepdims=True)
