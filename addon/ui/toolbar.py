"""A modal operator as a tool in the viewport's toolbar."""

from __future__ import annotations

from typing import Any

import bpy

from ...kinematics_core.messages import template
from .properties import (
    BoolProperty,
)


def at_once_property() -> Any:
    return BoolProperty(
        name=template("At Once"),
        description=template("Start with the click that called the tool"),
        options={"HIDDEN", "SKIP_SAVE"},
    )


def toolbar_tool(operator: Any, icon: str) -> type:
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
