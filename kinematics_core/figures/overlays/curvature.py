"""The circle that fits a path best at the moving point."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...maths.arrays import Array
from ...maths.plane import cross, unit
from ...messages import message
from .. import text
from ..anchors import on_point
from ..context import Context
from ..items import FarCentre, Item, Legend
from ..primitives import NORMAL, THIN, Circle, Line
from .points import curve_tracers, is_guided, paths

# A circle this many times larger than the picture cannot be told from its tangent.
_FLAT = 300
# In heights of the picture: a larger radius is only the error of the acceleration.
_STRAIGHT = 1e7
# In least speeds: near a cusp, a slower point's curvature has no digits left.
_MOVING = 1e3


def centre_of_curvature(context: Context, point: str) -> tuple[Array, Array, Array]:
    """K = p + i·v·|v|²/(v × a); where that is finite; and where the point moves at all."""
    place, velocity, acceleration = context.motion.of_point(point)
    speed, bend = np.abs(velocity), cross(velocity, acceleration)
    finite = np.abs(bend) * _STRAIGHT * context.extent > speed**3
    radius = np.where(finite, speed**3 / np.where(finite, bend, 1), np.inf)
    limit = _FLAT * context.extent
    return (
        place + 1j * unit(velocity) * np.clip(radius, -limit, limit),
        finite,
        speed > _MOVING * context.floors[1],
    )


def curvature(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    bent = [point for point in context.moving_points if not is_guided(context, point)]
    points = context.chosen_points(
        targets, (curve_tracers(context) or bent or context.moving_points)[-1:]
    )
    for point in points:
        yield from on_point(point).holding(_osculating(context, point))
    if points:
        yield Legend("accent", "line", text.text(message("osculating circle")))
        yield Legend("accent", "ring", text.text(message("centre of curvature")))


def _osculating(context: Context, point: str) -> Iterator[Item]:
    key, place = f"curvature:{point}", context.place(point)
    centre, finite, moves = centre_of_curvature(context, point)
    yield from paths(context, [point])
    outward = place - centre
    yield Circle(
        f"{key}:circle",
        "accent",
        centre,
        np.abs(outward),
        NORMAL * 0.85,
        np.angle(outward),
        shown=moves,
    )
    yield Line(f"{key}:radius", "accent", place, centre, THIN, True, shown=moves)
    yield FarCentre(key, "accent", text.symbol("K", point), centre, finite, place, "ring", moves)
