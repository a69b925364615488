"""The moments of a cycle that are worth stopping at."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..continuation.positions import next_time_at
from ..maths import space
from ..maths.arrays import Array
from ..solver import SomeMotion
from .features import Features
from .reversals import Rate

# Relative to the full pace: at a root of a rate, anything slower has stopped too.
_AT_REST = 1e-6


def _stops(features: Features[SomeMotion], rates: Sequence[Rate[SomeMotion]]) -> list[Array]:
    """Where each of the rates changes sign, but for the drive's own turning round."""
    found = (each.times for each in features.reversals(rates))
    return [times[np.abs(features.cycle.clock(times)[1] + 0 * times) > _AT_REST] for times in found]


def extreme_times(features: Features[SomeMotion]) -> Array:
    """Where a slider or a rocker turns back."""
    rates = [each.rate for each in features.travels]
    return np.concatenate([np.zeros(0), *_stops(features, rates)])


def translation_times(features: Features[SomeMotion]) -> Array:
    """Where a link in general motion moves without turning."""
    swings = list(features.swings_in_passing())
    stops = _stops(features, [each.rate for each in swings])
    found = [np.zeros(0)]
    for swing, times in zip(swings, stops, strict=True):
        if len(times):
            motion = features.at(times)
            speed = space.length(motion.of_link(swing.link).base[1])
            found.append(times[speed > _AT_REST * motion.pace])
    return np.concatenate(found)


def dead_times(features: Features[SomeMotion]) -> Array:
    """Change points, and the closest approach to each limit, at which no velocity exists.
    A mechanism with neither has its dead centres at the extreme positions."""
    solver, cycle = features.solver, features.cycle
    points = [each for each in features.singular_positions() if each.kind == "change point"]
    times = [next_time_at(solver, cycle, each.position[0]) for each in points]
    if cycle.kind == "to-and-fro" and any(solver.track.limits):
        pace = features.sweep.pace.max() / features.mechanism.size
        times += list(features.zeros(lambda motion: cycle.clock(motion.times)[1] * pace))
    return np.array(times) if times else extreme_times(features)
