"""The sidebar, the menus, the tools and the operators."""

from __future__ import annotations

from typing import Any

import bpy

from .. import compat
from ..scene import glyphs
from . import keymaps
from .dragging import field_drags, preview
from .drawing import link_tool, picture_tool, shape_tool, tracing, units
from .messages import card, mending, remarks
from .presenting import full_screen
from .scenes import camera_view, copying, handlers, orbiting, own_scenes, viewports
from .sidebar import (
    add_menu,
    camera,
    dimensions,
    files,
    gallery,
    head,
    inspect,
    mechanism,
    modes,
    output,
    overlays,
    parts,
    positions,
    running_render,
    styling,
    view_settings,
)
from .turning import hand_tool
from .wording import context_of

# In the order of their panels. One with handlers has its own `register` and `unregister`.
_MODULES = (
    head,
    viewports,
    orbiting,
    camera_view,
    own_scenes,
    add_menu,
    gallery,
    files,
    mechanism,
    parts,
    hand_tool,
    link_tool,
    tracing,
    picture_tool,
    units,
    shape_tool,
    modes,
    dimensions,
    styling,
    view_settings,
    overlays,
    positions,
    inspect,
    camera,
    output,
    field_drags,
    preview,
    remarks,
    card,
    handlers,
    copying,
    mending,
    running_render,
    full_screen,
)


def _all(kind: str) -> list[Any]:
    """What the modules list as their CLASSES, POINTERS (type, name, group), MENUS, TOOLS or
    KEYS."""
    # Without a window there is no toolbar, and no key map for one.
    if kind in ("TOOLS", "KEYS") and bpy.app.background:
        return []
    return [each for module in _MODULES for each in getattr(module, kind, ())]


def register() -> None:
    compat.ensure_clean_exit()
    for each in _all("CLASSES"):
        if hasattr(each, "bl_label"):
            each.bl_translation_context = context_of(each.bl_label)
        bpy.utils.register_class(each)
    for owner, name, group in _all("POINTERS"):
        setattr(owner, name, bpy.props.PointerProperty(type=group))
    for menu, entry in _all("MENUS"):
        menu.append(entry)
    for number, tool in enumerate(_all("TOOLS")):
        bpy.utils.register_tool(tool, separator=not number)
    keymaps.bind(_all("KEYS"))
    for module in _MODULES:
        getattr(module, "register", lambda: None)()
    if not bpy.app.background:
        bpy.app.timers.register(glyphs.prepare, first_interval=1.0)


def unregister() -> None:
    if bpy.app.timers.is_registered(glyphs.prepare):
        bpy.app.timers.unregister(glyphs.prepare)
    for module in reversed(_MODULES):
        getattr(module, "unregister", lambda: None)()
    keymaps.unbind()
    for tool in _all("TOOLS"):
        bpy.utils.unregister_tool(tool)
    for menu, entry in _all("MENUS"):
        menu.remove(entry)
    for owner, name, _ in _all("POINTERS"):
        delattr(owner, name)
    for each in reversed(_all("CLASSES")):
        bpy.utils.unregister_class(each)
