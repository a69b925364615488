"""Finding the moment at which the first drive has a given value."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..errors import MotionError
from ..maths.arrays import TURN, Array, wrapped
from ..messages import message
from ..view import View
from .cycle import Cycle
from .driven import DrivenTrack
from .paths import timed
from .sweep import sign_changes

# Over a cycle: the drive does not pass a value twice between two of these.
_SAMPLES = 8193
# In turns or sizes: a root is this exact, and so is an extreme that just touches the value.
_AT_VALUE = 1e-9
# In seconds: any short time will do to look on a side that the cycle does not play.
_INSTANT = 1e-9


def _times_at(driven: DrivenTrack[Any], value: float, grid: Array, clock: Cycle | None) -> Array:
    drive, law = driven.drives[0], driven.laws[0]
    wanted = math.radians(value) if drive.turns else value

    def miss(times: Array) -> Array:
        gap = timed(law, clock.clock(times) if clock else (times, 1.0, 0.0))[0] - wanted
        return wrapped(gap) if drive.turns else gap

    times = np.concatenate(
        [grid[:1], sign_changes(miss, grid), sign_changes(lambda t: law.jet(t)[1] + 0 * t, grid)]
    )
    # This also drops the places where an angle merely wraps round.
    return times[
        np.abs(miss(times)) < _AT_VALUE * (TURN if drive.turns else driven.size * drive.unit)
    ]


def _unreached(driven: DrivenTrack[Any], cycle: Cycle, value: float) -> MotionError:
    drive = driven.drives[0]
    swept = timed(driven.laws[0], cycle.clock(np.linspace(0, cycle.duration, 2001)))[0]
    low, high = (drive.spell(float(end)) for end in (swept.min(), swept.max()))
    asked = drive.spell(math.radians(value) if drive.turns else value)
    return MotionError(
        message(
            "{drive} is never at {value}: it moves from {low} to {high}",
            drive=drive.name,
            value=asked,
            low=low,
            high=high,
        )
    )


def next_time_at(driven: DrivenTrack[Any], cycle: Cycle, value: float, after: float = 0.0) -> float:
    """The first time of the cycle as played, from `after` on, with the drive at this value in
    degrees or length. It may lie in the following cycle."""
    end = cycle.duration if cycle.kind == "once" else after + cycle.duration
    times = _times_at(driven, value, np.linspace(after, end, _SAMPLES), cycle)
    if not len(times):
        raise _unreached(driven, cycle, value)
    return float(times.min())


def true_time_at(driven: DrivenTrack[Any], cycle: Cycle, value: float) -> float:
    """The time by the file's own laws, nearest to 0 and later if possible."""
    if cycle.kind != "to-and-fro":
        return next_time_at(driven, cycle, value)
    ends = [
        driven.furthest(2 * (end or sign * _INSTANT))[0]
        for end, sign in ((cycle.late, 1), (cycle.early, -1))
    ]
    for end in ends:
        if len(times := _times_at(driven, value, np.linspace(0, end, _SAMPLES), None)):
            return float(times[np.abs(times).argmin()])
    raise _unreached(driven, cycle, value)


def named_moments(driven: DrivenTrack[Any], cycle: Cycle, view: View) -> Iterator[float]:
    """The times of the positions that a view rests on."""
    for value in (view.at, *(step.freeze for step in view.steps)):
        # One that is never reached is refused where it is used.
        with contextlib.suppress(MotionError):
            if value is not None:
                yield true_time_at(driven, cycle, value)
