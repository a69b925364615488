"""Put the figure of a spatial mechanism together."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...maths.arrays import Values
from ...spatial.model.mechanism import Mechanism
from ...spatial.solver.motion import Motion
from ...spatial.solver.solved import cycle_of, solver_of, sweep_of
from ...view import View
from ..composer import BaseComposer
from ..lessons.script import Script
from ..shots import Shot, facing
from ..timeline import Timeline
from .bulk import Bulk
from .context import Context
from .machine.assembly import make_machine
from .overlays import OVERLAYS


class Composer(BaseComposer[Context]):
    overlays = OVERLAYS

    def __init__(self, mechanism: Mechanism, view: View, *moments: float) -> None:
        self._solver, cycle = solver_of(mechanism), cycle_of(mechanism, *moments)
        sweep = sweep_of(self._solver, cycle)
        self.bulk = Bulk.of(make_machine(sweep), sweep)
        super().__init__(view, self._solver, cycle, sweep)

    @cached_property
    def looks(self) -> dict[str, Bulk]:
        """The flat view is a parallel projection of the same solids."""
        return {"3d": self.bulk}

    def _context(self, motion: Motion, frozen: Values) -> Context:
        return Context(
            motion=motion,
            view=self.view,
            cycle=self.cycle,
            solver=self._solver,
            samples=self.samples,
            frozen=frozen,
            machine=self.bulk.machine,
            swept=self.bulk.swept,
            facing=facing(self.view),
        )

    def _shot(self, context: Context, frames: Timeline, script: Script | None) -> Shot:
        flatness: Values = float(self.view.camera == "flat")
        if script and len(self.view.cameras) > 1:
            flatness = np.array(script.flatness)
        return Shot(
            context, self.looks, frames, flatness, np.array(script.playing) if script else True
        )
