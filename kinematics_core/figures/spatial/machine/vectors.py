"""Single vectors, of which the search handles so many that NumPy's general functions are slow."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ....maths.arrays import Array
from .sizes import ALIGNED, SLIGHT

X, Y, UP = np.eye(3)


def norm(vector: Array) -> float:
    return math.sqrt(vector @ vector)


def unit(vector: Array) -> Array:
    return vector / norm(vector)


def cross(a: Array, b: Array) -> Array:
    (x, y, z), (u, v, w) = a.tolist(), b.tolist()
    return np.array([y * w - z * v, z * u - x * w, x * v - y * u])


def angle(a: Array, b: Array) -> float:
    """Between unit vectors."""
    return math.acos(min(max(float(a @ b), -1.0), 1.0))


def across(axis: Array, *wishes: Array) -> Array:
    """The unit vector square to an axis that is nearest to the first wish not along it."""
    rests = (wish - (wish @ axis) * axis for wish in (*wishes, UP, X))
    return unit(next(rest for rest in rests if norm(rest) > SLIGHT))


def frame(axis: Array, *wishes: Array) -> Array:
    """Right-handed axes with z along the axis, and x `across` it."""
    x = across(axis, *wishes)
    return np.array([x, cross(axis, x), axis])


def distinct(directions: Iterable[Array]) -> list[Array]:
    """As unit vectors, without those that are too short or that come again."""
    kept: list[Array] = []
    for each in (unit(each) for each in directions if norm(each) > SLIGHT):
        if all(each @ other < 1 - ALIGNED / 10 for other in kept):
            kept.append(each)
    return kept


class Line(NamedTuple):
    """A *station* is a distance along it from its origin."""

    origin: Array
    axis: Array

    def at(self, station: float) -> Array:
        return self.origin + station * self.axis

    def station(self, place: Array) -> float:
        return float((place - self.origin) @ self.axis)

    def distance(self, place: Array) -> float:
        return norm(place - self.at(self.station(place)))

    def is_parallel(self, other: Line) -> bool:
        return norm(cross(self.axis, other.axis)) < ALIGNED

    def coincides(self, other: Line) -> bool:
        return self.is_parallel(other) and self.distance(other.origin) < SLIGHT

    def nearest(self, other: Line) -> float:
        """The station that is nearest to another line, or to its origin if they are parallel."""
        if self.is_parallel(other):
            return self.station(other.origin)
        cosine, gap = self.axis @ other.axis, other.origin - self.origin
        return float((gap @ self.axis - cosine * (gap @ other.axis)) / (1 - cosine**2))

    def meets(self, other: Line) -> float | None:
        """The station at which another line crosses it, if one does."""
        station = self.nearest(other)
        crosses = not self.is_parallel(other) and other.distance(self.at(station)) < 2 * SLIGHT
        return station if crosses else None
