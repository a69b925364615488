"""A screw's trapezoidal thread, and the nut on it."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ...shells import Shell, revolved
from .helicoid import Helicoid, threaded
from .surfaces import rectangle, softened

# In radii: the longest pitch before there is another start; the deepest thread; and the finest
# pitch that a picture can show, below which rod and nut are drawn plain.
_COARSEST, _DEEPEST, _FINEST = 0.9, 0.26, 1 / 16
_MOST_STARTS = 8
# Of the flanks, as in ISO 2901.
_SLOPE = math.tan(math.radians(15))
# Of the thread's depth: the nut's clearance.
_CLEARANCE = 0.06


def _starts(radius: float, lead: float) -> int:
    return min(math.ceil(abs(lead) / (_COARSEST * radius)), _MOST_STARTS)


def _depth(radius: float, lead: float) -> float:
    return min(abs(lead) / _starts(radius, lead) / 2, _DEEPEST * radius)


def core_radius(radius: float, lead: float) -> float:
    """That of the thread's roots. A plain shaft that is no thicker passes through the nut."""
    return radius - _depth(radius, lead)


def _helicoid(radius: float, lead: float, is_nut: bool) -> Helicoid:
    """The rod has a crest at z = 0, and is half a pitch thick at half its depth. The nut's surface
    keeps clear of that, and by as much more as the facets of both are off the true surface."""
    starts, depth = _starts(radius, lead), _depth(radius, lead)
    pitch = abs(lead) / starts
    sides = max(24 if pitch < 0.25 * radius else 36, 12 * starts)
    radii = radius - depth * np.array([1, 0, 0, 1])
    widths = pitch / 4 + depth * _SLOPE / 2 * np.array([1, -1, -1, 1])
    if is_nut:
        radii = (radii + _CLEARANCE * depth) / math.cos(math.pi / sides)
        widths += 0.01 * pitch + abs(lead) / sides * depth / radius / 2
    return Helicoid(radii + 1j * widths * [-1, -1, 1, 1], lead, starts, sides)


def thread(
    origin: Array, axis: Array, radius: float, lead: float, span: tuple[float, float], ink: str
) -> tuple[Shell, ...]:
    """A threaded rod whose crests have the `radius`, over a `span` along the axis from `origin`. A
    negative `lead` is left-handed."""
    rod = _rod(float(radius), float(lead), float(span[0]), float(span[1]), ink)
    return (rod.placed(origin, space.axes_about(axis)),)


def nut(
    origin: Array,
    axis: Array,
    radius: float,
    lead: float,
    span: tuple[float, float],
    outer: float,
    ink: str,
) -> tuple[Shell, ...]:
    """It fits the `thread` of the same origin, axis, radius and lead, and lies within the radius
    `outer`."""
    sizes = map(float, (radius, lead, *span, outer))
    return (_nut(*sizes, ink).placed(origin, space.axes_about(axis)),)


@lru_cache(maxsize=16)
def _rod(radius: float, lead: float, low: float, high: float, ink: str) -> Shell:
    core = core_radius(radius, lead)
    if abs(lead) < _FINEST * radius:
        return revolved(softened(rectangle(0, radius, low, high), 0.1 * radius), ink)
    back = np.roll(rectangle(0, 0.97 * core, low, high), 2)
    return threaded(_helicoid(radius, lead, False), (low, high), back, ink)


@lru_cache(maxsize=16)
def _nut(radius: float, lead: float, low: float, high: float, outer: float, ink: str) -> Shell:
    surface = _helicoid(radius, lead, True)
    mouth = 1.01 * surface.profile.real.max()
    outer = max(outer, 1.05 * mouth)
    chamfer = 0.15 * min(outer - mouth, high - low)
    if abs(lead) < _FINEST * radius:
        return revolved(softened(rectangle(mouth, outer, low, high), chamfer), ink)
    back = softened(rectangle(mouth, outer, low, high)[::-1], chamfer, closed=False)
    return threaded(surface, (low, high), back, ink)
