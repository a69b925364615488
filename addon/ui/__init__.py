"""The sidebar, the menus and the operators."""

from __future__ import annotations

from types import ModuleType

import bpy

from . import output, overlays, settings, start, structure, values

# Each has `CLASSES`, and may have `register` and `unregister` for what else it hooks into.
_MODULES: tuple[ModuleType, ...] = (settings, start, overlays, values, structure, output)


def register() -> None:
    for module in _MODULES:
        for each in module.CLASSES:
            bpy.utils.register_class(each)
        if hasattr(module, "register"):
            module.register()


def unregister() -> None:
    for module in reversed(_MODULES):
        if hasattr(module, "unregister"):
            module.unregister()
        for each in reversed(module.CLASSES):
            bpy.utils.unregister_class(each)
