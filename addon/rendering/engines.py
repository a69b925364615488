"""From a scene's frames to PNG files, by whichever engine can run here."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import bpy

from ...kinematics_core.maths.arrays import Array
from ...kinematics_core.messages import message
from .. import compat
from ..scene import denoising, scene_setup
from . import devices, opengl, png
from .fast import engine as fast
from .job import Job

# It is given a frame's number, and what writes its picture to a path. It may be called in another
# thread, and so must leave Blender alone.
Keep = Callable[[int, Callable[[Path], object]], None]

_FAST_SAMPLES, _STILL_SAMPLES = 9, 16
_MOST_WAITING = 3


class Renderer:
    """It sets the scene up for the job. Frames are counted from 1."""

    def __init__(self, scene: Any, job: Job, note: Callable[[str], None]) -> None:
        self._scene, self._job, self._note = scene, job, note
        self._said: set[str] = set()
        engine = job.engine
        if engine != "cycles" and (why := opengl.fallback_note()):
            note(why)
            engine = "cycles"
        self.use(engine)
        if engine == "cycles" and scene.cycles.device == "GPU" and not devices.has_card():
            note(_no_card(devices.chosen()["kind"]))

    def use(self, engine: str) -> None:
        scene, job = self._scene, self._job
        self.engine = engine
        self._samples = job.samples or (
            _STILL_SAMPLES * (1 + (engine == "cycles")) if job.is_still else None
        )
        if engine == "fast":
            denoising.switch_off(scene)
        else:
            scene_setup.use_engine(scene, engine, self._samples)
        scene_setup.one_picture_a_frame(scene)
        settings = scene.render
        settings.resolution_x, settings.resolution_y = job.pixels
        settings.resolution_percentage, settings.use_border = 100, False
        settings.film_transparent, settings.use_sequencer = job.transparent, False
        compat.set_file_format(settings.image_settings, "PNG")
        settings.image_settings.color_mode = "RGBA" if job.transparent else "RGB"
        settings.image_settings.color_depth = "8"
        settings.image_settings.compression = 12 if job.is_video else 60
        # Blender would write the date and the .blend's path into every picture.
        for setting in settings.bl_rna.properties.keys():  # noqa: SIM118 (a Blender collection)
            if setting.startswith("use_stamp_") and not settings.use_stamp:
                setattr(settings, setting, False)

    def render(self, frames: Sequence[int], keep: Keep) -> None:
        """Raises `fast.CannotDraw`."""
        scene = self._scene
        if frames and self.engine == "fast" and _shows_as_drawn(scene):
            self._draw(frames, keep)
            return
        for frame in frames:
            scene.frame_set(scene.frame_start + frame - 1)
            if self.engine == "fast":
                fast.render(scene, self._samples or _FAST_SAMPLES, self._say)
            else:
                bpy.ops.render.render(scene=scene.name)
            keep(frame, partial(_save_result, scene))

    def _draw(self, frames: Sequence[int], keep: Keep) -> None:
        """Each picture is packed and kept in a thread, while the next are drawn."""
        scene, job, numbers = self._scene, self._job, iter(frames)
        waiting: deque[Future[None]] = deque()

        def store(frame: int, pixels: Array) -> None:
            data = png.encoded(pixels, job.transparent, not job.is_video)
            keep(frame, lambda path: path.write_bytes(data))

        def take(pixels: Array) -> None:
            waiting.append(thread.submit(store, next(numbers), pixels))
            if len(waiting) > _MOST_WAITING:
                waiting.popleft().result()

        with ThreadPoolExecutor(1) as thread:
            moments = [scene.frame_start + frame - 1 for frame in frames]
            fast.draw(scene, self._samples or _FAST_SAMPLES, moments, take, self._say)
        for each in waiting:
            each.result()

    def _say(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            self._note(text)


def _shows_as_drawn(scene: Any) -> bool:
    """Whether Blender would save a render's sRGB colours just as they are."""
    view, settings = scene.view_settings, scene.render
    return (
        (view.view_transform, view.look, view.exposure, view.gamma) == ("Standard", "None", 0, 1)
        and not (view.use_curve_mapping or getattr(view, "use_white_balance", False))
        and scene.display_settings.display_device == "sRGB"
        and settings.image_settings.color_management == "FOLLOW_SCENE"
        and not (settings.use_stamp or (settings.use_compositing and compat.compositor(scene)))
    )


def _save_result(scene: Any, file: Path) -> None:
    # By hand, since Blender would read # and {} in a render's own path as patterns.
    result = next(image for image in bpy.data.images if image.type == "RENDER_RESULT")
    result.save_render(str(file), scene=scene)


def _no_card(kind: str) -> str:
    if kind == "NONE":
        return message("Cycles finds no chosen graphics card here, so the processor renders.")
    # Translators: {kind} is a trade name, such as CUDA.
    return message(
        "Cycles finds no {kind} graphics card here, so the processor renders.", kind=kind
    )
