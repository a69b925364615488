"""The commands that need Blender. It is imported only once the input has proved sound."""

from __future__ import annotations

import argparse
import importlib
import sys
from functools import partial
from typing import Any

from ..addon.rendering.job import Job, check_size
from ..kinematics_core import api
from ..kinematics_core.errors import CentrodeError
from ..kinematics_core.saving import check_output, replacing
from ..kinematics_core.version import VERSION
from .console import Console, quiet_blender
from .source import note, source_of


def _require_blender() -> Any:
    try:
        bpy = importlib.import_module("bpy")
    except ModuleNotFoundError:
        python = ".".join(map(str, sys.version_info[:2]))
        wrong = f" It exists for Python 3.11 and 3.13, and this is {python}." * (
            python not in ("3.11", "3.13")
        )
        raise CentrodeError(
            "this command needs Blender's Python module, bpy. In Centrode's folder, run: "
            f'pip install ".[blender]".{wrong} Or install the extension in Blender and run: '
            "blender --command centrode ..."
        ) from None
    except ImportError as error:
        raise CentrodeError(
            f"Blender's module bpy is installed but does not load: {error}. On Debian or Ubuntu, "
            "scripts/system-packages installs the libraries that it needs"
        ) from None
    if bpy.app.version < (4, 2):
        raise CentrodeError(f"Blender 4.2 or later is needed, and this is {bpy.app.version_string}")
    return bpy


def _definition(options: argparse.Namespace) -> str:
    source = source_of(options)
    mechanism = source.mechanism()
    if options.at is not None and not mechanism.view.lesson:
        raise CentrodeError("--at says where a lesson freezes; give --lesson too")
    note(api.cycle_of(mechanism).note)
    return source.stored()


def build(options: argparse.Namespace) -> None:
    check_output(options.output, ".blend")
    check_size(options.size)
    definition = _definition(options)
    with quiet_blender():
        bpy = _require_blender()
        from ..addon.scene.fresh import fresh_scene

        fresh_scene(definition, options.frames, options.size, options.fps)
        with replacing(options.output) as draft:
            bpy.ops.wm.save_as_mainfile(filepath=str(draft), copy=True, compress=True)
    note(f"Wrote {options.output}")


def render(options: argparse.Namespace) -> None:
    span = (options.frame,) * 2 if options.frame else options.range
    job = Job(
        options.output, options.size, options.engine, options.samples, options.transparent, span
    )
    job.check()
    if options.frame and not job.is_still:
        raise CentrodeError("--frame chooses a still; for a video or sequence, use --range")
    if options.range and job.is_still:
        raise CentrodeError("--range needs a video or a sequence, such as frame-####.png")
    definition = _definition(options)
    with quiet_blender() as stream:
        _require_blender()
        from ..addon.rendering import frames
        from ..addon.scene import rig, tags
        from ..addon.scene.fresh import fresh_scene

        scene = fresh_scene(definition, options.frames, job.pixels, options.fps)
        moment = partial(rig.moment_at, tags.roots(scene)[0])
        written = frames.render(
            scene, job, f"{VERSION} {options.fps} {definition}", Console(stream), moment
        )
    if written:
        note(f"Wrote {options.output}")
