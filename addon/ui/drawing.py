"""The tool that clicks out links."""

from __future__ import annotations

import copy
from typing import Any

from ...kinematics_core.errors import CentrodeError, InputError
from ...kinematics_core.messages import message, message_in, template
from ...kinematics_core.planar.editing import parts
from ...kinematics_core.planar.editing.parts import Tables
from ...kinematics_core.planar.reading.definition import build_draft
from ..scene import following
from .adding import look_square_on
from .changes import posed_tables
from .sketching import SketchTool
from .toolbar import at_once_property, toolbar_tool


class CENTRODE_OT_draw(SketchTool):
    bl_idname = "centrode.draw"
    bl_label = template("Draw Links")
    bl_description = template(
        "Click from point to point to draw links. Clicks snap to the points that are there"
    )
    at_once: at_once_property()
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


CLASSES = (CENTRODE_OT_draw,)
TOOLS = (toolbar_tool(CENTRODE_OT_draw, "ops.armature.extrude_move"),)
