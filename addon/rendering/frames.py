"""Render a job frame by frame. The output is touched only once all its frames exist, and frames
left by an interrupted run are used again if they came from the same input."""

from __future__ import annotations

import contextlib
import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Protocol

import bpy

from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.saving import replacing
from .. import compat
from ..scene import studio
from . import opengl, video
from .job import Job

_STILL_SAMPLES = 16


class Listener(Protocol):
    def note(self, message: str) -> None: ...

    def progress(self, done: int, total: int) -> None: ...


def render(
    scene: Any,
    job: Job,
    identity: str,
    listener: Listener,
    moment: Callable[[int], int] | None = None,
) -> bool:
    """`identity` changes whenever the scene would. Returns whether the output was written, which
    a video's is not while other frames than the job's span are still missing.

    `moment` tells which scene frames look alike, in a scene that holds nothing but our own work.
    Without it every frame is rendered, and finished ones are checked against the scene first.
    """
    job.check()
    count = scene.frame_end - scene.frame_start + 1
    first, last = job.span or (1, 1 if job.is_still else count)
    if not 1 <= first <= last <= count:
        raise CentrodeError(
            f"the animation has frames 1 to {count}, so {first} to {last} cannot be rendered"
        )
    engine = job.engine
    if engine != "cycles" and not opengl.available():
        listener.note("There is no OpenGL here, so Cycles renders instead. That is slower.")
        engine = "cycles"
    _configure(scene, job, engine)

    settings = identity, count, job.pixels, engine, job.samples, job.transparent, job.is_still
    mark = hashlib.blake2b(repr(settings).encode(), digest_size=8).hexdigest()
    job.folder.mkdir(exist_ok=True)
    for stale in job.folder.glob("frame-*.png"):
        if not stale.name.startswith(f"frame-{mark}-"):
            stale.unlink(missing_ok=True)
    files = {frame: job.folder / f"frame-{mark}-{frame:05}.png" for frame in range(1, count + 1)}
    wanted = range(first, last + 1)
    try:
        if not moment:
            _discard_if_changed(scene, files)
        _render_missing(scene, {frame: files[frame] for frame in wanted}, listener, moment or int)
        if not job.is_video:
            for frame in wanted:
                os.replace(files[frame], job.numbered(frame))
        elif missing := sum(not file.exists() for file in files.values()):
            listener.note(f"{missing} other frames are still missing from {job.folder}.")
            return False
        else:
            _encode(scene, list(files.values()), job)
        return True
    except RuntimeError as error:
        raise CentrodeError(f"Blender could not render: {str(error).strip()}") from None
    finally:
        with contextlib.suppress(OSError):
            job.folder.rmdir()


def _configure(scene: Any, job: Job, engine: str) -> None:
    studio.use_engine(
        scene,
        engine,
        job.samples or (_STILL_SAMPLES * (1 + (engine == "cycles")) if job.is_still else None),
    )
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


def _discard_if_changed(scene: Any, files: dict[int, Path]) -> None:
    """Render the first and the last finished frame again, and trust the rest only if both match."""
    finished = [frame for frame, file in files.items() if file.exists()]
    for frame in {*finished[:1], *finished[-1:]}:
        with tempfile.TemporaryDirectory() as scratch:
            _shoot(scene, frame, again := Path(scratch, "again.png"))
            if again.read_bytes() != files[frame].read_bytes():
                for file in files.values():
                    file.unlink(missing_ok=True)
                return


def _render_missing(
    scene: Any, files: dict[int, Path], listener: Listener, moment: Callable[[int], int]
) -> None:
    missing = [frame for frame, file in files.items() if not file.exists()]
    if kept := len(files) - len(missing):
        listener.note(f"Resuming: {kept} of {len(files)} frames are finished already.")
    listener.progress(kept, len(files))
    for done, frame in enumerate(missing, kept + 1):
        now = scene.frame_start + frame - 1
        with replacing(files[frame]) as draft:
            if frame - 1 in files and moment(now - 1) == moment(now):
                shutil.copyfile(files[frame - 1], draft)
            else:
                _shoot(scene, frame, draft)
        listener.progress(done, len(files))


def _shoot(scene: Any, frame: int, file: Path) -> None:
    scene.frame_set(scene.frame_start + frame - 1)
    bpy.ops.render.render(scene=scene.name)
    # Saved by hand, since Blender would read # and {} in a render's own path as patterns.
    result = next(image for image in bpy.data.images if image.type == "RENDER_RESULT")
    result.save_render(str(file), scene=scene)


def _encode(scene: Any, files: Sequence[Path], job: Job) -> None:
    with replacing(job.output) as draft:
        video.encode(files, draft, job.pixels, scene.render.fps, scene.render.fps_base)
    for file in files:
        file.unlink(missing_ok=True)
