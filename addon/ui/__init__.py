"""The sidebar, the menus and the operators."""

from __future__ import annotations

from types import ModuleType

import bpy

from ..scene import glyphs
from . import dimensions, files, gallery, inspect, mechanism, output, overlays, parts, tools

# Each has `CLASSES`, and may have `register` and `unregister` for what else it hooks into.
_MODULES: tuple[ModuleType, ...] = (
    gallery,
    files,
    mechanism,
    parts,
    tools,
    dimensions,
    overlays,
    inspect,
    output,
)


def register() -> None:
    for module in _MODULES:
        for each in module.CLASSES:
            bpy.utils.register_class(each)
        if hasattr(module, "register"):
            module.register()
    if not bpy.app.background:
        bpy.app.timers.register(glyphs.prepare, first_interval=1.0)


def unregister() -> None:
    if bpy.app.timers.is_registered(glyphs.prepare):
        bpy.app.timers.unregister(glyphs.prepare)
    for module in reversed(_MODULES):
        if hasattr(module, "unregister"):
            module.unregister()
        for each in reversed(module.CLASSES):
            bpy.utils.unregister_class(each)
