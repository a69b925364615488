"""While a field or a point is dragged, the changed mechanism's skeleton stands over the viewport in
place of the baked one. No Blender data changes until the drag ends."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import bpy

from ...kinematics_core import definitions
from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.figures.draft import standing
from ...kinematics_core.figures.preview.instant import Instant
from ...kinematics_core.figures.preview.picture import Preview
from ...kinematics_core.planar.editing.parts import Tables
from ...kinematics_core.planar.reading.definition import build_draft
from ...kinematics_core.solved import cycle_of, solver_of, sweep_of
from ..scene import rig
from ..scene.tags import members
from . import remarks
from .common import redraw
from .preview_painting import paint

# In seconds. Paths need the whole cycle: they follow at once if that fits into a step, and else
# when the mouse has rested.
_STEP, _REST = 0.011, 0.12


@dataclass
class _Shown:
    root: str
    preview: Preview
    # Whether the latest values fail, so that this is the pose from before them.
    is_behind: bool = False
    sweep_seconds: float = 0.0


_shown: list[_Shown] = []
_handlers: list[Any] = []


def show(context: Any, root: Any, tables: Tables, held: str = "", height: float = 0.0) -> bool:
    """Whether these tables assemble. With a `held` point, their sketch is the pose on screen."""
    began = time.perf_counter()
    try:
        preview = _solved(context.scene, root, tables, held)
    except CentrodeError as error:
        hold_back(context, error.message)
        return False
    sweep_seconds = _shown[0].sweep_seconds if _shown else 0.0
    _shown[:] = [
        _Shown(root.name, replace(preview, held=held, height=height), sweep_seconds=sweep_seconds)
    ]
    remarks.say_in_passing(context, "")
    _stop_waiting()
    if preview.named("path"):
        if time.perf_counter() - began + sweep_seconds < _STEP:
            _add_paths()
        else:
            bpy.app.timers.register(_add_paths, first_interval=_REST)
    redraw(context)
    return True


def hold_back(context: Any, reason: str) -> None:
    """The latest values fail, so the last pose that did not is left standing, faded."""
    for shown in _shown:
        shown.is_behind = True
    remarks.say_in_passing(context, reason)
    redraw(context)


def hide(context: Any) -> None:
    _shown.clear()
    _stop_waiting()
    remarks.say_in_passing(context, "")
    redraw(context)


def current() -> Preview | None:
    return _shown[0].preview if _shown else None


def instant_of(scene: Any, root: Any) -> Instant:
    """That of the baked mechanism, at the scene's frame."""
    if rig.lacks(root):
        return Instant()
    return Instant.of(rig.mechanism_of(root), rig.time_at(root, scene.frame_current_final))


def _solved(scene: Any, root: Any, tables: Tables, held: str) -> Preview:
    try:
        mechanism = definitions.read(tables, {})
        instant = Instant() if held else instant_of(scene, root)
        motion = instant.carried(rig.draft_of(root), mechanism).motion(mechanism)
    except CentrodeError:
        if not (held and rig.lacks(root)):
            raise
        return Preview(standing(build_draft(tables)))
    return Preview(motion, tuple(members(root)), rig.arrow_scales(root))


def _add_paths() -> None:
    began, shown = time.perf_counter(), _shown[0]
    mechanism = shown.preview.motion.mechanism
    # The bake will say why there is no cycle.
    with suppress(CentrodeError):
        sweep = sweep_of(solver_of(mechanism), cycle_of(mechanism))
        shown.preview = replace(shown.preview, sweep=sweep)
    shown.sweep_seconds = time.perf_counter() - began
    redraw(bpy.context)


def _stop_waiting() -> None:
    if bpy.app.timers.is_registered(_add_paths):
        bpy.app.timers.unregister(_add_paths)


def _draw() -> None:
    context: Any = bpy.context
    for shown in _shown:
        if root := context.scene.objects.get(shown.root):
            paint(context, root, shown.preview, shown.is_behind)


def register() -> None:
    if not bpy.app.background:
        # Before the gizmos and the notices are drawn.
        _handlers.append(bpy.types.SpaceView3D.draw_handler_add(_draw, (), "WINDOW", "POST_VIEW"))


def unregister() -> None:
    _shown.clear()
    _stop_waiting()
    while _handlers:
        bpy.types.SpaceView3D.draw_handler_remove(_handlers.pop(), "WINDOW")
