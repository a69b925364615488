"""Other programs on the same two linkages. Each `prepared(linkage, poses)` builds its model, and
gives a job that returns B's position, velocity and acceleration as [order, pose, xyz]."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class FourBar:
    """Ground O–C, crank O–A, coupler A–B and rocker B–C, in sizes of the mechanism. Without axes
    at A and B, those are balls. The crank turns once, at 1 rad/s."""

    points: dict[str, Any]
    axes: dict[str, Any]
    # Of the coupler about A, and of the rocker about C, at the start.
    rates: dict[str, float]

    @property
    def has_balls(self) -> bool:
        return "A" not in self.axes
