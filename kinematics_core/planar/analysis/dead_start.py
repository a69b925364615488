"""A mechanism that stands in a dead position at time 0: its state there, and the way it leaves."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ...continuation.wording import named
from ...maths.arrays import Array
from ...maths.plane import as_pairs
from ...messages import joined, message, template
from ..solver.motion import Motion
from ..solver.solver import Solver

# Values extrapolated to a limit are good to this, relative to those beside it.
_EXTRAPOLATED = 1e-8
# Of the largest rate beside a limit: those above it grow without bound too.
_GROWING = 0.05
# In radians or sizes a span: a slower turn, or a smaller step of a rate, is extrapolation's error.
_TURNING, _STEP = 1e-6, 1e-5
# By the pose's coordinate, and the sign of its rate.
_WAYS = (
    (template("It leaves with {link} moving left"), template("It leaves with {link} moving right")),
    (template("It leaves with {link} moving down"), template("It leaves with {link} moving up")),
    (
        template("It leaves with {link} turning clockwise"),
        template("It leaves with {link} turning counter-clockwise"),
    ),
)


def departure(solver: Solver) -> str:
    """Two branches meet at a dead position, and both lead into the reachable range."""
    limit, system = solver.dead_start, solver.system
    if not limit:
        return ""
    links = sorted(solver.chain.groups[limit.group].links)
    s = solver.track.approach(limit)[0][:1]
    rates = solver.track.states(s)[0, 1, links] * solver.track.inward(limit)
    # Rates that grow without bound are the ones whose signs tell the branches apart.
    growing = np.abs(rates) > _GROWING * np.abs(rates).max()
    axis = next(axis for axis in (2, 0, 1) if growing[:, axis].any())
    link = int(np.argmax(growing[:, axis]))
    way = message(_WAYS[axis][int(rates[link, axis] > 0)], link=system.names[links[link]])
    if (number := solver.mechanism.assembly) < 3:
        other = message("assembly = {number} takes the other way", number=3 - number)
        way = joined("; ", (way, other))
    return message(
        "At t = 0 it stands in a dead position of {links}, where the velocities are not defined. "
        "{departure}.",
        links=named(system.names, links),
        departure=way,
    )


def dead_state(solver: Solver) -> dict[str, Any]:
    """The state at time 0 as `analyze` reports it, with None for each rate that has no value."""
    limit, mechanism = solver.dead_start, solver.mechanism
    assert limit
    s, weights = solver.track.approach(limit)
    path, timed = solver.along(s), solver.along(s, *solver.start[1:])

    def at_limit(values: Array, scale: float) -> Any:
        value = np.tensordot(weights, values, 1)
        return np.where(np.abs(value) > _EXTRAPOLATED * scale, value, 0.0).tolist()

    def jet(read: list[Callable[[Motion], Array]], scale: float) -> list[Any]:
        found = [at_limit(read[0](timed), scale), None, None]
        for order in (1, 2):
            if _grows_without_bound(read[order](path), scale / solver.track.path.span**order):
                break
            values = read[order](timed)
            found[order] = at_limit(values, float(np.abs(values).max()))
        return found

    def point(name: str) -> dict[str, Any]:
        read = [lambda m, order=order: as_pairs(m.of_point(name)[order]) for order in range(3)]
        keys = "position", "velocity", "acceleration"
        return dict(zip(keys, jet(list(read), mechanism.size), strict=True))

    def link(name: str) -> dict[str, Any]:
        angle, omega, epsilon = jet(
            [
                lambda m: np.radians(m.angle(name)),
                lambda m: m.omega(name),
                lambda m: m.epsilon(name),
            ],
            1.0,
        )
        own = path.of_link(name)
        turns = (
            omega is not None
            and abs(float(weights @ own.omega)) * solver.track.path.span > _TURNING
        )
        turns = turns and not _grows_without_bound(own.base[1], mechanism.size)
        centres = as_pairs(own.base[0] + 1j * own.base[1] / own.omega) if turns else None
        return {
            "angle": float(np.degrees(angle)),
            "omega": omega,
            "epsilon": epsilon,
            "instant_centre": None if centres is None else at_limit(centres, mechanism.size),
        }

    return {
        "time": 0.0,
        "points": {name: point(name) for name in mechanism.sketch},
        "links": {name: link(name) for name in mechanism.links},
    }


def _grows_without_bound(values: Array, scale: float) -> bool:
    """From values at u, 2u, 3u: the steps of 1/u shrink by 3 from one to the next, while those of
    anything that has a limit stay equal or grow."""
    first, second = (float(np.linalg.norm(values[k] - values[k + 1])) for k in (0, 1))
    return first > 2 * second and first > _STEP * scale
