"""Render a job frame by frame. The output is touched only once all its frames exist, and frames
left by an interrupted run are used again if they came from the same input."""

from __future__ import annotations

import hashlib
import os
import shutil
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Protocol

import bpy
import numpy as np

from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.maths.arrays import Array
from ...kinematics_core.messages import message, plural
from .. import compat
from ..scene import scene_setup
from ..written import cannot_write, checked, is_whole, replacing_checked
from . import claims, devices, opengl, video
from .job import Job

_STILL_SAMPLES = 16
# A graphics card may round a pixel differently from one render to the next.
_SAME_PIXEL = 1.5 / 255


class Listener(Protocol):
    def note(self, text: str, /) -> None:
        """The text is yet to be translated."""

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
            message(
                "the animation has frames 1 to {total}, so {first} to {last} cannot be rendered",
                total=count,
                first=first,
                last=last,
            )
        )
    engine = job.engine
    if engine != "cycles" and (note := opengl.fallback_note()):
        listener.note(note)
        engine = "cycles"
    _configure(scene, job, engine)
    if engine == "cycles" and scene.cycles.device == "GPU" and not devices.has_card():
        listener.note(_no_card(devices.chosen()["kind"]))

    settings = identity, count, job.pixels, engine, job.samples, job.transparent, job.is_still
    digest = hashlib.blake2b(repr(settings).encode(), digest_size=8).hexdigest()
    files = {frame: job.folder / f"frame-{digest}-{frame:05}.png" for frame in range(1, count + 1)}
    wanted = {frame: files[frame] for frame in range(first, last + 1)}
    try:
        with claims.claim(
            job.folder, digest, (1, count) if job.is_still else (first, last)
        ) as ours:
            if not ours:
                raise CentrodeError(
                    message(
                        "another render is writing {path}; wait for it, or choose another name",
                        path=job.output,
                    )
                )
            _clear_folder(job.folder, digest)
            if not moment:
                _discard_if_changed(scene, files)
            _render_missing(scene, wanted, job, listener, moment or int)
            if job.is_video:
                return _join(scene, list(files.values()), job, digest, listener)
            for frame, file in wanted.items():
                os.replace(file, job.numbered(frame))
            return True
    except RuntimeError as error:
        raise CentrodeError(
            message("Blender could not render: {cause}", cause=str(error).strip())
        ) from None
    except OSError as error:
        raise CentrodeError(
            message("cannot write {path}: {cause}", path=job.output, cause=error.strerror)
        ) from None


def _no_card(kind: str) -> str:
    if kind == "NONE":
        return message("Cycles finds no chosen graphics card here, so the processor renders.")
    # Translators: {kind} is a trade name, such as CUDA.
    return message(
        "Cycles finds no {kind} graphics card here, so the processor renders.", kind=kind
    )


def _clear_folder(folder: Path, digest: str) -> None:
    """Of the frames of other jobs, and of drafts that a killed render left."""
    for stale in folder.glob("frame-*.png"):
        if not stale.name.startswith(f"frame-{digest}-"):
            stale.unlink(missing_ok=True)
    for draft in () if claims.is_shared(folder) else folder.glob("draft-*.png"):
        draft.unlink(missing_ok=True)


def _configure(scene: Any, job: Job, engine: str) -> None:
    scene_setup.use_engine(
        scene,
        engine,
        job.samples or (_STILL_SAMPLES * (1 + (engine == "cycles")) if job.is_still else None),
    )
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


def _discard_if_changed(scene: Any, files: dict[int, Path]) -> None:
    """Render the first and the last finished frame again, and trust the rest only if both match."""
    finished = [frame for frame, file in files.items() if is_whole(file)]
    for frame in {*finished[:1], *finished[-1:]}:
        with tempfile.TemporaryDirectory() as scratch:
            _render_frame(scene, frame)
            again = Path(scratch, "again.png")
            with checked(again, message("cannot write a trial frame")):
                _save(scene, again)
            if np.abs(_pixels(again) - _pixels(files[frame])).max() > _SAME_PIXEL:
                for file in files.values():
                    file.unlink(missing_ok=True)
                return


def _pixels(file: Path) -> Array:
    """Files cannot be compared, since Cycles writes its timings into them."""
    image: Any = bpy.data.images.load(str(file.resolve()))
    try:
        values = np.empty(len(image.pixels), np.float32)
        image.pixels.foreach_get(values)
        return values
    finally:
        bpy.data.images.remove(image)


def _render_missing(
    scene: Any, files: dict[int, Path], job: Job, listener: Listener, moment: Callable[[int], int]
) -> None:
    missing = [frame for frame, file in files.items() if not is_whole(file)]
    if kept := len(files) - len(missing):
        listener.note(
            plural(
                "Resuming: {count} of {total} frames is finished already.",
                "Resuming: {count} of {total} frames are finished already.",
                kept,
                total=len(files),
            )
        )
    listener.progress(kept, len(files))
    for done, frame in enumerate(missing, kept + 1):
        now = scene.frame_start + frame - 1
        is_repeat = frame - 1 in files and moment(now - 1) == moment(now)
        if not is_repeat:
            _render_frame(scene, frame)
        problem = (
            cannot_write(job.output)
            if job.is_still
            else message("cannot write frame {frame} of {path}", frame=frame, path=job.output)
        )
        with replacing_checked(files[frame], problem) as draft:
            if is_repeat:
                shutil.copyfile(files[frame - 1], draft)
            else:
                _save(scene, draft)
        listener.progress(done, len(files))


def _render_frame(scene: Any, frame: int) -> None:
    scene.frame_set(scene.frame_start + frame - 1)
    bpy.ops.render.render(scene=scene.name)


def _save(scene: Any, file: Path) -> None:
    # By hand, since Blender would read # and {} in a render's own path as patterns.
    result = next(image for image in bpy.data.images if image.type == "RENDER_RESULT")
    result.save_render(str(file), scene=scene)


def _join(scene: Any, files: Sequence[Path], job: Job, digest: str, listener: Listener) -> bool:
    """Make the video, if no frame is left for another run to render."""
    missing = [number for number, file in enumerate(files, 1) if not is_whole(file)]
    first, last = job.span or (1, len(files))
    if lost := [number for number in missing if first <= number <= last]:
        raise CentrodeError(
            plural(
                "{count} finished frame went missing from {folder}; render again to replace it",
                "{count} finished frames went missing from {folder}; render again to replace them",
                len(lost),
                folder=job.folder,
            )
        )
    if missing:
        listener.note(
            plural(
                "{count} other frame is still missing from {folder}.",
                "{count} other frames are still missing from {folder}.",
                len(missing),
                folder=job.folder,
            )
        )
        return False
    with claims.claim(job.folder, digest, claims.JOINING) as ours:
        if not ours or not all(file.exists() for file in files):
            listener.note(message("Another render of this job joins the frames."))
            return False
        video.encode(files, job.output, job.pixels, scene.render.fps, scene.render.fps_base)
        for file in files:
            file.unlink(missing_ok=True)
    return True
