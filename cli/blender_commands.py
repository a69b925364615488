"""The commands that need Blender. It is imported only once the input has proved sound."""

from __future__ import annotations

import argparse
import importlib
import sys
from functools import partial
from typing import Any, TextIO

from ..addon.rendering.job import Job, check_size
from ..addon.written import replacing_checked
from ..kinematics_core.errors import CentrodeError
from ..kinematics_core.export.saving import check_output
from ..kinematics_core.figures.shortcomings import misdrawn_words
from ..kinematics_core.messages import listing
from ..kinematics_core.planar.analysis.solved import cycle_of
from ..kinematics_core.version import VERSION
from .console import Console, quiet_blender
from .source import empty_warnings, note, source_of, warn

# The releases of bpy that each version of Python has.
_BPY = {(3, 11): "4.2 to 5.0", (3, 13): "5.1 and later"}


def how_to_get_blender(python: tuple[int, int]) -> str:
    install = 'In Centrode\'s folder, run: pip install ".[blender]"'
    if python not in _BPY:
        versions = listing(f"{a}.{b} (Blender {its})" for (a, b), its in _BPY.items())
        install = (
            f"It exists only for Python {versions}, and this is Python {python[0]}.{python[1]}. "
            'With one of those, run in Centrode\'s folder: pip install ".[blender]"'
        )
    return (
        f"this command needs Blender's Python module, bpy. {install}. "
        "Or install the extension in Blender and run: blender --command centrode ..."
    )


def _require_blender() -> Any:
    try:
        bpy = importlib.import_module("bpy")
    except ModuleNotFoundError:
        raise CentrodeError(how_to_get_blender(sys.version_info[:2])) from None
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
    note(cycle_of(mechanism).note)
    warn(misdrawn_words(mechanism))
    return source.stored()


def _scene(
    options: argparse.Namespace, definition: str, size: tuple[int, int], stream: TextIO
) -> Any:
    from ..addon.scene import rig, tags
    from ..addon.scene.fresh import fresh_scene

    scene = fresh_scene(definition, options.frames, size, options.fps)
    (root,) = tags.roots(scene)
    warn(empty_warnings(options, rig.mechanism_of(root).view, rig.empty_overlays(root)), stream)
    return scene


def build(options: argparse.Namespace) -> None:
    check_output(options.output, ".blend")
    check_size(options.size)
    definition = _definition(options)
    with quiet_blender() as stream:
        bpy = _require_blender()
        _scene(options, definition, options.size, stream)
        with replacing_checked(options.output) as draft:
            bpy.ops.wm.save_as_mainfile(filepath=str(draft), copy=True, compress=True)
    note(f"Wrote {options.output}")
    if bpy.app.version >= (5, 0):
        note(
            f"Blender {bpy.app.version_string} wrote it, so Blender 4.2 to 4.4 cannot open it. For "
            'those, build it with Python 3.11 after: pip install "bpy==4.2.*", or in that Blender '
            "with: blender --command centrode build ..."
        )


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
        from ..addon.rendering import devices, frames
        from ..addon.scene import rig, tags

        scene = _scene(options, definition, job.pixels, stream)
        if devices.has_card():
            scene.cycles.device = "GPU"
        moment = partial(rig.moment_at, tags.roots(scene)[0])
        written = frames.render(
            scene, job, f"{VERSION} {options.fps} {definition}", Console(stream), moment
        )
    if written:
        note(f"Wrote {options.output}")
