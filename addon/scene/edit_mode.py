"""Edit Mode and Sculpt Mode work on a copy of a mesh, which would replace what a rebuild wrote."""

from __future__ import annotations

from typing import Any

import bpy

from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.messages import message
from .tags import TAG, tag_of


def leave(parts: list[Any]) -> None:
    """Bring the parts back to Object Mode. What was done to a generated mesh there is dropped."""
    busy = [obj for obj in parts if obj.mode != "OBJECT"]
    for obj in busy:
        # Several leave Edit Mode together.
        if obj.mode != "OBJECT":
            _leave(obj)
    for obj in busy:
        if tag_of(obj.data):
            # It no longer is what its tag says, so the next build fills it anew.
            obj.data[TAG] = "mesh"


def _leave(obj: Any) -> None:
    context: Any = bpy.context
    mode_set: Any = bpy.ops.object.mode_set
    for scene in sorted(obj.users_scene, key=lambda scene: scene != context.scene):
        for layer in scene.view_layers:
            active = layer.objects.active
            if obj.mode != "OBJECT" and active and active.mode == obj.mode:
                given = dict.fromkeys(("active_object", "object"), active)
                given["edit_object"] = active if active.mode == "EDIT" else None
                with context.temp_override(scene=scene, view_layer=layer, **given):
                    if mode_set.poll():
                        mode_set(mode="OBJECT")
    if obj.mode == "EDIT":
        raise CentrodeError(message("take '{name}' out of Edit Mode first", name=obj.name))
