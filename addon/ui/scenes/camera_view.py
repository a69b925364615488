"""The way back to the designed view, and keeping a flat drawing from being tilted out of it."""

from __future__ import annotations

from typing import Any

import bpy

from ....kinematics_core.messages import message, template
from ...scene import following, viewer
from ...scene.fresh import frame_in
from ..common import redraw
from ..keymaps import VIEWPORT, Key
from ..wording import report
from .orbiting import is_through_camera, leader

# The cosine of a quarter of a degree.
_SQUARE_ON = 0.99999


class CENTRODE_OT_reset_view(bpy.types.Operator):
    bl_idname = "centrode.reset_view"
    bl_label = template("Camera View")
    bl_description = template("Go back to the whole picture, as F12 and Render Video show it")

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(context.area and context.area.type == "VIEW_3D" and leader(context.scene))

    def execute(self, context: Any) -> Any:
        viewer.remove_all()
        frame_in(context.area, context.scene, leader(context.scene))
        redraw(context)
        return {"FINISHED"}


class CENTRODE_OT_slide_drawing(bpy.types.Operator):
    bl_idname = "centrode.slide_drawing"
    bl_label = template("Slide Drawing")
    bl_description = template("Move a flat drawing in the viewport, where an orbit would tilt it")
    bl_options = {"INTERNAL"}

    @classmethod
    def poll(cls, context: Any) -> bool:
        if not CENTRODE_OT_reset_view.poll(context) or not context.region_data:
            return False
        root, view = leader(context.scene), context.region_data
        facing = view.view_matrix.row[2].xyz.dot(root.matrix_world.col[2].xyz.normalized())
        return facing > _SQUARE_ON and not following.needs_camera(root)

    def invoke(self, context: Any, event: Any) -> Any:
        said = message("A flat drawing stays square to the view; in 3D it can be orbited")
        report(self, "INFO", said)
        bpy.ops.view3d.move("INVOKE_DEFAULT")
        return {"FINISHED"}


def _header_button(menu: Any, context: Any) -> None:
    if CENTRODE_OT_reset_view.poll(context):
        row = menu.layout.row()
        row.emboss = "NORMAL"
        is_away = not is_through_camera(context.area)
        row.operator(CENTRODE_OT_reset_view.bl_idname, icon="VIEW_CAMERA", depress=is_away)


CLASSES = (CENTRODE_OT_reset_view, CENTRODE_OT_slide_drawing)
MENUS = ((bpy.types.VIEW3D_MT_editor_menus, _header_button),)
KEYS = tuple(
    Key(VIEWPORT, CENTRODE_OT_slide_drawing.bl_idname, {"type": key, "value": value})
    for key, value in (("MIDDLEMOUSE", "PRESS"), ("TRACKPADPAN", "ANY"))
)
