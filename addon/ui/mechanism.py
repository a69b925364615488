"""The active mechanism as a whole: its state, its structure, and what can be done to it."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import bpy
from bpy.props import StringProperty

from ...kinematics_core.errors import CentrodeError, InputError
from ...kinematics_core.export.report import overview
from ...kinematics_core.export.summary import summary
from ...kinematics_core.figures.shortcomings import misdrawn_words
from ...kinematics_core.planar.analysis.solved import cycle_of, solver_of
from ...kinematics_core.planar.model.mechanism import MAX_ASSEMBLIES
from ..scene import rig
from ..scene.fresh import show_alone
from ..scene.tags import roots
from .adding import add_to_scene, look_at
from .changes import change, refusal
from .common import (
    MechanismAction,
    MechanismPanel,
    activate,
    active_root,
    paragraph,
    selected,
    sentence,
)


class CENTRODE_OT_present(MechanismAction):
    """Set the scene up for this mechanism: its camera, length, background and render settings"""

    bl_idname = "centrode.present"
    bl_label = "Set Up Scene"

    def act(self, context: Any) -> None:
        root = active_root(context)
        show_alone(context.scene, root)
        change(context, root, lambda tables: None)


class CENTRODE_OT_choose(MechanismAction):
    """Make this the active mechanism, and look at it"""

    bl_idname = "centrode.choose"
    bl_label = "Look At"
    root: StringProperty(
        name="Mechanism",
        description="The name of its root object; the active one if empty",
        options={"SKIP_SAVE"},
    )

    def act(self, context: Any) -> None:
        root = next(
            (each for each in roots(context.scene) if each.name == self.root), active_root(context)
        )
        activate(context, root)
        look_at(context, root)


class CENTRODE_OT_rebuild(MechanismAction):
    """Build the mechanism again, restoring deleted parts and fitting the scene's size and rate"""

    bl_idname = "centrode.rebuild"
    bl_label = "Rebuild"

    def act(self, context: Any) -> None:
        change(context, active_root(context), lambda tables: None)


class CENTRODE_OT_duplicate(MechanismAction):
    """Add a copy of the mechanism beside it, to change on its own"""

    bl_idname = "centrode.duplicate"
    bl_label = "Duplicate"

    def act(self, context: Any) -> None:
        root = active_root(context)
        add_to_scene(self, context, rig.definition_of(root), rig.box_of(root))


class CENTRODE_OT_delete(MechanismAction):
    """Remove the mechanism from the scene. Objects of your own that hang on it stay"""

    bl_idname = "centrode.delete"
    bl_label = "Delete Mechanism"

    def act(self, context: Any) -> None:
        rig.remove(context.scene, active_root(context))


class CENTRODE_OT_flip(MechanismAction):
    """Put the links together in the next possible way"""

    bl_idname = "centrode.flip"
    bl_label = "Flip Assembly"

    def act(self, context: Any) -> None:
        root = active_root(context)
        mechanism = rig.mechanism_of(root)
        count = len(solver_of(mechanism).assemblies(MAX_ASSEMBLIES)[1])
        if count == 1:
            raise InputError("these links can be put together in one way only")
        number = mechanism.assembly % count + 1
        change(context, root, lambda tables: tables.update(assembly=number))
        self.report(
            {"INFO"}, bpy.app.translations.pgettext_rpt("Assembly {} of {}").format(number, count)
        )


class CENTRODE_OT_invert(MechanismAction):
    """Hold the selected link still, and let the others move about it"""

    bl_idname = "centrode.invert"
    bl_label = "Fix Link"
    link: StringProperty(
        name="Link",
        description="The link to hold; the selected one if empty",
        options={"SKIP_SAVE"},
    )

    def act(self, context: Any) -> None:
        root = active_root(context)
        link = self.link or next(iter(selected(context, "link")), "")
        if not link:
            raise InputError("select the link to hold still first")

        def edit(tables: dict[str, Any]) -> None:
            was_ground = "ground" in tables and link not in tables["links"]
            tables.pop("ground", None)
            if not was_ground and link != "ground":
                tables["ground"] = link
            # The file's own choice of what to show may name the link that now changes its name.
            if "show" in tables.get("view", {}):
                tables["view"]["show"] = [
                    entry.partition(":")[0] for entry in tables["view"]["show"]
                ]

        change(context, root, edit)


class CENTRODE_MT_mechanisms(bpy.types.Menu):
    bl_label = "Mechanism"

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        for root in roots(context.scene):
            layout.operator(
                "centrode.choose", text=root.name, translate=False, icon="VIEWZOOM"
            ).root = root.name
        layout.separator()
        layout.operator("centrode.rebuild", icon="FILE_REFRESH")
        layout.operator("centrode.duplicate", icon="DUPLICATE")
        layout.menu("CENTRODE_MT_export", text="Export", icon="EXPORT")
        layout.operator("centrode.delete", icon="TRASH")


def alert(layout: Any, context: Any, message: str, icon: str = "ERROR") -> None:
    if message:
        paragraph(layout.box(), context, sentence(message), icon)


class CENTRODE_PT_mechanism(MechanismPanel, bpy.types.Panel):
    bl_label = "Mechanism"

    def show(self, layout: Any, context: Any, root: Any) -> None:
        layout.menu(
            CENTRODE_MT_mechanisms.__name__, text=root.name, translate=False, icon="CON_KINEMATIC"
        )
        row = layout.row(align=True)
        playing = context.screen.is_animation_playing
        row.operator(
            "screen.animation_play",
            text="Pause" if playing else "Play",
            icon="PAUSE" if playing else "PLAY",
        )
        row.operator("centrode.present")
        try:
            mechanism = rig.mechanism_of(root)
            alert(layout, context, cycle_of(mechanism).note, "INFO")
            for warning in (*mechanism.warnings, *misdrawn_words(mechanism)):
                alert(layout, context, warning)
        except CentrodeError as error:
            alert(layout, context, str(error))
        alert(layout, context, refusal(context, root), "CANCEL")


@lru_cache(maxsize=4)
def _structure(definition: str) -> list[tuple[str, str]]:
    return [
        line for line in summary(overview(rig.mechanism_from(definition))) if line[0] != "Cycle"
    ]


class CENTRODE_PT_structure(MechanismPanel, bpy.types.Panel):
    bl_label = "Structure"
    bl_parent_id = CENTRODE_PT_mechanism.__name__
    bl_options = {"DEFAULT_CLOSED"}

    def show(self, layout: Any, context: Any, root: Any) -> None:
        rig.mechanism_of(root)
        last = ""
        for heading, line in _structure(rig.definition_of(root)):
            if heading != last:
                column = layout.column(align=True)
                dimmed = column.row()
                dimmed.active, dimmed.scale_y, last = False, 0.8, heading
                dimmed.label(text=heading)
            paragraph(column, context, line)


CLASSES = (
    CENTRODE_OT_present, CENTRODE_OT_choose, CENTRODE_OT_rebuild, CENTRODE_OT_duplicate,
    CENTRODE_OT_delete, CENTRODE_OT_flip, CENTRODE_OT_invert, CENTRODE_MT_mechanisms,
    CENTRODE_PT_mechanism, CENTRODE_PT_structure,
)  # fmt: skip
