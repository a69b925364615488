"""Shapes put together. Their signed distances give unions with fillets, slots cut through, and
collision tests, with no polygon clipping."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...maths.arrays import Array
from ...maths.plane import cross, dot
from ..box import Box
from ..polylines import along, lengths
from ..tolerances import ROUNDING
from .shapes import Shape

# Relative to their span: points this near to one line make a bar, not a sliver of a plate.
_IN_LINE = 1e-7
# Of the grid's step: the difference that gives the distance's gradient.
_PROBE = 1e-3
_FEW_CORNERS = 12


def convex_hull(places: list[complex]) -> tuple[complex, ...]:
    """Counter-clockwise. Places in one line give its two ends."""
    ordered = sorted(set(places), key=lambda place: (place.real, place.imag))
    slack = ROUNDING * abs(ordered[-1] - ordered[0]) ** 2
    start = max(ordered, key=lambda place: abs(place - ordered[0]))
    end = max(ordered, key=lambda place: abs(place - start))
    if all(
        abs(cross(end - start, place - start)) <= _IN_LINE * abs(end - start) ** 2
        for place in ordered
    ):
        return tuple(dict.fromkeys((start, end)))
    hull: list[complex] = []
    for half in (ordered, ordered[::-1]):
        floor = len(hull) + 1
        for place in half:
            while len(hull) > floor and cross(hull[-1] - hull[-2], place - hull[-2]) <= slack:
                hull.pop()
            hull.append(place)
        hull.pop()
    return tuple(hull)


@dataclass(frozen=True)
class Region:
    """The union of `shapes`, with fillets of about `detail`, less the `cuts`. `detail` is also
    the size of the smallest feature."""

    shapes: tuple[Shape, ...]
    detail: float
    cuts: tuple[Shape, ...] = ()

    def distance(self, places: Array) -> Array:
        nearest = self.shapes[0].distance(places)
        for shape in self.shapes[1:]:
            other = shape.distance(places)
            # A fillet that lies wholly outside both shapes, so that it swells neither.
            a, b = np.maximum(self.detail - nearest, 0), np.maximum(self.detail - other, 0)
            corner = np.minimum(nearest, other)
            nearest = np.where(
                a * b > 0, np.minimum(corner, self.detail * 1.12 - np.hypot(a, b) * 0.9), corner
            )
        for cut in self.cuts:
            nearest = np.maximum(nearest, -cut.distance(places))
        return nearest

    @cached_property
    def contours(self) -> tuple[Array, ...]:
        """The widest comes first."""
        if len(self.shapes) == 1 and not self.cuts and self.shapes[0].radius >= 0:
            return self.shapes[0].contours()
        return _traced(self)

    @cached_property
    def samples(self) -> Array:
        """Places round its edge, too close together for a bar to slip between."""
        return _spread(self.contours, self.detail)

    @cached_property
    def bounding_circle(self) -> tuple[complex, float]:
        """The centre and radius of one round its samples."""
        middle = self.samples.mean()
        return middle, np.abs(self.samples - middle).max()

    @cached_property
    def area(self) -> float:
        return float(sum(cross(c - c[0], np.roll(c, -1) - c[0]).sum() for c in self.contours) / 2)


class Envelope(Region):
    """A plain union, which is quick to test since nothing is traced. Its contours overlap."""

    def distance(self, places: Array) -> Array:
        return np.minimum.reduce([shape.distance(places) for shape in self.shapes])

    @cached_property
    def contours(self) -> tuple[Array, ...]:
        return tuple(contour for shape in self.shapes for contour in shape.contours())

    @cached_property
    def samples(self) -> Array:
        """With the corners, which stand out furthest."""
        corners = [contour for contour in self.contours if len(contour) < _FEW_CORNERS]
        return np.concatenate([_spread(self.contours, self.detail), *corners])


def _spread(contours: tuple[Array, ...], detail: float) -> Array:
    found = []
    for contour in contours:
        closed = np.append(contour, contour[0])
        total = lengths(closed)[-1]
        count = int(np.clip(total / (3.5 * detail), 6, 160))
        found.append(along(closed, np.arange(count) * (total / count)))
    return np.concatenate(found)


@lru_cache(maxsize=256)
def _traced(region: Region) -> tuple[Array, ...]:
    """Marching squares, with each corner then pulled onto the true edge."""
    box = Box.around(*(shape.contours()[0] for shape in region.shapes)).grown(region.detail * 1.37)
    step = max(region.detail * 0.7, math.sqrt(box.width * box.height) / 400)
    xs, ys = (np.arange(0, extent + step, step) for extent in (box.width, box.height))
    grid = box.low + xs + 1j * ys[:, None]
    depth = region.distance(grid)
    index = np.arange(grid.size).reshape(grid.shape)
    cells = np.stack([index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]], -1).reshape(
        -1, 4
    )
    inside = depth.ravel()[cells] < 0
    mixed = inside.any(1) & ~inside.all(1)
    # A grid edge that the contour crosses is known by its inner and its outer end.
    follows = {}
    for corners, flags in zip(cells[mixed].tolist(), inside[mixed].tolist(), strict=True):
        for k in range(4):
            if flags[k - 1] and not flags[k]:
                entry = next(j for j in range(k + 1, k + 4) if flags[j % 4]) % 4
                follows[corners[k - 1], corners[k]] = corners[entry], corners[entry - 1]
    contours = []
    while follows:
        edge, loop = next(iter(follows)), []
        while edge in follows:
            loop.append(edge)
            edge = follows.pop(edge)
        if len(loop) > 8:
            (a, b), (da, db) = grid.ravel()[loop].T, depth.ravel()[loop].T
            contours.append(_refined(region, a + (b - a) * da / (da - db), step))
    return tuple(sorted(contours, key=lambda contour: -np.ptp(contour.real)))


def _refined(region: Region, contour: Array, step: float) -> Array:
    closed = np.append(contour, contour[0])
    total = lengths(closed)[-1]
    count = int(total / step * 1.6) + 8
    contour = along(closed, np.arange(count) * (total / count))
    for _ in range(2):
        here, right, up = region.distance(contour + np.array([[0], [_PROBE], [1j * _PROBE]]) * step)
        slope = ((right - here) + 1j * (up - here)) / (_PROBE * step)
        contour = contour - np.clip(here, -step / 2, step / 2) * slope / np.maximum(
            dot(slope, slope), 0.5
        )
    edges = np.roll(contour, -1) - contour
    bends = np.abs(np.angle(edges / np.roll(edges, 1))).cumsum()
    # Keep a corner for every few degrees of bend, and those at the ends of straight stretches.
    sharp = np.diff(bends, prepend=0) > 0.03
    return contour[
        sharp | np.roll(sharp, 1) | np.roll(sharp, -1) | (np.diff(bends // 0.04, prepend=-1) > 0)
    ]
