"""The commands that need Blender. It is imported only once the input has proved sound."""

from __future__ import annotations

import argparse

from ..addon.animation import Animation
from ..addon.availability import require_blender
from ..addon.rendering.job import Job
from ..kinematics_core.api.options import check_size
from ..kinematics_core.errors import CentrodeError
from ..kinematics_core.export.saving import check_output
from ..kinematics_core.messages import message
from .console import Console, quiet_blender
from .source import look_of, mechanism_of


def _animation(options: argparse.Namespace) -> Animation:
    mechanism = mechanism_of(options)
    if options.at is not None and not mechanism.view.lesson:
        raise CentrodeError(message("--at says where a lesson freezes; give --lesson too"))
    return Animation.of(mechanism, options.frames, options.fps, look_of(options).added, Console())


def build(options: argparse.Namespace) -> None:
    check_output(options.output, ".blend")
    check_size(options.size)
    animation = _animation(options)
    with quiet_blender() as stream:
        bpy = require_blender()
        animation.save(options.output, options.size, Console(stream))
    Console().wrote(options.output)
    if bpy.app.version >= (5, 0):
        Console().note(
            message(
                "Blender {version} wrote it, so Blender 4.2 to 4.4 cannot open it. For those, "
                'build it with Python 3.11 after: pip install "bpy==4.2.*", or in that Blender '
                "with: blender --command centrode build ...",
                version=bpy.app.version_string,
            )
        )


def render(options: argparse.Namespace) -> None:
    span = (options.frame,) * 2 if options.frame else options.range
    job = Job(
        options.output, options.size, options.engine, options.samples, options.transparent, span
    )
    job.check()
    if options.frame and not job.is_still:
        raise CentrodeError(
            message("--frame chooses a still; for a video or sequence, use --range")
        )
    if options.range and job.is_still:
        raise CentrodeError(message("--range needs a video or a sequence, such as frame-####.png"))
    animation = _animation(options)
    with quiet_blender() as stream:
        require_blender()
        written = animation.render(job, Console(stream))
    if written:
        Console().wrote(options.output)
