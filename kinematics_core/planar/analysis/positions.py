"""Finding the moment at which the first drive has a given value."""

from __future__ import annotations

import math

import numpy as np

from ...continuation.paths import timed
from ...continuation.sweep import sign_changes
from ...errors import MotionError
from ...maths.arrays import TURN, Array, wrapped
from ..solver.solver import Solver
from .cycle import Cycle


def _times_at(solver: Solver, value: float, grid: Array, clock: Cycle | None) -> Array:
    drive, law = solver.mechanism.drives[0], solver.laws[0]
    wanted = math.radians(value) if drive.turns else value

    def miss(times: Array) -> Array:
        gap = timed(law, clock.clock(times) if clock else (times, 1.0, 0.0))[0] - wanted
        return wrapped(gap) if drive.turns else gap

    times = np.concatenate(
        [grid[:1], sign_changes(miss, grid), sign_changes(lambda t: law.jet(t)[1] + 0 * t, grid)]
    )
    # This also drops the places where an angle merely wraps round.
    return times[np.abs(miss(times)) < 1e-9 * (TURN if drive.turns else solver.mechanism.size)]


def _unreached(solver: Solver, cycle: Cycle, value: float) -> MotionError:
    drive, mechanism = solver.mechanism.drives[0], solver.mechanism
    swept = timed(solver.laws[0], cycle.clock(np.linspace(0, cycle.duration, 2001)))[0]
    low, high = (mechanism.spell(drive, float(end)) for end in (swept.min(), swept.max()))
    asked = mechanism.spell(drive, math.radians(value) if drive.turns else value)
    return MotionError(f"{drive.name} is never at {asked}: it moves from {low} to {high}")


def next_time_at(solver: Solver, cycle: Cycle, value: float, after: float = 0.0) -> float:
    """The first time of the cycle as played, from `after` on, with the drive at this value in
    degrees or length. It may lie in the following cycle."""
    end = cycle.duration if cycle.kind == "once" else after + cycle.duration
    times = _times_at(solver, value, np.linspace(after, end, 8193), cycle)
    if not len(times):
        raise _unreached(solver, cycle, value)
    return float(times.min())


def true_time_at(solver: Solver, cycle: Cycle, value: float) -> float:
    """The time by the file's own laws, nearest to 0 and later if possible."""
    if cycle.kind != "to-and-fro":
        return next_time_at(solver, cycle, value)
    ends = [
        solver.furthest(2 * (end or sign * 1e-9))[0]
        for end, sign in ((cycle.late, 1), (cycle.early, -1))
    ]
    for end in ends:
        if len(times := _times_at(solver, value, np.linspace(0, end, 8193), None)):
            return float(times[np.abs(times).argmin()])
    raise _unreached(solver, cycle, value)
