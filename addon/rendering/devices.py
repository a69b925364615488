"""The graphics cards that the user has given to Cycles, which are preferences and not part of a
scene."""

from __future__ import annotations

import contextlib
from typing import Any

import bpy


def _preferences() -> Any:
    preferences: Any = bpy.context.preferences
    addon = preferences.addons.get("cycles")
    return addon and addon.preferences


def chosen() -> dict[str, Any]:
    cycles = _preferences()
    if not cycles:
        return {"kind": "NONE", "used": {}}
    return {"kind": cycles.compute_device_type, "used": {d.id: d.use for d in cycles.devices}}


def choose(choice: dict[str, Any]) -> None:
    """Take over what `chosen` gave in another Blender."""
    if choice["kind"] not in ("", "NONE"):
        cycles = _preferences()
        # A Blender without that kind of device refuses its name.
        with contextlib.suppress(TypeError):
            cycles.compute_device_type = choice["kind"]
        cycles.refresh_devices()
        for device in cycles.devices:
            device.use = choice["used"].get(device.id, device.use)


def has_card() -> bool:
    cycles = _preferences()
    return bool(cycles and cycles.has_active_device())
