"""The tool that changes a mechanism's shape by dragging a point."""

from __future__ import annotations

import copy
from typing import Any

from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.messages import message, template
from ...kinematics_core.planar.editing.posing import move_point
from ..scene import camera, rig
from ..scene.tags import members
from .changes import posed_tables
from .common import activate
from .remarks import refuse
from .sketching import SketchTool
from .toolbar import at_once_property, toolbar_tool


class CENTRODE_OT_drag(SketchTool):
    bl_idname = "centrode.drag"
    bl_label = template("Drag Point")
    bl_description = template(
        "Drag a point. Its links stretch to follow, and the motion is worked out as you go"
    )
    at_once: at_once_property()
    hints = (("MOUSE_LMB_DRAG", message("Drag a Point")), ("EVENT_ESC", message("Cancel")))

    def begin(self, context: Any, event: Any) -> Any:
        if self.at_once:
            return self._grab(context) if self.hovered else {"CANCELLED", "PASS_THROUGH"}
        return None

    def _grab(self, context: Any) -> None:
        root = self.root(context)
        self.held, self.frame, self.last = self.hovered, context.scene.frame_current, self.free
        # Going to the first frame must not take a moving camera, and the point, from the pointer.
        if "camera" in members(root):
            camera.hold(members(root)["camera"])
        self.posed, self.stood = posed_tables(context.scene, root), bool(rig.lacks(root))
        self.apply(context, self.posed, self.stood)
        activate(context, members(root)[f"point:{self.held}"])

    def handle(self, context: Any, event: Any) -> Any:
        held = self.held
        if event.type in ("ESC", "RIGHTMOUSE") and event.value == "PRESS":
            if held:
                self.apply(context, self.original, self.stood, last=True)
                context.scene.frame_set(self.frame)
            return {"CANCELLED"}
        if event.type == "LEFTMOUSE" and not held and event.value == "PRESS":
            return (
                self._grab(context)
                if self.hovered and self.in_viewport(context, event)
                else {"CANCELLED"}
            )
        if held and event.type in ("MOUSEMOVE", "LEFTMOUSE") and self.pointer is not None:
            self._follow(context)
        if held and event.type == "LEFTMOUSE" and event.value == "RELEASE":
            self.apply(context, self.tables, self.stood, last=True)
            return {"FINISHED"}
        return None

    def _follow(self, context: Any) -> None:
        self.hovered, self.pointer = "", self.free
        if self.free == self.last:
            return
        self.last, tables = self.free, copy.deepcopy(self.posed)
        try:
            move_point(tables, self.held, self.free)
            self.apply(context, tables, self.stood)
        except CentrodeError as error:
            refuse(context, self.root(context), error.message)


CLASSES = (CENTRODE_OT_drag,)
TOOLS = (toolbar_tool(CENTRODE_OT_drag, "ops.generic.cursor"),)
