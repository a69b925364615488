"""Overlays, lessons and the look. Like the dimensions, these read and write the definition."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import bpy
from bpy.props import (
    BoolProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    StringProperty,
)

from ...kinematics_core import view as model
from ...kinematics_core.errors import CentrodeError, InputError
from ...kinematics_core.figures.shortcomings import nothing_to_draw
from ...kinematics_core.figures.timeline import MAX_FRAMES
from ...kinematics_core.planar.editing.parts import Tables
from ...kinematics_core.reading.fields import unknown
from ...kinematics_core.view import View
from ..scene import rig
from .changes import change, change_from_field, refusal
from .common import MechanismAction, MechanismPanel, active_root, paragraph, selected, sentence
from .inspect import drive_value
from .mechanism import alert

# Overlays for which several things, selected together, make one target.
_GROUPED = {
    "relative": ("point", 2),
    "projections": ("point", 2),
    "centrodes": ("link", 2),
    "kennedy": ("link", 3),
}


def _title(name: str) -> str:
    return {"3d": "3D"}.get(name, name.replace("-", " ").title().replace("Plan", "Polygon"))


def _view(settings: Any) -> View:
    try:
        return rig.draft_of(settings.id_data).view
    except CentrodeError:
        return View()


def _set(tables: Tables, key: str, value: Any) -> None:
    view = tables.setdefault("view", {})
    view.pop(key, None)
    if value is not None:
        view[key] = value


def _field(
    kind: Any,
    key: str,
    read: Callable[[View], Any],
    written: Callable[[View, Any], Any],
    **options: Any,
) -> Any:
    """A property that stands for a key of the `[view]` table."""

    def write(settings: Any, value: Any) -> None:
        change_from_field(
            settings.id_data, lambda tables: _set(tables, key, written(_view(settings), value))
        )

    return kind(get=lambda settings: read(_view(settings)), set=write, options=set(), **options)


def _choice(key: str, name: str, description: str, choices: Sequence[str]) -> Any:
    items = [(choice or "none", _title(choice or "none"), "") for choice in choices]
    return _field(
        EnumProperty,
        key,
        lambda view: choices.index(getattr(view, key)),
        lambda _, k: choices[k] or None,
        name=name,
        description=description,
        items=items,
    )


def _with_overlay(view: View, name: str, targets: Sequence[str] | None) -> list[str]:
    show = {**view.show, name: tuple(targets or ())}
    return model.entries(
        {key: value for key, value in show.items() if key != name or targets is not None}
    )


def _overlay(name: str) -> Any:
    return _field(
        BoolProperty,
        "show",
        lambda view: name in view.show,
        lambda view, on: _with_overlay(view, name, () if on else None),
        name=_title(name),
        description=model.OVERLAYS[name],
    )


def _member(key: str, item: str, every: Sequence[str], name: str) -> Any:
    def written(view: View, on: bool) -> list[str]:
        return [each for each in every if (on if each == item else each in getattr(view, key))]

    return _field(
        BoolProperty,
        key,
        lambda view: item in getattr(view, key),
        written,
        name=name,
        description=f"Use {name[0].lower()}{name[1:]}",
    )


def _scale(name: str) -> Any:
    def written(view: View, value: float) -> dict[str, float] | None:
        scales = {**view.scales, name: float(f"{value:.6g}")}
        return {key: scale for key, scale in scales.items() if scale} or None

    description = "What an arrow one unit of length long stands for; 0 chooses a round scale"
    return _field(
        FloatProperty,
        "scales",
        lambda view: view.scales.get(name, 0.0),
        written,
        name=_title(name),
        description=description,
        min=0,
    )


def _set_frames(settings: Any, frames: int) -> None:
    change_from_field(settings.id_data, lambda tables: None, frames=frames)


def _identifier(name: str) -> str:
    return name.replace("-", "_")


_PROPERTIES = {
    **{_identifier(name): _overlay(name) for name in model.OVERLAYS},
    **{f"{_identifier(name)}_scale": _scale(name) for name in model.SCALES},
    **{
        f"use_{name}": _member(
            "notation", name, list(model.NOTATIONS), meaning.replace("a decimal", "Decimal")
        )
        for name, meaning in model.NOTATIONS.items()
    },
    **{
        f"chart_{name}": _member("chart_quantities", name, model.CHART_QUANTITIES, _title(name))
        for name in model.CHART_QUANTITIES
    },
    "theme": _choice("theme", "Theme", "The colours of the picture", model.THEMES),
    "camera": _choice("camera", "View", "Flat as in a textbook, or in perspective", model.CAMERAS),
    "chart_against": _choice(
        "chart_against", "Against", "What the charts are drawn against", model.CHART_AXES
    ),
    "lesson": _choice(
        "lesson",
        "Lesson",
        "Play, freeze, and solve the position step by step",
        ("", *model.LESSONS),
    ),
    "turn_plan": _field(
        BoolProperty,
        "turn_plan",
        lambda view: view.turn_plan,
        lambda _, on: on or None,
        name="Turn Polygon 90°",
        description="Draw the velocity polygon turned by a right angle",
    ),
    "positions": _field(
        IntProperty,
        "ghosts",
        lambda view: view.ghosts,
        lambda _, n: n,
        name="Positions",
        description="How many numbered positions to draw",
        min=2,
        max=36,
    ),
    "at": _field(
        FloatProperty,
        "at",
        lambda view: view.at or 0.0,
        lambda _, v: float(f"{v:.7g}"),
        name="Freeze At",
        description="The drive's angle or travel at which the lesson stops",
        step=100,
    ),
    "frames": IntProperty(
        name="Frames",
        description="Frames in one cycle; 0 chooses a watchable pace",
        min=0,
        max=MAX_FRAMES,
        get=lambda settings: rig.frames_of(settings.id_data),
        set=_set_frames,
        options=set(),
    ),
}
CentrodeView = type("CentrodeView", (bpy.types.PropertyGroup,), {"__annotations__": _PROPERTIES})


def _overlay_names(operator: Any, context: Any, typed: str) -> list[str]:
    return list(model.OVERLAYS)


class CENTRODE_OT_show_overlay(MechanismAction):
    """Draw this overlay for the selected points and links. With none selected, it makes its own
    choice"""

    bl_idname = "centrode.show_overlay"
    bl_label = "Show for Selection"
    overlay: StringProperty(name="Overlay", description="The overlay's name", search=_overlay_names)
    show: BoolProperty(
        name="Show", description="Show it, or else hide it", default=True, options={"SKIP_SAVE"}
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
        entries = _with_overlay(
            rig.draft_of(root).view, self.overlay, targets if self.show else None
        )
        change(context, root, lambda tables: _set(tables, "show", entries))
        if self.overlay in rig.empty_overlays(root):
            self.report({"WARNING"}, sentence(nothing_to_draw(self.overlay, tuple(targets))))


class CENTRODE_OT_freeze_here(MechanismAction):
    """Let the lesson stop at the position that is on screen"""

    bl_idname = "centrode.freeze_here"
    bl_label = "Freeze Here"

    def act(self, context: Any) -> None:
        root = active_root(context)
        value = round(drive_value(context.scene, root), 6)
        change(context, root, lambda tables: _set(tables, "at", value))


class CENTRODE_PT_overlays(MechanismPanel, bpy.types.Panel):
    bl_label = "Overlays"
    bl_options = {"DEFAULT_CLOSED"}

    def show(self, layout: Any, context: Any, root: Any) -> None:
        settings, view = root.centrode_view, rig.draft_of(root).view
        column = layout.column(align=True)
        for name in model.OVERLAYS:
            row, targets = column.row(align=True), view.show.get(name)
            row.prop(settings, _identifier(name))
            if name != "values":
                icon = "RESTRICT_SELECT_OFF" if targets else "RESTRICT_SELECT_ON"
                row.operator(
                    "centrode.show_overlay", text="", icon=icon, emboss=False
                ).overlay = name
            if targets:
                column.label(text=", ".join(targets), icon="BLANK1", translate=False)
        if "velocity-plan" in view.show:
            layout.prop(settings, "turn_plan")
        if "ghosts" in view.show:
            layout.prop(settings, "positions")
        if "charts" in view.show:
            layout.prop(settings, "chart_against")
            row = layout.row(align=True)
            for name, letters in zip(model.CHART_QUANTITIES, ("s, φ", "v, ω", "a, ε"), strict=True):
                row.prop(settings, f"chart_{name}", text=letters, toggle=True, translate=False)
        for name in rig.empty_overlays(root):
            alert(layout, context, nothing_to_draw(name, view.show.get(name, ())), "INFO")
        alert(layout, context, refusal(context, root), "CANCEL")


class CENTRODE_PT_scales(MechanismPanel, bpy.types.Panel):
    bl_label = "Scales and Notation"
    bl_parent_id = CENTRODE_PT_overlays.__name__
    bl_options = {"DEFAULT_CLOSED"}

    def show(self, layout: Any, context: Any, root: Any) -> None:
        for names in (
            [f"{_identifier(n)}_scale" for n in model.SCALES],
            [f"use_{n}" for n in model.NOTATIONS],
        ):
            column = layout.column(align=True)
            for name in names:
                column.prop(root.centrode_view, name)


class CENTRODE_PT_lesson(MechanismPanel, bpy.types.Panel):
    bl_label = "Lesson"
    bl_options = {"DEFAULT_CLOSED"}

    def show(self, layout: Any, context: Any, root: Any) -> None:
        settings, view = root.centrode_view, rig.mechanism_of(root).view
        layout.prop(settings, "lesson", text="")
        if view.lesson:
            row = layout.row(align=True)
            if view.at is not None:
                row.prop(settings, "at")
            row.operator(
                "centrode.freeze_here",
                text="" if view.at is not None else "Freeze Here",
                icon="FREEZE",
            )
        elif view.steps:
            paragraph(
                layout,
                context,
                bpy.app.translations.pgettext_iface("The file's own lesson is playing."),
            )
        if view.lesson or view.steps:
            row = layout.row(align=True)
            row.operator("screen.marker_jump", text="Back", icon="PREV_KEYFRAME").next = False
            row.operator("screen.marker_jump", text="Next", icon="NEXT_KEYFRAME").next = True
        alert(layout, context, refusal(context, root), "CANCEL")


CLASSES = (
    CentrodeView,
    CENTRODE_OT_show_overlay,
    CENTRODE_OT_freeze_here,
    CENTRODE_PT_overlays,
    CENTRODE_PT_scales,
    CENTRODE_PT_lesson,
)
POINTERS = ((bpy.types.Object, "centrode_view", CentrodeView),)
