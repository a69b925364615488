"""An undo between a flat draft and a machine changes the scene's light, but not the viewport's."""

from __future__ import annotations

from typing import Any

import bpy

from ...scene import lighting, scene_setup
from ...scene.tags import tag_of
from ..scenes import viewports

# By the key of each scene that is set up: whether it was lit for a machine before the step.
_was_lit: dict[str, bool] = {}


def _lit() -> dict[str, bool]:
    scenes: Any = bpy.data.scenes
    ours = (scene for scene in scenes if scene_setup.key_of(scene) and tag_of(scene.world))
    return {scene_setup.key_of(scene): lighting.is_studio(scene.world) for scene in ours}


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _before(*_: Any) -> None:
    _was_lit.clear()
    _was_lit.update(_lit())


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _after(*_: Any) -> None:
    now = _lit()
    for window, area in viewports.shown():
        key, space = scene_setup.key_of(window.scene), area.spaces.active
        has_changed = key in now and _was_lit.get(key, now[key]) != now[key]
        if has_changed and not viewports.is_behind(space, window.scene):
            scene_setup.follow_light(space.shading, now[key])


_HANDLERS = {"undo_pre": _before, "redo_pre": _before, "undo_post": _after, "redo_post": _after}


def register() -> None:
    for name, handler in _HANDLERS.items():
        getattr(bpy.app.handlers, name).append(handler)


def unregister() -> None:
    for name, handler in _HANDLERS.items():
        getattr(bpy.app.handlers, name).remove(handler)
