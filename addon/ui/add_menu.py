"""Add ▸ Mechanism: the examples by topic, and a new drawing."""

from __future__ import annotations

from functools import cache
from typing import Any

import bpy

from ...kinematics_core.errors import InputError
from ...kinematics_core.figures.box import Box
from ...kinematics_core.maths.units import METRES
from ...kinematics_core.messages import Message, message, message_in, template, unit_symbol
from ...kinematics_core.reading.names import unknown
from ...kinematics_core.reading.writing import dumps
from ...kinematics_core.sources import example_source, examples
from .adding import add_to_scene
from .common import Action
from .properties import (
    EnumProperty,
    StringProperty,
)
from .wording import labelled, worded

# Its topic comes first too.
_FIRST_EXAMPLE = "offset-slider-crank"
# The height of an empty sheet to draw on, in each unit.
_SHEET = {"mm": 400, "cm": 40, "m": 4, "in": 20, "ft": 10}
_UNITS = [(unit, unit_symbol(unit), "") for unit in METRES]


@cache
def topics() -> dict[str, dict[str, dict[str, Any]]]:
    found: dict[str, dict[str, dict[str, Any]]] = {}
    for name in sorted(examples(), key=lambda name: name != _FIRST_EXAMPLE):
        definition = example_source(name).definition()
        found.setdefault(definition["topic"], {})[name] = definition
    return found


def from_library(text: str) -> Message:
    """An example's name or description, which enter the catalogue from its file."""
    return message(text)


def _example_names(operator: Any, context: Any, typed: str) -> tuple[str, ...]:
    return examples()


class CENTRODE_OT_add_example(Action):
    bl_idname = "centrode.add_example"
    bl_label = template("Add Example")
    bl_description = template("Add a built-in mechanism to the scene, animated")
    example: StringProperty(
        name=template("Example"),
        description=template("The example's name"),
        default=_FIRST_EXAMPLE,
        search=_example_names,
    )

    @classmethod
    def description(cls, context: Any, properties: Any) -> str:
        known = (
            each
            for topic in topics().values()
            for name, each in topic.items()
            if name == properties.example
        )
        return next((worded(from_library(each["description"])) for each in known), "").removesuffix(
            "."
        )

    def act(self, context: Any) -> None:
        if self.example not in examples():
            raise InputError(unknown("example", self.example, examples()))
        add_to_scene(self, context, example_source(self.example).stored())


class CENTRODE_OT_new(Action):
    bl_idname = "centrode.new"
    bl_label = template("Draw New")
    bl_description = template("Start an empty mechanism, and draw its links in the viewport")
    unit: EnumProperty(
        name=message_in("unit", "Unit"),
        description=template("The unit of its lengths"),
        items=_UNITS,
    )

    def act(self, context: Any) -> None:
        half = complex(16 / 9, 1) * _SHEET[self.unit] / 2
        tables = {"format": 1, "name": worded(message("Mechanism")), "unit": self.unit}
        add_to_scene(self, context, dumps({**tables, "view": {"camera": "3d"}}), Box(-half, half))

    def invoke(self, context: Any, event: Any) -> Any:
        result = self.execute(context)
        operators: Any = bpy.ops
        if "FINISHED" in result and operators.centrode.draw.poll():
            operators.centrode.draw("INVOKE_DEFAULT")
        return result


def _topic_menu(number: int, topic: str) -> type:
    def draw(menu: Any, context: Any) -> None:
        for name, each in topics()[topic].items():
            menu.layout.operator(
                "centrode.add_example", **labelled(from_library(each["name"]))
            ).example = name

    return type(f"CENTRODE_MT_topic_{number}", (bpy.types.Menu,), {"bl_label": topic, "draw": draw})


_TOPIC_MENUS = [_topic_menu(number, topic) for number, topic in enumerate(topics())]


class CENTRODE_MT_add(bpy.types.Menu):
    bl_label = template("Mechanism")

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        layout.operator_context = "INVOKE_REGION_WIN"
        layout.operator("centrode.new", icon="GREASEPENCIL")
        layout.operator("centrode.open_file", **labelled(message("From File…")), icon="FILE_FOLDER")
        layout.separator()
        layout.operator("centrode.search_examples", **labelled(message("Search…")), icon="VIEWZOOM")
        for menu in _TOPIC_MENUS:
            layout.menu(menu.__name__)


def _add_menu(menu: Any, context: Any) -> None:
    menu.layout.menu(CENTRODE_MT_add.__name__, icon="CON_KINEMATIC")


CLASSES = (
    CENTRODE_OT_add_example,
    CENTRODE_OT_new,
    *_TOPIC_MENUS,
    CENTRODE_MT_add,
)
MENUS = ((bpy.types.VIEW3D_MT_add, _add_menu),)
