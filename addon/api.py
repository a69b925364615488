"""The functions for Python users that need Blender. Importing this module does not."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..kinematics_core.api import arguments
from ..kinematics_core.api.functions import FilePath, Names
from ..kinematics_core.api.loaded import Mechanism
from ..kinematics_core.api.options import SIZE, Look
from ..kinematics_core.errors import InputError
from ..kinematics_core.messages import message
from ..kinematics_core.reading.names import unknown
from .availability import require_blender
from .progress import ProgressBar
from .rendering.job import ENGINES, VIDEOS, Job

if TYPE_CHECKING:
    from .animation import Animation


class _Program(arguments.Program):
    def __init__(self, shows_progress: bool = False) -> None:
        self._bar = ProgressBar(sys.stderr) if shows_progress and sys.stderr else None

    def progress(self, done: int, total: int) -> None:
        if self._bar:
            self._bar.progress(done, total)


def render(
    mechanism: Mechanism | FilePath,
    output: FilePath,
    *,
    show: Names = (),
    hide: Names = (),
    view: Mapping[str, Any] | None = None,
    size: tuple[int, int] = SIZE,
    frames: int | None = None,
    fps: int | None = None,
    engine: str = ENGINES[0],
    samples: int | None = None,
    transparent: bool = False,
    frame: int | None = None,
    frame_range: tuple[int, int] | None = None,
    progress: bool = True,
) -> Path | None:
    """Render a video (x.mp4, x.webm), a still (x.png) or a sequence (x-####.png), in a Blender of
    its own. Returns the output's path, or None while a video lacks frames beyond `frame_range`.

    `show`, `hide` and `view` are those of `figure`; `view` also chooses a lesson or the 3D camera.
    One cycle takes `frames` frames, at `fps` a second (30 unless given). `frame` chooses a still,
    and `frame_range` the first and last frame of anything else, counted from 1.
    """
    from .animation import MAX_SAMPLES

    look, given = arguments.as_look(view, show, hide), arguments.as_mechanism(mechanism)
    if not isinstance(engine, str) or engine not in ENGINES:
        raise InputError(unknown("engine", str(engine), ENGINES), ("engine",))
    job = Job(
        arguments.as_output(output, given, *VIDEOS, ".png"),
        arguments.as_size(size),
        engine,
        arguments.as_optional_count("samples", samples, MAX_SAMPLES),
        arguments.as_flag("transparent", transparent),
        _span(frame, frame_range),
    )
    job.check()
    if frame is not None and not job.is_still:
        cause = message("chooses a still; for a video or sequence, use frame_range")
        raise InputError(cause, ("frame",))
    if frame_range is not None and job.is_still:
        cause = message("needs a video or a sequence, such as frame-####.png")
        raise InputError(cause, ("frame_range",))
    caller = _Program(arguments.as_flag("progress", progress))
    animation = _animation(given, look, frames, fps, caller)
    require_blender("render")
    from . import second_blender

    return job.output if second_blender.run(partial(animation.render, job), caller) else None


def save_blend(
    mechanism: Mechanism | FilePath,
    output: FilePath,
    *,
    show: Names = (),
    hide: Names = (),
    view: Mapping[str, Any] | None = None,
    size: tuple[int, int] = SIZE,
    frames: int | None = None,
    fps: int | None = None,
) -> Path:
    """Save the animation as a .blend file, from a Blender of its own, and return its path. The
    options are those of `render`."""
    look, given = arguments.as_look(view, show, hide), arguments.as_mechanism(mechanism)
    path, pixels = arguments.as_output(output, given, ".blend"), arguments.as_size(size)
    caller = _Program()
    animation = _animation(given, look, frames, fps, caller)
    require_blender("save_blend")
    from . import second_blender

    second_blender.run(partial(animation.save, path, pixels), caller)
    return path


def _span(frame: object, frame_range: object) -> tuple[int, int] | None:
    if frame is not None:
        number = arguments.as_count("frame", frame)
        return number, number
    return None if frame_range is None else arguments.as_pair("frame_range", frame_range, (1, 60))


def _animation(
    mechanism: Mechanism, look: Look, frames: object, fps: object, caller: _Program
) -> Animation:
    from ..kinematics_core.figures.timeline import FPS
    from .animation import MAX_FPS, Animation

    count = arguments.as_optional_count("frames", frames)
    rate = arguments.as_optional_count("fps", fps, MAX_FPS) or FPS
    shown = arguments.with_look(mechanism, look)
    if "at" in look.view and not shown.view.lesson:
        raise InputError(message("says where a lesson freezes; give a lesson too"), ("view", "at"))
    return Animation.of(shown, count, rate, look.added, caller)
