"""The panels and operators for overlays and lessons."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import bpy

from ....kinematics_core import view as model
from ....kinematics_core.errors import InputError
from ....kinematics_core.figures.shortcomings import nothing_to_draw
from ....kinematics_core.messages import message, message_in, template
from ....kinematics_core.reading.names import unknown
from ...scene import rig
from ..changes import change
from ..common import (
    MechanismAction,
    MechanismPanel,
    active_root,
    label_width,
    labelled_field,
    paragraph,
    room_in,
    selected,
)
from ..messages.unfinished import moving_mechanism
from ..properties import BoolProperty, StringProperty
from ..wording import context_of, labelled, report_to_script
from .positions import drive_value
from .view_settings import identifier, set_in_view, with_overlay

# Overlays for which several things, selected together, make one target.
_GROUPED = {
    "relative": ("point", 2),
    "projections": ("point", 2),
    "centrodes": ("link", 2),
    "kennedy": ("link", 3),
    "axodes": ("link", 2),
    "omega-sum": ("link", 2),
}
# In pixels: the tick, the button and the margins in an overlay's row.
_BESIDE_TARGETS = 68
_CHART_LETTERS = ("s, φ", "v, ω", "a, ε", "ω/ω₁")


def _overlay_names(operator: Any, context: Any, typed: str) -> list[str]:
    return list(model.OVERLAYS)


class CENTRODE_OT_show_overlay(MechanismAction):
    bl_idname = "centrode.show_overlay"
    bl_label = template("Show for Selection")
    bl_description = template(
        "Draw this overlay for the selected points and links. With none selected, it makes its "
        "own choice"
    )
    overlay: StringProperty(
        name=template("Overlay"), description=template("The overlay's name"), search=_overlay_names
    )
    show: BoolProperty(
        name=template("Show"),
        description=template("Show it, or else hide it"),
        default=True,
        options={"SKIP_SAVE"},
    )

    def act(self, context: Any) -> None:
        if self.overlay not in model.OVERLAYS:
            raise InputError(unknown("overlay", self.overlay, model.OVERLAYS))
        root, targets = (
            active_root(context),
            [*selected(context, "point"), *selected(context, "link")],
        )
        kind, count = _GROUPED.get(self.overlay, ("", 0))
        if kind and len(targets) == len(selected(context, kind)) == count:
            targets = ["/".join(targets[::-1])]
        entries = with_overlay(
            rig.draft_of(root).view, self.overlay, targets if self.show else None
        )
        change(context, root, lambda tables: set_in_view(tables, "show", entries))
        if self.overlay in rig.empty_overlays(root):
            is_spatial = rig.draft_of(root).view.is_spatial
            report_to_script(
                self, "WARNING", nothing_to_draw(self.overlay, tuple(targets), is_spatial)
            )


class CENTRODE_OT_freeze_here(MechanismAction):
    bl_idname = "centrode.freeze_here"
    bl_label = template("Freeze Here")
    bl_description = template("Let the lesson stop at the position that is on screen")

    def act(self, context: Any) -> None:
        root = active_root(context)
        value = round(drive_value(context.scene, root), 6)
        change(context, root, lambda tables: set_in_view(tables, "at", value))


def _targets(layout: Any, context: Any, title: str, targets: Sequence[str]) -> None:
    """In the overlay's own row, so that those below stay where they are; as many as fit."""
    shown = str(bpy.app.translations.pgettext_iface(title, context_of(title)))
    room = room_in(context) - label_width(context, shown) - _BESIDE_TARGETS
    choices = (
        ", ".join([*targets[:count], "…"][: len(targets)]) for count in range(len(targets), -1, -1)
    )
    row = layout.row()
    row.alignment, row.active = "RIGHT", False
    row.label(
        **labelled(next((each for each in choices if label_width(context, each) <= room), ""))
    )


class CENTRODE_PT_overlays(MechanismPanel, bpy.types.Panel):
    bl_label = template("Overlays")
    bl_options = {"HIDE_HEADER"}
    tab = "OVERLAYS"

    def show(self, layout: Any, context: Any, root: Any) -> None:
        settings, view = root.centrode_view, rig.draft_of(root).view
        column = layout.column(align=True)
        column.scale_y = 0.8
        for name in view.offered:
            row, targets = column.row(align=True), view.show.get(name, ())
            row.prop(settings, identifier(name))
            if targets:
                _targets(row, context, model.OVERLAYS[name].title, targets)
            if name != "values":
                icon = "RESTRICT_SELECT_OFF" if targets else "RESTRICT_SELECT_ON"
                row.operator(
                    "centrode.show_overlay", text="", icon=icon, emboss=False
                ).overlay = name
        # In as few rows as can be, or the tab would be too long for a small screen.
        options = {"velocity-plan": "turn_plan", "ghosts": "positions"}
        if shown := [option for name, option in options.items() if name in view.show]:
            row = column.row(align=True)
            for option in shown:
                row.prop(settings, option, toggle=True)
        if "charts" in view.show:
            labelled_field(column, settings, "chart_against")
            row = column.row(align=True)
            for name, letters in zip(model.CHART_QUANTITIES, _CHART_LETTERS, strict=True):
                row.prop(settings, f"chart_{name}", **labelled(letters), toggle=True)


class CENTRODE_PT_scales(MechanismPanel, bpy.types.Panel):
    bl_label = template("Scales and Notation")
    bl_options = {"DEFAULT_CLOSED"}
    tab = "OVERLAYS"

    def show(self, layout: Any, context: Any, root: Any) -> None:
        offered = rig.draft_of(root).view.offered
        for names in (
            [f"{identifier(n)}_scale" for n in model.SCALES if n in offered],
            [f"use_{n}" for n in model.NOTATIONS],
        ):
            column = layout.column(align=True)
            for name in names:
                column.prop(root.centrode_view, name)


class CENTRODE_PT_lesson(MechanismPanel, bpy.types.Panel):
    bl_label = template("Lesson")
    bl_options = {"HIDE_HEADER"}
    tab = "LESSON"

    def show(self, layout: Any, context: Any, root: Any) -> None:
        settings, view = root.centrode_view, moving_mechanism(root).view
        if not view.is_spatial:
            layout.prop(settings, "lesson", text="")
        elif not view.steps:
            said = message("A spatial mechanism's lesson is written in its file, as steps.")
            paragraph(layout, context, said, "INFO")
        if view.lesson:
            row = layout.row(align=True)
            if view.at is not None:
                row.prop(settings, "at")
            row.operator(
                "centrode.freeze_here",
                **labelled("" if view.at is not None else message("Freeze Here")),
                icon="FREEZE",
            )
        elif view.steps:
            paragraph(layout, context, message("The file's own lesson is playing."))
        if view.lesson or view.steps:
            row = layout.row(align=True)
            row.operator(
                "screen.marker_jump",
                **labelled(message_in("lesson step", "Back")),
                icon="PREV_KEYFRAME",
            ).next = False
            row.operator(
                "screen.marker_jump",
                **labelled(message_in("lesson step", "Next")),
                icon="NEXT_KEYFRAME",
            ).next = True


CLASSES = (
    CENTRODE_OT_show_overlay,
    CENTRODE_OT_freeze_here,
    CENTRODE_PT_overlays,
    CENTRODE_PT_scales,
    CENTRODE_PT_lesson,
)
