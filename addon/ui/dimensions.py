"""Parameters, lengths and speeds as fields.

The definition is the only store. The n-th field reads and writes the
definition's n-th dimension, so there is no copy to fall out of step on undo, append or load.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from functools import lru_cache, partial
from typing import Any

import bpy

from ...kinematics_core.definitions import AnyMechanism
from ...kinematics_core.dimensions import (
    SECTIONS,
    Dimension,
    dimensions,
    set_dimension,
)
from ...kinematics_core.errors import CentrodeError, InputError, Place
from ...kinematics_core.maths.units import unit_named
from ...kinematics_core.messages import message, template
from ...kinematics_core.planar.editing.parts import Tables
from ...kinematics_core.reading.names import unknown
from ...kinematics_core.sources import Source
from ..scene import rig
from .changes import change
from .common import MechanismAction, MechanismPanel, active_root
from .field_drags import change_from_number
from .properties import (
    FloatProperty,
    StringProperty,
)
from .wording import labelled, with_unit

_MAX_FIELDS = 96
# A drag should change a value by about a hundredth of itself, whatever its size.
_STEPS = {"fine": (0.1, 4), "small": (1, 3), "medium": (10, 2), "large": (100, 1)}
_COARSE_UNITS = (unit_named("°"), unit_named("rpm"))


@lru_cache(maxsize=16)
def _dimensions(definition: str, mechanism: AnyMechanism) -> list[Dimension]:
    return dimensions(Source(definition).definition(), mechanism)


def dimensions_of(root: Any) -> list[Dimension]:
    try:
        return _dimensions(rig.definition_of(root), rig.draft_of(root))
    except CentrodeError:
        return []


def _set(root: Any, place: Place, value: float, tables: Tables) -> None:
    """Angles that were chosen for the camera are written down, or it could jump during a drag."""
    # Blender's fields hold single precision, whose last digits nobody typed.
    set_dimension(tables, place, float(f"{value:.7g}"))
    view = rig.view_of(root)
    for key in view.open_angles:
        tables.setdefault("view", {})[key] = getattr(view, key)


def _field(number: int, step: float, precision: int) -> Any:
    def read(fields: Any) -> float:
        found = dimensions_of(fields.id_data)
        return found[number].value if number < len(found) else 0.0

    def write(fields: Any, value: float) -> None:
        for dimension in dimensions_of(fields.id_data)[number : number + 1]:
            change_from_number(
                fields.id_data, partial(_set, fields.id_data, dimension.place, value)
            )

    description = template("Drag or type to change it; the motion follows")
    return FloatProperty(
        name=template("Dimension"),
        description=description,
        step=step,
        precision=precision,
        get=read,
        set=write,
        options=set(),
    )


CentrodeFields = type(
    "CentrodeFields",
    (bpy.types.PropertyGroup,),
    {
        "__annotations__": {
            f"{size}_{k}": _field(k, *pace)
            for size, pace in _STEPS.items()
            for k in range(_MAX_FIELDS)
        }
    },
)


def _size(dimension: Dimension, extent: float) -> str:
    unit = unit_named(dimension.unit)
    if unit in _COARSE_UNITS or "teeth" in dimension.place:
        return "large"
    reference = extent / 4 if unit and unit.base == "length" else 5
    return (
        "large"
        if reference > 30
        else "medium"
        if reference > 3
        else "small"
        if reference > 0.3
        else "fine"
    )


def numbered_dimensions(root: Any) -> Iterable[tuple[int, Dimension]]:
    """Those that have a field, each with its field's number."""
    return enumerate(dimensions_of(root)[:_MAX_FIELDS])


def draw_fields(layout: Any, root: Any, numbered: Iterable[tuple[int, Dimension]]) -> None:
    column, extent = layout.column(align=True), rig.box_of(root).height
    for number, dimension in numbered:
        column.prop(
            root.centrode_fields,
            f"{_size(dimension, extent)}_{number}",
            **labelled(with_unit(dimension.label, dimension.unit)),
        )


class CENTRODE_OT_set_dimension(MechanismAction):
    bl_idname = "centrode.set_dimension"
    bl_label = template("Set Dimension")
    bl_description = template("Set a parameter, length or speed of the active mechanism")
    name: StringProperty(
        # Translators: scripts give the English label, in every language.
        description=template("As the Dimensions panel labels it, without the unit"),
        name=template("Name"),
    )
    value: FloatProperty(
        name=template("Value"), description=template("In the unit that the panel gives")
    )

    def act(self, context: Any) -> None:
        root = active_root(context)
        places = {each.name.replace("–", "-"): each.place for each in dimensions_of(root)}
        name = self.name.replace("–", "-")
        if name not in places:
            raise InputError(unknown("dimension", name, places))
        change(context, root, partial(_set, root, places[name], self.value))


class CENTRODE_PT_dimensions(MechanismPanel, bpy.types.Panel):
    bl_label = template("Dimensions")
    bl_options = {"HIDE_HEADER"}
    tab = "DIMENSIONS"

    def show(self, layout: Any, context: Any, root: Any) -> None:
        row = layout.row(align=True)
        row.operator("centrode.flip", **labelled(message("Flip")), icon="MOD_MIRROR")
        row.operator("centrode.invert", icon="PINNED")
        # The shapes have a panel of their own.
        numbered = (pair for pair in numbered_dimensions(root) if pair[1].section != "shapes")
        for section, group in itertools.groupby(numbered, key=lambda pair: pair[1].section):
            header, body = layout.panel(
                f"CENTRODE_{section}", default_closed=section in ("ground", "points")
            )
            header.label(**labelled(SECTIONS[section]))
            if body:
                draw_fields(body, root, group)


CLASSES = (CentrodeFields, CENTRODE_OT_set_dimension, CENTRODE_PT_dimensions)
POINTERS = ((bpy.types.Object, "centrode_fields", CentrodeFields),)
