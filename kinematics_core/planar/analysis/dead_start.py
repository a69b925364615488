"""A mechanism that stands in a dead position at time 0: its state there, and the way it leaves."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...analysis.dead_start import DeadStart
from ...continuation import wording
from ...maths.plane import as_pairs
from ...messages import message, template
from ..solver.solver import Solver

# Of the largest rate beside a limit: those above it grow without bound too.
_GROWING = 0.05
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
    return wording.departure(wording.named(system.names, links), way, solver.mechanism.assembly)


def dead_state(solver: Solver) -> dict[str, Any]:
    dead = DeadStart(solver)

    def link(name: str) -> dict[str, Any]:
        own, centre = dead.path.of_link(name), None
        if dead.has_axis(name):
            centres = as_pairs(own.base[0] + 1j * own.base[1] / own.omega)
            centre = dead.at_limit(centres, solver.mechanism.size)
        angle = float(np.degrees(dead.at_limit(np.radians(dead.timed.angle(name)), 1.0)))
        return {"angle": angle, **dead.turning(name), "instant_centre": centre}

    return dead.state(link)
