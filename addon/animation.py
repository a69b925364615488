"""A mechanism's animation as a .blend file, a video or pictures. The command and the Python
functions both come here. Blender is imported only once the input has proved sound."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Protocol, Self

from ..kinematics_core.api import stills
from ..kinematics_core.api.loaded import Mechanism, of_its_kind, source_of
from ..kinematics_core.figures.shortcomings import interfering, misdrawn
from ..kinematics_core.solved import cycle_of
from ..kinematics_core.version import VERSION
from .rendering.job import Job
from .written import replacing_checked

MAX_FPS = 240
MAX_SAMPLES = 4096


class Listener(stills.Listener, Protocol):
    def progress(self, done: int, total: int) -> None: ...


@dataclass(frozen=True)
class Animation:
    """`save` and `render` replace everything that is open in the Blender that runs them."""

    definition: str
    # In one cycle; None for a watchable pace.
    frames: int | None
    fps: int
    # The overlays that were asked for by name.
    added: frozenset[str]

    @classmethod
    def of(
        cls,
        mechanism: Mechanism,
        frames: int | None,
        fps: int,
        added: frozenset[str],
        listener: stills.Listener,
    ) -> Self:
        """Raises if the mechanism cannot move."""
        listener.note(cycle_of(of_its_kind(mechanism)).note)
        for warning in misdrawn(mechanism):
            listener.warn(warning)
        return cls(source_of(mechanism).stored(), frames, fps, added)

    def save(self, output: Path, size: tuple[int, int], listener: Listener) -> None:
        import bpy

        self._scene(size, listener)
        with replacing_checked(output) as draft:
            bpy.ops.wm.save_as_mainfile(filepath=str(draft), copy=True, compress=True)

    def render(self, job: Job, listener: Listener) -> bool:
        """Whether the output was written, which a video is not until all its frames exist."""
        from .rendering import devices, frames, opengl
        from .scene import rig, tags

        if job.engine != "cycles":
            opengl.ask()
        scene = self._scene(job.pixels, listener)
        if devices.has_card():
            scene.cycles.device = "GPU"
        moment = partial(rig.moment_at, tags.roots(scene)[0])
        identity = f"{VERSION} {self.fps} {self.definition}"
        return frames.render(scene, job, identity, listener, moment)

    def _scene(self, size: tuple[int, int], listener: Listener) -> Any:
        from .scene import rig, tags
        from .scene.fresh import fresh_scene

        scene = fresh_scene(self.definition, self.frames, size, self.fps)
        (root,) = tags.roots(scene)
        view = rig.mechanism_of(root).view
        for warning in stills.empty_warnings(self.added, view, rig.empty_overlays(root)):
            listener.warn(warning)
        for warning in interfering(rig.interferences(root), view.is_spatial):
            listener.warn(warning)
        return scene
