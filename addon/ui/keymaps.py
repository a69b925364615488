"""The add-on's entries in Blender's key maps."""

from __future__ import annotations

from typing import Any, NamedTuple

import bpy

OBJECT_MODE, VIEWPORT = "Object Mode", "3D View"
# Those of Blender's tools that take a drag before Object Mode is asked.
_SELECTING = ("Tweak", "Select Box", "Select Lasso")
_TOOLS = (*_SELECTING, "Move", "Rotate", "Scale", "Transform")
DRAGGING_TOOLS = tuple(
    f"{VIEWPORT} Tool: {name}" for name in (*_TOOLS, *(f"{n} (fallback)" for n in _SELECTING))
)


class Key(NamedTuple):
    """A module lists these as its KEYS."""

    keymap: str
    operator: str
    event: dict[str, Any]
    properties: tuple[tuple[str, Any], ...] = ()


_bound: list[tuple[Any, Any]] = []


def bind(keys: list[Key]) -> None:
    manager: Any = bpy.context.window_manager
    for key in keys:
        space = "VIEW_3D" if key.keymap.startswith(VIEWPORT) else "EMPTY"
        keymap = manager.keyconfigs.addon.keymaps.new(name=key.keymap, space_type=space)
        item = keymap.keymap_items.new(key.operator, **key.event)
        for name, value in key.properties:
            setattr(item.properties, name, value)
        _bound.append((keymap, item))


def unbind() -> None:
    while _bound:
        keymap, item = _bound.pop()
        keymap.keymap_items.remove(item)
