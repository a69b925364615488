"""While a field or a point is dragged, the changed mechanism's skeleton stands over the viewport in
place of the baked one. No Blender data changes until the drag ends."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import bpy

from ...kinematics_core import definitions
from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.figures.draft import standing
from ...kinematics_core.figures.preview.follower import Follower
from ...kinematics_core.figures.preview.instant import Instant
from ...kinematics_core.figures.preview.picture import Preview
from ...kinematics_core.planar.editing.parts import Tables
from ...kinematics_core.planar.reading.definition import build_draft
from ...kinematics_core.solved import AnyMotion, cycle_of, solver_of, sweep_of
from ..scene import rig
from ..scene.tags import members
from . import remarks
from .common import redraw
from .preview_painting import paint

# In seconds. Paths need the whole cycle, and only that shows whether a pose can be reached. It is
# solved in each step if it last took less than this, and else once the mouse has rested.
_STEP, _REST = 0.008, 0.12


@dataclass
class _Drag:
    root: str
    follower: Follower = field(default_factory=Follower)
    preview: Preview | None = None
    # Whether the latest values fail, so that the preview is from before them.
    is_behind: bool = False
    instant: Instant = field(default_factory=Instant)
    cycle_seconds: float = math.inf


_drags: list[_Drag] = []
_handlers: list[Any] = []


def show(context: Any, root: Any, tables: Tables, held: str = "", height: float = 0.0) -> bool:
    """Whether these tables assemble. With a `held` point, their sketch is the pose on screen."""
    _stop_waiting()
    instant = Instant() if held else instant_of(context.scene, root)
    if not _drags:
        _drags.append(_Drag(root.name))
        if not held and not rig.lacks(root):
            _drags[0].follower.from_start(rig.mechanism_of(root), instant)
    (drag,) = _drags
    keys, scales = tuple(members(root)), rig.arrow_scales(root)
    try:
        mechanism = definitions.read(tables, {})
        drag.instant = instant.carried(rig.draft_of(root), mechanism)
        look = partial(Preview, keys=keys, scales=scales, held=held, height=height)
        if drag.cycle_seconds < _STEP:
            drag.preview = _with_cycle(drag, mechanism, look)
        else:
            drag.preview = look(drag.follower.from_before(mechanism, drag.instant))
            bpy.app.timers.register(_on_rest, first_interval=_REST)
    except CentrodeError as error:
        if not (held and rig.lacks(root)):
            hold_back(context, error.message)
            return False
        drag.preview = Preview(standing(build_draft(tables)), held=held, height=height)
    drag.is_behind = False
    remarks.say_in_passing(context, "")
    redraw(context)
    return True


def hold_back(context: Any, reason: str) -> None:
    """The latest values fail, so the last pose that did not is left standing, faded."""
    _stop_waiting()
    for drag in _drags:
        drag.is_behind = True
    remarks.say_in_passing(context, reason)
    redraw(context)


def hide(context: Any) -> None:
    _drags.clear()
    _stop_waiting()
    remarks.say_in_passing(context, "")
    redraw(context)


def current() -> Preview | None:
    return _drags[0].preview if _drags else None


def instant_of(scene: Any, root: Any) -> Instant:
    """That of the baked mechanism, at the scene's frame."""
    if rig.lacks(root):
        return Instant()
    return Instant.of(rig.mechanism_of(root), rig.time_at(root, scene.frame_current_final))


def _with_cycle(drag: _Drag, mechanism: Any, look: Callable[[AnyMotion], Preview]) -> Preview:
    began = time.perf_counter()
    try:
        preview = look(drag.follower.from_start(mechanism, drag.instant))
        if preview.named("path"):
            return replace(preview, sweep=sweep_of(solver_of(mechanism), cycle_of(mechanism)))
        return preview
    finally:
        drag.cycle_seconds = time.perf_counter() - began


def _on_rest() -> None:
    (drag,) = _drags
    shown = drag.preview
    assert shown
    try:
        drag.preview = _with_cycle(
            drag, shown.motion.mechanism, lambda motion: replace(shown, motion=motion)
        )
    except CentrodeError as error:
        drag.is_behind = True
        remarks.say_in_passing(bpy.context, error.message)
    redraw(bpy.context)


def _stop_waiting() -> None:
    if bpy.app.timers.is_registered(_on_rest):
        bpy.app.timers.unregister(_on_rest)


def _draw() -> None:
    context: Any = bpy.context
    for drag in _drags:
        if drag.preview and (root := context.scene.objects.get(drag.root)):
            paint(context, root, drag.preview, drag.is_behind)


def register() -> None:
    if not bpy.app.background:
        # Before the gizmos and the notices are drawn.
        _handlers.append(bpy.types.SpaceView3D.draw_handler_add(_draw, (), "WINDOW", "POST_VIEW"))


def unregister() -> None:
    _drags.clear()
    _stop_waiting()
    while _handlers:
        bpy.types.SpaceView3D.draw_handler_remove(_handlers.pop(), "WINDOW")
