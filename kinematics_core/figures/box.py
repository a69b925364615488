"""Upright rectangles."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..maths.arrays import Array, Values
from .tolerances import TINY, UNSEEN


@dataclass(frozen=True)
class Box:
    low: complex
    high: complex

    @classmethod
    def around(cls, *places: Values) -> Box:
        cloud = np.concatenate([np.ravel(each) for each in places])
        x, y = cloud.real, cloud.imag
        return cls(complex(x.min(), y.min()), complex(x.max(), y.max()))

    @property
    def width(self) -> float:
        return (self.high - self.low).real

    @property
    def height(self) -> float:
        return (self.high - self.low).imag

    @property
    def centre(self) -> complex:
        return (self.low + self.high) / 2

    @property
    def corners(self) -> Array:
        """Counter-clockwise from the lower left."""
        return np.array([self.low, self.low + self.width, self.high, self.high - self.width])

    def grown(self, margin: float) -> Box:
        return self.trimmed(-margin, -margin, -margin, -margin)

    def trimmed(self, left: float = 0, bottom: float = 0, right: float = 0, top: float = 0) -> Box:
        return Box(self.low + complex(left, bottom), self.high - complex(right, top))

    def mapped(self, scale: float, shift: complex) -> Box:
        return Box(self.low * scale + shift, self.high * scale + shift)

    def fit(self, other: Box) -> float:
        """The largest scale at which the other box fits into this one."""
        floor = UNSEEN * (max(other.width, other.height) or 1)
        return min(self.width / max(other.width, floor), self.height / max(other.height, floor))

    def holds(self, places: Values) -> Values:
        x, y = places.real, places.imag
        low, high = self.low, self.high
        return (x >= low.real) & (x <= high.real) & (y >= low.imag) & (y <= high.imag)

    def nearest(self, places: Values) -> Values:
        x = np.clip(places.real, self.low.real, self.high.real)
        return x + 1j * np.clip(places.imag, self.low.imag, self.high.imag)

    def span(self, start: Values, direction: Values) -> tuple[Array, Array]:
        """The range of k for which start + k·direction is inside; reversed if there is none."""
        enter, leave = [], []
        for part in (np.real, np.imag):
            step = np.where(part(direction) == 0, TINY, part(direction))
            a, b = (part(self.low - start)) / step, (part(self.high - start)) / step
            enter.append(np.minimum(a, b))
            leave.append(np.maximum(a, b))
        return np.maximum(*enter), np.minimum(*leave)
