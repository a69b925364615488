"""What every overlay of a spatial mechanism is drawn from."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...maths.arrays import Array
from ...spatial.model.mechanism import Mechanism
from ...spatial.solver.motion import Motion
from ...spatial.solver.solver import Solver
from ..base_context import BaseContext
from .machine.model import Machine


@dataclass(frozen=True, kw_only=True)
class Context(BaseContext):
    """Places and vectors are [frame, xyz]. The view's angles are those that the camera starts at,
    even if the file gives none."""

    motion: Motion
    solver: Solver
    machine: Machine
    # The outermost places that the moving parts reach over the cycle, as rows of (x, y, z).
    swept: Array
    # Likewise of the frame.
    frame: Array
    # The camera's axes at the start, as rows that point right, up and towards it.
    facing: Array

    @property
    def mechanism(self) -> Mechanism:
        return self.motion.mechanism

    @cached_property
    def extent(self) -> float:
        """From any side, and a little above."""
        x, y, z = np.ptp(self.swept, axis=0)
        across = math.hypot(x, y)
        return max(math.hypot(z, 0.35 * across), 0.48 * across)

    def _arrowed(self, order: int) -> list[str]:
        show, own = self.view.show, ("velocity", "acceleration")[order - 1]
        if {"relative", "projections"} & set(show):
            return list(self.points)
        return self.chosen_points(show.get(own, ()), self.points) or list(self.points)
