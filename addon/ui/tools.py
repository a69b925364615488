"""The viewport tools: click out links, and drag points."""

from __future__ import annotations

import copy
from typing import Any

import bpy

from ...kinematics_core.errors import CentrodeError, InputError
from ...kinematics_core.messages import message, message_in, template
from ...kinematics_core.planar.editing import parts
from ...kinematics_core.planar.editing.parts import Tables
from ...kinematics_core.planar.editing.posing import move_point
from ...kinematics_core.planar.reading.definition import build_draft
from ..scene import camera, following, rig
from ..scene.tags import members
from .adding import look_square_on
from .changes import posed_tables, refuse
from .common import activate
from .properties import (
    BoolProperty,
)
from .sketching import SketchTool


def _at_once() -> Any:
    return BoolProperty(
        name=template("At Once"),
        description=template("Start with the click that called the tool"),
        options={"HIDDEN", "SKIP_SAVE"},
    )


class CENTRODE_OT_draw(SketchTool):
    bl_idname = "centrode.draw"
    bl_label = template("Draw Links")
    bl_description = template(
        "Click from point to point to draw links. Clicks snap to the points that are there"
    )
    at_once: _at_once()
    draws_flat = True
    hints = (
        ("MOUSE_LMB", message("Next Link")),
        ("EVENT_SHIFT MOUSE_LMB", message("Same Link")),
        ("MOUSE_RMB", message("End Chain")),
        ("EVENT_G", message_in("action", "Ground")),
        ("EVENT_S", message("Slider")),
        ("EVENT_D", message_in("action", "Drive")),
        ("EVENT_CTRL EVENT_Z", message_in("undo", "Back")),
        ("EVENT_RETURN", message("Finish")),
    )

    def begin(self, context: Any, event: Any) -> Any:
        self.history: list[tuple[Tables, str, str]] = []
        self.link = ""
        root = self.root(context)
        self.tables, was_in_space = posed_tables(context.scene, root), following.needs_camera(root)
        if self.tables != self.original or was_in_space:
            self.apply(context, self.tables, may_stand=True)
        if was_in_space:
            # A first click means what it hit before the picture changed.
            look_square_on(context, root)
        else:
            self.track(context, event)
        if self.at_once:
            self._edit(context, lambda tables: self._click(tables, False))

    def places(self, context: Any) -> dict[str, complex]:
        if following.needs_camera(self.root(context)):
            return super().places(context)
        return dict(build_draft(self.tables).sketch)

    def handle(self, context: Any, event: Any) -> Any:
        if event.value != "PRESS":
            return None
        key = event.type
        if key == "LEFTMOUSE" and self.in_viewport(context, event):
            self._edit(context, lambda tables: self._click(tables, event.shift))
        elif key in ("G", "S", "D"):
            self._edit(context, lambda tables: self._add_part(tables, key))
        elif key == "BACK_SPACE" or (key == "Z" and (event.ctrl or event.oskey)):
            if self.history:
                tables, self.anchor, self.link = self.history.pop()
                self.apply(context, tables, may_stand=True)
        elif key in ("RIGHTMOUSE", "ESC") and self.anchor:
            self.anchor = self.link = ""
        elif key in ("LEFTMOUSE", "RIGHTMOUSE", "ESC", "RET", "NUMPAD_ENTER", "SPACE"):
            self.apply(
                context, self.tables if self.history else self.original, may_stand=True, last=True
            )
            return {"FINISHED"}
        self.track(context, event)
        return None

    def _edit(self, context: Any, edit: Any) -> None:
        before, tables = (self.tables, self.anchor, self.link), copy.deepcopy(self.tables)
        try:
            edit(tables)
            self.apply(context, tables, may_stand=True)
        except CentrodeError:
            _, self.anchor, self.link = before
            raise
        self.history.append(before)

    def _click(self, tables: Tables, same_link: bool) -> None:
        if self.pointer is None:
            raise InputError(message("turn the view toward the mechanism's plane first"))
        point = self.hovered or parts.add_point(tables, self.pointer)
        if point == self.anchor:
            self.anchor = self.link = ""
            return
        if same_link and self.link:
            parts.attach(tables, point, self.link)
        elif self.anchor:
            self.link = parts.add_link(tables, [self.anchor, point])
        self.anchor = point

    def _add_part(self, tables: Tables, key: str) -> None:
        """At the point under the pointer, or else the last one placed."""
        point = self.hovered or self.anchor
        if not point:
            raise InputError(message("hold the pointer over a point first"))
        if key == "G":
            parts.toggle_ground(tables, point)
        elif key == "S":
            parts.add_slider(tables, point)
        else:
            links = [
                n
                for n, table in tables.get("links", {}).items()
                if n != "ground" and point in table["points"]
            ]
            if not links:
                raise InputError(message("{point} is on no link that could be driven", point=point))
            blocks = [table["link"] for table in tables.get("slider", []) if table["link"] in links]
            parts.toggle_drive(tables, (blocks or links)[0])


class CENTRODE_OT_drag(SketchTool):
    bl_idname = "centrode.drag"
    bl_label = template("Drag Point")
    bl_description = template(
        "Drag a point. Its links stretch to follow, and the motion is worked out as you go"
    )
    at_once: _at_once()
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


def _toolbar_tool(operator: Any, icon: str) -> type:
    click = {"type": "LEFTMOUSE", "value": "PRESS"}
    settings = {
        "bl_space_type": "VIEW_3D",
        "bl_context_mode": "OBJECT",
        "bl_idname": f"{operator.bl_idname}_tool",
        "bl_label": operator.bl_label,
        "bl_description": operator.bl_description,
        "bl_icon": icon,
        "bl_widget": None,
        "bl_keymap": ((operator.bl_idname, click, {"properties": [("at_once", True)]}),),
    }
    return type(f"{operator.__name__}_tool", (bpy.types.WorkSpaceTool,), settings)


CLASSES = (CENTRODE_OT_draw, CENTRODE_OT_drag)
TOOLS = (
    _toolbar_tool(CENTRODE_OT_draw, "ops.armature.extrude_move"),
    _toolbar_tool(CENTRODE_OT_drag, "ops.generic.cursor"),
)
