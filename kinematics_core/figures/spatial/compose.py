"""Put the figure of a spatial mechanism together."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...maths.arrays import Values
from ...messages import message
from ...spatial.model.mechanism import Mechanism
from ...spatial.solver.motion import Motion
from ...spatial.solver.solved import cycle_of, solver_of, sweep_of
from ...view import View
from ..box import Box
from ..camera import Camera
from ..composer import BaseComposer
from ..items import Legend
from ..lessons.script import Script
from ..primitives import Drawn
from ..shots import Shot, facing, tilts
from ..staging import Staging
from ..text import text
from ..timeline import Timeline
from ..viewpoint import Z_UP
from .bulk import Bulk
from .context import Context
from .cropping import cropped, without_bedplate
from .overlays import OVERLAYS
from .recall import machine_of
from .rims import rims
from .triad import triad
from .vantage import with_angles

# So many of the video's frames tell which corner of the stage is free.
_GLANCES = 12


class Composer(BaseComposer[Context]):
    overlays = OVERLAYS

    def __init__(self, mechanism: Mechanism, view: View, *moments: float) -> None:
        self._solver, cycle = solver_of(mechanism), cycle_of(mechanism, *moments)
        sweep = sweep_of(self._solver, cycle)
        machine = machine_of(sweep)
        if view.ride and tilts(sweep.of_link(view.ride).axes, Z_UP[1]):
            # It would hide all else from a camera that passes under it.
            machine = without_bedplate(machine)
        self.bulk = Bulk.of(machine, sweep)
        super().__init__(with_angles(view, self.bulk), self._solver, cycle, sweep)
        self._whole_frame, self.bulk = self.bulk.frame, cropped(self.bulk, self.view)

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
            frame=self.bulk.frame,
            facing=facing(self.view),
        )

    def _scale_notes(self) -> list[Legend]:
        """A vector in space may point at the camera, and a perspective makes near things large."""
        said = message("if square to the view")
        if "3d" in self.view.cameras:
            said = message("roughly, if square to the view")
        return [Legend("muted", "none", text(said))]

    def _runs_off(self, camera: Camera, room: Box) -> bool:
        if self.bulk.frame is self._whole_frame:
            return False
        return bool(camera.project(self._whole_frame[:, None]).imag.min() < room.low.imag)

    def _rims(self, marks: list[Drawn]) -> list[Drawn]:
        return list(rims(marks))

    def _bearings(self, staging: Staging, context: Context) -> list[Drawn]:
        if "names" not in self.view.show:
            return []
        video = len(context.motion.times) - self.samples
        frames = np.arange(0, video, 1 + video // _GLANCES)
        places = self.bulk.surfaces(context.motion, self.samples + frames).values()
        taken = staging.camera.at(frames).project(np.concatenate(list(places)))
        return list(triad(staging.camera, staging.layout.stage, taken))

    def _shot(self, context: Context, frames: Timeline, script: Script | None) -> Shot:
        flatness: Values = float(self.view.camera == "flat")
        if script and len(self.view.cameras) > 1:
            flatness = np.array(script.flatness)
        return Shot(
            context, self.looks, frames, flatness, np.array(script.playing) if script else True
        )
