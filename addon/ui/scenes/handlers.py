"""The handlers that notice Blender's own commands, and keep each of them one step to undo.

Blender records a command for undo before any handler hears of it. What `upkeep` then does is
recorded as a second step, and undo and redo pass over the half-done state between the two.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import bpy
import numpy as np

from ....kinematics_core.errors import CentrodeError
from ....kinematics_core.messages import message
from ...scene import inventory, screening, upkeep, viewer
from ...scene.inventory import records, uid
from ..common import redraw
from ..messages import remarks
from ..wording import worded
from . import own_scenes

# In seconds: between looks at a move that is under way, and for a dragged setting to come to rest.
_POLL, _REST = 0.05, 0.3
_FINISHED = "centrode_finished"


class _Seen:
    """At the last look."""

    has_started = False
    objects = b""
    settings: tuple[Any, ...] = ()
    count = 0
    places: dict[int, Any] = {}
    half_done: set[int] = set()


def _objects() -> bytes:
    everything: Any = bpy.data.objects
    numbers = np.empty(len(everything), np.int32)
    everything.foreach_get("session_uid", numbers)
    return numbers.tobytes()


def _settings() -> tuple[Any, ...]:
    return tuple((uid(scene), screening.screening_of(scene)) for scene in bpy.data.scenes)


def _remember() -> None:
    _Seen.objects, _Seen.settings, _Seen.count = _objects(), _settings(), len(bpy.data.objects)
    _Seen.places = {}


def _is_rearranged(graph: Any) -> bool:
    """Whether an object has come or gone, or one of a mechanism has a new name, parent or home."""
    if _objects() != _Seen.objects or graph.id_type_updated("COLLECTION"):
        return True
    everything: Any = bpy.data.objects
    parents: dict[int, int] = {}
    for number, record in records.items():
        if uid(everything.get((record.name, None))) != number:
            return True
        parents |= record.parts | record.attached
    for update in graph.updates if records else ():
        if isinstance(update.id, bpy.types.Object):
            obj: Any = update.id.original
            parent = uid(obj.parent)
            is_newly_attached = parent in parents or parent in records
            if parents.get(uid(obj), 0 if is_newly_attached else parent) != parent:
                return True
    return False


def _state() -> int:
    """Tells a half-done state from any that is whole."""
    everything: Any = bpy.data.objects
    objects = frozenset(
        (uid(obj), uid(obj.parent), obj.users > 0, str(obj.get("centrode")))
        for obj in everything
        if not viewer.is_viewer(obj)
    )
    roots = frozenset(
        (root.name, root.get("centrode_definition"), screening.baked_for(root))
        for root in inventory.local_roots()
    )
    finished = sum(scene.get(_FINISHED, 0) for scene in bpy.data.scenes)
    return hash((objects, roots, _settings(), finished))


def _may_act() -> bool:
    return not inventory.is_at_work() and not bpy.app.is_job_running("RENDER")


def _is_mid_command() -> bool:
    """Such as a move. It holds on to its objects, and records itself for undo when it ends."""
    manager: Any = bpy.context.window_manager
    running = (each for window in manager.windows for each in window.modal_operators)
    return any(each and "UNDO" in each.bl_options for each in running)


def _report(outcome: upkeep.Outcome) -> None:
    context: Any = bpy.context
    for root, text in outcome.warnings:
        remarks.warn(context, root, text)
    # The notices are those of the active mechanism.
    if outcome.incomplete and not bpy.app.background and not context.view_layer.objects.active:
        context.view_layer.update()
        if outcome.incomplete[0] in context.view_layer.objects.values():
            context.view_layer.objects.active = outcome.incomplete[0]
    redraw(context)


def _finish(spares_unlinked: bool = False) -> bool:
    outcome = upkeep.finish(_Seen.places, spares_unlinked)
    with inventory.at_work():
        for scene in outcome.vacated:
            own_scenes.pass_on(scene, scene.camera is None)
    _remember()
    _report(outcome)
    return outcome.has_changed


def _finish_as_a_step() -> float | None:
    if not _may_act():
        return _REST
    if _is_mid_command():
        if _objects() != _Seen.objects:
            _report(upkeep.finish_copies())
            _Seen.objects = _objects()
        return _POLL
    before = _state()
    push: Any = bpy.ops.ed.undo_push
    if _finish() and push.poll():
        if before == _state():
            # Nothing else tells the two apart.
            scene = next(each for each in bpy.data.scenes if not each.library)
            scene[_FINISHED] = scene.get(_FINISHED, 0) + 1
        _Seen.half_done.add(before)
        push(message=worded(message("Update Mechanism")))
    return None


def _soon(work: Callable[[], float | None], seconds: float = 0.0) -> None:
    if bpy.app.timers.is_registered(work):
        bpy.app.timers.unregister(work)
    bpy.app.timers.register(work, first_interval=seconds)


def _before_update(*_: Any) -> None:
    """Until the update, objects still are where they were before a deletion."""
    if not _Seen.has_started:
        _start()
    elif records:
        count, _Seen.count = _Seen.count, len(bpy.data.objects)
        if _Seen.count < count:
            _Seen.places = upkeep.placements()


def _after_update(scene: Any, graph: Any) -> None:
    if graph.mode != "VIEWPORT" or inventory.is_at_work():
        return
    is_rearranged = _is_rearranged(graph)
    if is_rearranged or (records and _settings() != _Seen.settings):
        if bpy.app.background:
            # No timers run there, and no command is under way.
            _finish(spares_unlinked=True)
        else:
            _soon(_finish_as_a_step, 0.0 if is_rearranged else _REST)


def _before_saving(*_: Any) -> None:
    if _may_act() and not _is_mid_command():
        _before_update()
        _finish()


def _start() -> None:
    _Seen.has_started = True
    inventory.take()
    _remember()


def _after_loading(*_: Any) -> None:
    _Seen.half_done.clear()
    _start()
    # Its frame rate may have been changed where the add-on was not installed.
    for root in inventory.local_roots():
        with suppress(CentrodeError):
            upkeep.refit(root, screening.baked_for(root))


def _undo_again() -> None:
    _step_on(bpy.ops.ed.undo)


def _redo_again() -> None:
    _step_on(bpy.ops.ed.redo)


def _step_on(operator: Any) -> None:
    context: Any = bpy.context
    window = context.window or context.window_manager.windows[0]
    with context.temp_override(window=window, screen=window.screen):
        if _state() in _Seen.half_done and operator.poll():
            operator()


def _after_undo(*_: Any) -> None:
    _start()
    if _Seen.half_done:
        _soon(_undo_again)


def _after_redo(*_: Any) -> None:
    _start()
    if _Seen.half_done:
        _soon(_redo_again)


_HANDLERS: dict[str, Any] = {
    "depsgraph_update_pre": _before_update,
    "depsgraph_update_post": _after_update,
    "save_pre": _before_saving,
    "load_post": _after_loading,
    "undo_post": _after_undo,
    "redo_post": _after_redo,
}


def register() -> None:
    for name, handler in _HANDLERS.items():
        getattr(bpy.app.handlers, name).append(bpy.app.handlers.persistent(handler))
    # Blender hides its data from an add-on that is being enabled.
    _Seen.has_started = False
    if hasattr(bpy.data, "objects"):
        _start()
    else:
        _soon(_start)


def unregister() -> None:
    for name, handler in _HANDLERS.items():
        getattr(bpy.app.handlers, name).remove(handler)
    for work in (_start, _finish_as_a_step, _undo_again, _redo_again):
        if bpy.app.timers.is_registered(work):
            bpy.app.timers.unregister(work)
    records.clear()
    _Seen.half_done.clear()
