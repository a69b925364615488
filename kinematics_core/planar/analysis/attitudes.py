"""When a link stands at a given angle, as a problem with a sliding drive often states it."""

from __future__ import annotations

import math

import numpy as np

from ...continuation.sweep import sign_changes
from ...errors import MotionError
from ...maths.arrays import Array, wrapped
from ...messages import message
from ..model.mechanism import Mechanism
from .cycle import sweep_of
from .solved import cycle_of, solver_of

# In radians: a root is this exact, and a place where the angle merely wraps round is far from it.
_AT_ANGLE = 1e-7


def time_at_angle(mechanism: Mechanism, link: str, degrees: float, near: float = 0.0) -> float:
    """The time of the cycle as played; of several, one with the drive going forward, and then the
    nearest. Failing that angle, a bar may stand at its opposite, which is the same line."""
    solver, cycle = solver_of(mechanism), cycle_of(mechanism)
    grid = np.linspace(0, cycle.duration, len(sweep_of(solver, cycle).times))

    def angles(times: Array) -> Array:
        return cycle.motion(solver, times).angle(link)

    is_bar = len(mechanism.links[link].points) == 2
    for wanted in map(math.radians, (degrees, degrees + 180) if is_bar else (degrees,)):

        def miss(times: Array, wanted: float = wanted) -> Array:
            return wrapped(np.radians(angles(times)) - wanted)

        times = np.append(sign_changes(miss, grid), [near, 0.0])
        if len(times := times[np.abs(miss(times)) < _AT_ANGLE]):
            is_back = np.broadcast_to(cycle.clock(times)[1], times.shape) < 0
            return float(min(zip(is_back, np.abs(times - near), times, strict=True))[2])
    swept = angles(grid)
    raise MotionError(
        message(
            "{link} is never at {angle:g}°: as it is played, it turns from {low:.4g}° to "
            "{high:.4g}°",
            link=link,
            angle=degrees,
            low=float(swept.min()),
            high=float(swept.max()),
        )
    )
