"""Render a job frame by frame. The output is touched only once all its frames exist, and frames
left by an interrupted run are used again if they came from the same input."""

from __future__ import annotations

import hashlib
import itertools
import os
import shutil
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, Protocol

import bpy
import numpy as np

from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.maths.arrays import Array
from ...kinematics_core.messages import message, plural
from ..written import cannot_write, checked, is_whole, replacing_checked
from . import claims, video
from .engines import Renderer
from .fast.engine import CannotDraw
from .job import Job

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
    renderer = Renderer(scene, job, listener.note)
    attempt = partial(_render, scene, renderer, job, (first, last), identity, listener, moment)
    try:
        return attempt()
    except CannotDraw as error:
        listener.note(
            message(
                "The fast engine cannot run here ({cause}), so Workbench renders instead. "
                "That is slower.",
                cause=str(error),
            )
        )
    renderer.use("workbench")
    return attempt()


def _render(
    scene: Any, renderer: Renderer, job: Job, span: tuple[int, int], identity: str,
    listener: Listener, moment: Callable[[int], int] | None,
) -> bool:  # fmt: skip
    (first, last), count, engine = span, scene.frame_end - scene.frame_start + 1, renderer.engine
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
                _discard_if_changed(renderer, files)
            _render_missing(scene, renderer, wanted, job, listener, moment or int)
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


def _clear_folder(folder: Path, digest: str) -> None:
    """Of the frames of other jobs, and of drafts that a killed render left."""
    for stale in folder.glob("frame-*.png"):
        if not stale.name.startswith(f"frame-{digest}-"):
            stale.unlink(missing_ok=True)
    for draft in () if claims.is_shared(folder) else folder.glob("draft-*.png"):
        draft.unlink(missing_ok=True)


def _discard_if_changed(renderer: Renderer, files: dict[int, Path]) -> None:
    """Render the first and the last finished frame again, and trust the rest only if both match."""
    finished = [frame for frame, file in files.items() if is_whole(file)]
    if not finished:
        return
    with tempfile.TemporaryDirectory() as scratch:
        again = Path(scratch, "again.png")

        def keep(frame: int, write: Callable[[Path], object]) -> None:
            with checked(again, message("cannot write a trial frame")):
                write(again)

        for frame in {*finished[:1], *finished[-1:]}:
            renderer.render([frame], keep)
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
    scene: Any, renderer: Renderer, files: dict[int, Path], job: Job, listener: Listener,
    moment: Callable[[int], int],
) -> None:  # fmt: skip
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
    done = itertools.count(kept + 1)
    before = scene.frame_start - 1
    repeats = {
        frame
        for frame in missing
        if frame - 1 in files and moment(before + frame - 1) == moment(before + frame)
    }

    def store(frame: int, write: Callable[[Path], object]) -> None:
        problem = (
            cannot_write(job.output)
            if job.is_still
            else message("cannot write frame {frame} of {path}", frame=frame, path=job.output)
        )
        with replacing_checked(files[frame], problem) as draft:
            write(draft)
        listener.progress(next(done), len(files))

    def repeat(frame: int) -> None:
        while (frame := frame + 1) in repeats:
            store(frame, partial(shutil.copyfile, files[frame - 1]))

    def keep(frame: int, write: Callable[[Path], object]) -> None:
        store(frame, write)
        repeat(frame)

    for frame in sorted(files.keys() - set(missing)):
        repeat(frame)
    renderer.render([frame for frame in missing if frame not in repeats], keep)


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
