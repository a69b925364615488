"""The moments of a cycle that are worth stopping at."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..plane import Array, dot
from ..solver.motion import Motion
from .features import Features
from .positions import next_time_at


def _stops(features: Features, rates: list[Callable[[Motion], Array]]) -> Array:
    """Where any of the rates changes sign, but for the drive's own turning round."""
    times = np.concatenate([np.zeros(0), *map(features.zeros, rates)])
    return times[np.abs(features.cycle.clock(times)[1] + 0 * times) > 1e-6]


def _omega(link: str) -> Callable[[Motion], Array]:
    return lambda motion: motion.omega(link)


def _speed(link: str, direction: complex) -> Callable[[Motion], Array]:
    return lambda motion: dot(motion.of_link(link).base[1], direction)


def extreme_times(features: Features) -> Array:
    """Where a slider or a rocker turns back."""
    rates = [_omega(link) for link, kind in features.kinds.items() if kind == "rocking"]
    rates += [
        _speed(link, along) for link in features.kinds if (along := features.slide_direction(link))
    ]
    return _stops(features, rates)


def translation_times(features: Features) -> Array:
    """Where a link in general motion moves without turning."""
    found = [np.zeros(0)]
    for link, kind in features.kinds.items():
        if kind == "general" and len(times := _stops(features, [_omega(link)])):
            motion = features.at(times)
            found.append(times[np.abs(motion.of_link(link).base[1]) > 1e-6 * motion.pace])
    return np.concatenate(found)


def dead_times(features: Features) -> Array:
    """Change points, and the closest approach to each limit, at which no velocity exists.
    A mechanism with neither has its dead centres at the extreme positions."""
    solver, cycle = features.solver, features.cycle
    points = [each for each in features.singular_positions() if each.kind == "change point"]
    times = [next_time_at(solver, cycle, each.position[0]) for each in points]
    if cycle.kind == "to-and-fro" and any(solver.track.limits):
        times += list(
            features.zeros(lambda motion: cycle.clock(motion.times)[1] * motion.pace.max())
        )
    return np.array(times) if times else extreme_times(features)
