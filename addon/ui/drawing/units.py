"""The choice of a mechanism's unit of length."""

from __future__ import annotations

from typing import Any

from ....kinematics_core.figures.drawing_sheet import blank_sheet
from ....kinematics_core.maths.units import METRES
from ....kinematics_core.messages import message, message_in, template, unit_symbol
from ...scene import picture, rig
from ..changes import change
from ..common import MechanismAction, active_root
from ..properties import EnumProperty
from ..wording import labelled
from .sheet_tool import invoke_soon

UNITS = [(unit, unit_symbol(unit), "") for unit in METRES]


def next_unit(unit: str) -> str:
    names = list(METRES)
    return names[(names.index(unit) + 1) % len(names)]


class CENTRODE_OT_set_unit(MechanismAction):
    bl_idname = "centrode.set_unit"
    bl_label = template("Set Unit")
    bl_description = template("Choose the unit of all lengths. The numbers stay as they are")
    bl_options = {"UNDO"}
    unit: EnumProperty(
        name=message_in("unit", "Unit"),
        description=template("The unit of its lengths"),
        items=UNITS,
    )

    def invoke(self, context: Any, event: Any) -> Any:
        """The click on its menu has ended the drawing. On an empty sheet that goes on, at a size
        that suits the unit."""
        root, result = active_root(context), self.execute(context)
        if "FINISHED" in result and not rig.draft_of(root).sketch and context.area:
            if not picture.corners(root):
                rig.reframe(root, blank_sheet(self.unit))
                rig.refresh(context.scene, root)
            invoke_soon(context, "draw")
        return result

    def act(self, context: Any) -> None:
        change(context, active_root(context), lambda tables: tables.update(unit=self.unit))


def unit_menu(layout: Any, root: Any) -> None:
    label = message("Unit: {unit}", unit=unit_symbol(rig.draft_of(root).unit))
    layout.operator_context = "INVOKE_REGION_WIN"
    layout.operator_menu_enum(CENTRODE_OT_set_unit.bl_idname, "unit", **labelled(label))


CLASSES = (CENTRODE_OT_set_unit,)
