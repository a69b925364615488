"""Shift+D and Alt+D on a link or pin copy its whole mechanism, as they do on the root."""

from __future__ import annotations

from typing import Any

import bpy

from ....kinematics_core.messages import template
from ...scene.tags import root_of
from ..keymaps import OBJECT_MODE, Key
from ..turning.picking import is_part


class CENTRODE_OT_take_whole(bpy.types.Operator):
    """It only changes the selection, and passes the key on to Blender's own command."""

    bl_idname = "centrode.take_whole"
    bl_label = template("Duplicate Whole Mechanism")
    bl_description = template(
        "Duplicate the mechanism of the selected part, and not the part alone"
    )
    # A step of its own, from which Adjust Last Operation starts again.
    bl_options = {"INTERNAL", "UNDO"}

    def invoke(self, context: Any, event: Any) -> Any:
        objects, result = context.view_layer.objects, {"PASS_THROUGH"}
        for part in filter(is_part, context.selected_objects):
            root = root_of(part)
            if root.visible_get() and not root.hide_select:
                result.add("FINISHED")
                root.select_set(True)
                part.select_set(False)
                if objects.active == part:
                    objects.active = root
        return result


CLASSES = (CENTRODE_OT_take_whole,)
KEYS = tuple(
    Key(OBJECT_MODE, CENTRODE_OT_take_whole.bl_idname, {"type": "D", "value": "PRESS", held: True})
    for held in ("shift", "alt")
)
