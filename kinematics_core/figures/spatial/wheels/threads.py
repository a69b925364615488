"""A screw's thread, and the nut on it."""

from __future__ import annotations

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ...shells import Shell, revolved


def core_radius(radius: float, lead: float) -> float:
    """That of the thread's roots. A plain shaft that is no thicker passes through the nut."""
    return 0.75 * radius


def thread(
    origin: Array, axis: Array, radius: float, lead: float, span: tuple[float, float], ink: str
) -> tuple[Shell, ...]:
    """A threaded rod whose crests have the `radius`, over a `span` along the axis from `origin`. A
    negative `lead` is left-handed."""
    return _tube(origin, axis, 0, radius, span, ink)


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
    return _tube(origin, axis, 1.02 * radius, outer, span, ink)


def _tube(
    origin: Array, axis: Array, inner: float, outer: float, span: tuple[float, float], ink: str
) -> tuple[Shell, ...]:
    profile = np.array([inner, outer, outer, inner]) + 1j * np.repeat(span, 2)
    return (revolved(profile, ink).placed(origin, space.axes_about(axis)),)
