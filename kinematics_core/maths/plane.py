"""Plane vectors are complex numbers: x + iy. Multiplying by i turns one by +90°."""

from __future__ import annotations

import math

import numpy as np

from .arrays import Array, Values


def dot(a: Values, b: Values) -> Values:
    """a·b = |a||b|·cos θ, where θ is the angle from a to b."""
    return a.real * b.real + a.imag * b.imag


def cross(a: Values, b: Values) -> Values:
    """a × b = |a||b|·sin θ, where θ is the angle from a to b, counter-clockwise."""
    return a.real * b.imag - a.imag * b.real


def joined(x: Values, y: Values) -> Array:
    """x + iy, where one at least is an array, without complex arithmetic."""
    vector = np.empty(getattr(y, "shape", ()) or x.shape, complex)
    vector.real, vector.imag = x, y
    return vector


def heading(angle: Values) -> Values:
    """The unit vector e^(i·angle), for an angle in radians."""
    if not isinstance(angle, np.ndarray):
        return complex(math.cos(angle), math.sin(angle))
    return joined(np.cos(angle), np.sin(angle))


def heading_degrees(angle: float) -> complex:
    """The unit vector at an angle in degrees, exact at right angles."""
    quarters, rest = divmod(angle, 90)
    return complex((1, 1j, -1, -1j)[int(quarters) % 4] * heading(math.radians(rest)))


def unit(vector: Values) -> Values:
    """The direction of a vector; +x where it has none."""
    length = np.abs(vector)
    return (vector + (length == 0)) / (length + (length == 0))


def as_pairs(vectors: Array) -> Array:
    """Complex vectors as rows of (x, y)."""
    return np.ascontiguousarray(vectors, complex).view(float).reshape(*vectors.shape, 2)
