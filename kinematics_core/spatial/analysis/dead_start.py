"""The state of a spatial mechanism that stands in a dead position at time 0."""

from __future__ import annotations

from typing import Any

from ...analysis.dead_start import DeadStart
from ..solver.solver import Solver


def dead_state(solver: Solver) -> dict[str, Any]:
    dead, size = DeadStart(solver), solver.mechanism.size

    def screw_axis(link: str) -> dict[str, Any]:
        axis, rate = dead.path.axis_of(link), solver.start[1]
        return {
            "point": dead.at_limit(axis.point, size),
            "direction": dead.at_limit(axis.direction * (-1 if rate < 0 else 1), 1.0),
            "pitch": dead.at_limit(axis.pitch, size),
        }

    def link(name: str) -> dict[str, Any]:
        return {
            "rotation": dead.at_limit(dead.timed.rotation(name), 1.0),
            **dead.turning(name),
            "screw_axis": screw_axis(name) if dead.has_axis(name) else None,
        }

    return dead.state(link)
