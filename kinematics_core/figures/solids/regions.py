"""Flat shapes, known by their signed distance: negative inside. That gives unions with fillets,
slots cut through, and collision tests, with no polygon clipping."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...maths.arrays import TURN, Array
from ...maths.plane import cross, dot, heading
from ..box import Box
from ..markers import circle
from ..polylines import along, lengths
from ..tolerances import ROUNDING

# Relative to their span: points this near to one line make a bar, not a sliver of a plate.
_IN_LINE = 1e-7
# Of a band's half-width: its hole is never smaller, so that it stays a ring.
_LEAST_HOLE = 1e-3
# Of the grid's step: the difference that gives the distance's gradient.
_PROBE = 1e-3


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


def _to_segment(places: Array, start: complex, end: complex) -> Array:
    if start == end:
        return np.abs(places - start)
    own = (places - start) * ((end - start).conjugate() / abs(end - start))
    beyond = np.maximum(np.maximum(-own.real, own.real - abs(end - start)), 0)
    return np.sqrt(beyond * beyond + own.imag * own.imag)


@dataclass(frozen=True)
class Plate:
    """Everything within `radius` of a convex polygon: a disc, a bar or a plate."""

    corners: tuple[complex, ...]
    radius: float

    def distance(self, places: Array) -> Array:
        if len(self.corners) < 3:
            return _to_segment(places, self.corners[0], self.corners[-1]) - self.radius
        edges = list(zip(self.corners, self.corners[1:] + self.corners[:1], strict=True))
        nearest = np.min([_to_segment(places, a, b) for a, b in edges], 0)
        inside = np.all([cross(b - a, places - a) > 0 for a, b in edges], 0)
        return np.where(inside, -nearest, nearest) - self.radius

    def contours(self) -> tuple[Array, ...]:
        if len(self.corners) == 1:
            return (circle(self.radius, self.corners[0], 96),)
        pieces = []
        for k, corner in enumerate(self.corners):
            before, after = (
                corner - self.corners[k - 1],
                self.corners[(k + 1) % len(self.corners)] - corner,
            )
            bend = abs(np.angle(after / before))
            angles = np.angle(before) - TURN / 4 + np.linspace(0, bend, 2 + int(bend * 5))
            pieces.append(corner + self.radius * heading(angles))
        return (np.concatenate(pieces),)


@dataclass(frozen=True)
class Band:
    """Everything within `radius` of a circular arc, or of a whole circle."""

    centre: complex
    bend: float
    radius: float
    middle: float = 0.0
    half_sweep: float = math.pi

    def distance(self, places: Array) -> Array:
        own = places - self.centre
        if self.half_sweep >= math.pi:
            return np.abs(np.abs(own) - self.bend) - self.radius
        own = own * heading(-self.middle)
        angle = np.clip(np.angle(own), -self.half_sweep, self.half_sweep)
        return np.abs(own - self.bend * heading(angle)) - self.radius

    def contours(self) -> tuple[Array, ...]:
        outer, inner = (
            self.bend + self.radius,
            max(self.bend - self.radius, _LEAST_HOLE * self.radius),
        )
        if self.half_sweep >= math.pi:
            return circle(outer, self.centre, 128), circle(inner, self.centre, 128)[::-1]
        rays = heading(
            self.middle + np.linspace(-1, 1, 3 + int(40 * self.half_sweep)) * self.half_sweep
        )
        cap = self.radius * heading(np.linspace(0, math.pi, 14)[1:-1])
        sides = [
            outer * rays,
            (self.bend + cap) * rays[-1],
            inner * rays[::-1],
            (self.bend - cap) * rays[0],
        ]
        return (self.centre + np.concatenate(sides),)


Shape = Plate | Band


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
        if len(self.shapes) == 1 and not self.cuts:
            return self.shapes[0].contours()
        return _traced(self)

    @cached_property
    def samples(self) -> Array:
        """Places round its edge, too close together for a bar to slip between."""
        found = []
        for contour in self.contours:
            closed = np.append(contour, contour[0])
            total = lengths(closed)[-1]
            count = int(np.clip(total / (3.5 * self.detail), 6, 160))
            found.append(along(closed, np.arange(count) * (total / count)))
        return np.concatenate(found)

    @cached_property
    def area(self) -> float:
        return float(sum(cross(c - c[0], np.roll(c, -1) - c[0]).sum() for c in self.contours) / 2)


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
    return tuple(contours)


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
