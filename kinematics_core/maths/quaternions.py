"""Unit quaternions (w, x, y, z), on an array's last axis. q turns a vector v into q·v·q*."""

from __future__ import annotations

import numpy as np

from .arrays import Array, Values

IDENTITY = np.array([1.0, 0.0, 0.0, 0.0])
_CONJUGATE = np.array([1.0, -1.0, -1.0, -1.0])
# Hamilton's table: component k of a·b is Σ a[i]·b[i xor k]·_SIGNS[i, k].
_PARTNERS = np.arange(4)[:, None] ^ np.arange(4)
_SIGNS = np.array([[1.0, 1, 1, 1], [-1, 1, -1, 1], [-1, 1, 1, -1], [-1, -1, 1, 1]])
# Below this 1 + cos, two directions are opposite, and rounding would choose the way round.
_OPPOSITE = 1e-12


def product(a: Array, b: Array) -> Array:
    """The turn b, and then the turn a."""
    return np.einsum("...i,...ik->...k", a, b[..., _PARTNERS] * _SIGNS)


def conjugate(q: Array) -> Array:
    return q * _CONJUGATE


def pure(vector: Array) -> Array:
    return np.concatenate([np.zeros((*vector.shape[:-1], 1)), vector], -1)


def about(axis: Array, angle: Values) -> Array:
    """(cos θ/2, sin θ/2 · axis), for a unit axis."""
    half = np.asarray(angle)[..., None] / 2
    return np.cos(half) * IDENTITY + np.sin(half) * pure(axis)


def angle_about(axis: Array, q: Array) -> Array:
    """The inverse of `about`, from −2π to 2π."""
    return 2 * np.arctan2((q[..., 1:] * axis).sum(-1), q[..., 0])


def between(start: Array, end: Array) -> Array:
    """The least turn from one unit vector to another: (1 + a·b, a × b), normalised."""
    w = 1 + (start * end).sum(-1, keepdims=True)
    q = w * IDENTITY + pure(np.cross(start, end))
    if (w < _OPPOSITE).any():
        q = np.where(w < _OPPOSITE, pure(np.cross(start, np.eye(3)[np.abs(start).argmin(-1)])), q)
    return q / np.linalg.norm(q, axis=-1, keepdims=True)


def axes_of(q: Array) -> Array:
    """Rows that are the turned x, y and z."""
    return np.moveaxis(matrices(np.moveaxis(q, -1, 0)), (0, 1), (-1, -2))


def matrices(q: Array) -> Array:
    """The matrix of the turn. Here the components are on the first axis, as are its own two."""
    w, x, y, z = q
    xx, yy, zz, xy, xz, yz = x * x, y * y, z * z, x * y, x * z, y * z
    wx, wy, wz = w * x, w * y, w * z
    rows = (
        (0.5 - yy - zz, xy - wz, xz + wy),
        (xy + wz, 0.5 - xx - zz, yz - wx),
        (xz - wy, yz + wx, 0.5 - xx - yy),
    )
    return 2 * np.array(rows)
