"""The sidebar, the menus, the tools and the operators."""

from __future__ import annotations

from typing import Any

import bpy

from .. import compat
from ..scene import glyphs
from . import (
    add_menu,
    camera,
    camera_view,
    card,
    copying,
    dimensions,
    drawing,
    field_drags,
    files,
    gallery,
    habits,
    head,
    inspect,
    keymaps,
    mechanism,
    mending,
    modes,
    orbiting,
    output,
    overlays,
    parts,
    picture_tool,
    positions,
    presenting,
    preview,
    remarks,
    reshaping,
    running_render,
    scenes,
    styling,
    tracing,
    turning,
    units,
    view_settings,
    viewports,
)
from .wording import context_of

# In the order of their panels. One with handlers has its own `register` and `unregister`.
_MODULES = (
    head,
    viewports,
    orbiting,
    camera_view,
    scenes,
    add_menu,
    gallery,
    files,
    mechanism,
    parts,
    turning,
    drawing,
    tracing,
    picture_tool,
    units,
    reshaping,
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
    habits,
    copying,
    mending,
    running_render,
    presenting,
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
