"""The moments of a cycle that are worth stopping at."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...continuation.positions import next_time_at
from ...maths.arrays import Array
from ..solver.motion import Motion
from .features import Features
from .reversals import Rate

# Relative to the full pace: at a root of a rate, anything slower has stopped too.
_AT_REST = 1e-6


def _stops(features: Features, rates: Sequence[Rate]) -> list[Array]:
    """Where each of the rates changes sign, but for the drive's own turning round."""
    found = (each.times for each in features.reversals(rates))
    return [times[np.abs(features.cycle.clock(times)[1] + 0 * times) > _AT_REST] for times in found]


def extreme_times(features: Features) -> Array:
    """Where a slider or a rocker turns back."""
    travels = filter(None, map(features.travel, features.kinds))
    return np.concatenate([np.zeros(0), *_stops(features, [rate for _, rate in travels])])


def translation_times(features: Features) -> Array:
    """Where a link in general motion moves without turning."""
    links = [link for link, kind in features.kinds.items() if kind == "general"]
    stops = _stops(features, [partial(Motion.omega, link=link) for link in links])
    found = [np.zeros(0)]
    for link, times in zip(links, stops, strict=True):
        if len(times):
            motion = features.at(times)
            found.append(times[np.abs(motion.of_link(link).base[1]) > _AT_REST * motion.pace])
    return np.concatenate(found)


def dead_times(features: Features) -> Array:
    """Change points, and the closest approach to each limit, at which no velocity exists.
    A mechanism with neither has its dead centres at the extreme positions."""
    solver, cycle = features.solver, features.cycle
    points = [each for each in features.singular_positions() if each.kind == "change point"]
    times = [next_time_at(solver, cycle, each.position[0]) for each in points]
    if cycle.kind == "to-and-fro" and any(solver.track.limits):
        pace = features.sweep.pace.max() / features.mechanism.size
        times += list(features.zeros(lambda motion: cycle.clock(motion.times)[1] * pace))
    return np.array(times) if times else extreme_times(features)
