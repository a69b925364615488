"""The values of the current frame, and ways to reach an exact position."""

from __future__ import annotations

import csv
import io
import math
from functools import lru_cache
from typing import Any

import bpy
import numpy as np
from bpy.props import EnumProperty, FloatProperty, StringProperty

from ...kinematics_core.errors import CentrodeError, InputError
from ...kinematics_core.export.report import Report, states
from ...kinematics_core.export.table import text_cell
from ...kinematics_core.planar.analysis import events
from ...kinematics_core.planar.analysis.features import Features
from ...kinematics_core.planar.analysis.positions import next_time_at
from ...kinematics_core.planar.analysis.solved import cycle_of, solver_of
from ...kinematics_core.planar.model.mechanism import Mechanism
from ...kinematics_core.planar.solver.motion import Motion
from ..scene import rig
from ..scene.tags import members
from .changes import refusal, refuse
from .common import MechanismAction, MechanismPanel, activate, active_root, selected, sentence
from .mechanism import alert

_EVENTS = {
    "EXTREME": ("Extreme Position", "Where a slider or rocker turns back", events.extreme_times),
    "DEAD": (
        "Dead Position",
        "A dead centre or change point, or as near to a limit as the motion goes",
        events.dead_times,
    ),
    "TRANSLATION": (
        "Instantaneous Translation",
        "Where a link moves without turning",
        events.translation_times,
    ),
}


@lru_cache(maxsize=4)
def _features(mechanism: Mechanism) -> Features:
    return Features(solver_of(mechanism), cycle_of(mechanism))


@lru_cache(maxsize=4)
def _motion(mechanism: Mechanism, time: float) -> Motion:
    return cycle_of(mechanism).motion(solver_of(mechanism), np.array([time]))


def motion_now(scene: Any, root: Any) -> Motion:
    return _motion(rig.mechanism_of(root), rig.time_at(root, scene.frame_current_final))


def drive_value(scene: Any, root: Any) -> float:
    """The first drive's value; an angle that goes right round reads 0 to 360."""
    motion = motion_now(scene, root)
    return _features(motion.mechanism).positions(motion)[0][0]


def go_to_time(scene: Any, root: Any, time: float) -> None:
    rig.rebuild_at(
        scene, root, rig.definition_of(root), time % cycle_of(rig.mechanism_of(root)).duration
    )


def go_to_value(scene: Any, root: Any, value: float) -> None:
    """If the drive has this value twice in a cycle, go to the nearer."""
    mechanism, now = rig.mechanism_of(root), rig.time_at(root, scene.frame_current_final)
    solver, cycle = solver_of(mechanism), cycle_of(mechanism)
    starts = (0.0,) if cycle.kind == "once" else (now, now - cycle.duration / 8)
    times = [next_time_at(solver, cycle, value, start) for start in starts]
    go_to_time(scene, root, min(times, key=lambda time: abs(time - now)))


def _read_position(settings: Any) -> float:
    try:
        return drive_value(bpy.context.scene, settings.id_data)
    except CentrodeError:
        return 0.0


def _write_position(settings: Any, value: float) -> None:
    try:
        go_to_value(bpy.context.scene, settings.id_data, float(f"{value:.7g}"))
        refuse(bpy.context, settings.id_data, "")
    except CentrodeError as error:
        refuse(bpy.context, settings.id_data, sentence(error))


class CentrodeInspection(bpy.types.PropertyGroup):
    position: FloatProperty(
        name="Drive",
        description="The first drive's angle or travel. Type a value to go exactly there",
        get=_read_position,
        set=_write_position,
        step=100,
        precision=3,
        options=set(),
    )
    stride: FloatProperty(
        name="Step",
        description="How far the arrows move the drive",
        default=15,
        min=0,
        options=set(),
    )


class _Jump(MechanismAction):
    bl_options = {"UNDO"}


class CENTRODE_OT_go_to(_Jump):
    """Move the drive exactly to a value, or by a step, even between two frames"""

    bl_idname = "centrode.go_to"
    bl_label = "Go to Position"
    value: FloatProperty(
        name="Value",
        description="The drive's angle in degrees, or its travel",
        options={"SKIP_SAVE"},
    )
    relative: bpy.props.BoolProperty(
        name="Relative", description="Add the value to the present one", options={"SKIP_SAVE"}
    )

    def act(self, context: Any) -> None:
        root = active_root(context)
        start = drive_value(context.scene, root) if self.relative else 0.0
        go_to_value(context.scene, root, start + float(f"{self.value:.7g}"))


class CENTRODE_OT_jump(_Jump):
    """Jump exactly to the next special position"""

    bl_idname = "centrode.jump"
    bl_label = "Jump to Next"
    to: EnumProperty(
        name="To",
        description="The kind of position",
        items=[(key, *words[:2]) for key, words in _EVENTS.items()],
    )

    def act(self, context: Any) -> None:
        root = active_root(context)
        features, (title, _, find) = _features(rig.mechanism_of(root)), _EVENTS[self.to]
        if not len(times := find(features)):
            raise InputError(f"this motion has no {title.lower()}")
        now, duration = (
            rig.time_at(root, context.scene.frame_current_final),
            features.cycle.duration,
        )
        go_to_time(
            context.scene, root, float(times[((times - now - 1e-7 * duration) % duration).argmin()])
        )


def _rows(motion: Motion) -> tuple[list[list[Any]], list[list[Any]]]:
    """For the points and for the links, a row of headings and then a row each."""
    mechanism, unit = motion.mechanism, motion.mechanism.unit
    state: Report = states(motion)[0]
    kinds = _features(mechanism).kinds
    points: list[list[Any]] = [
        ["", f"x, {unit}", f"y, {unit}", f"v, {unit}/s", f"a, {unit}/s²", "vx", "vy", "ax", "ay"]
    ]
    for name, point in state["points"].items():
        v, a = point["velocity"], point["acceleration"]
        points.append([name, *point["position"], math.hypot(*v), math.hypot(*a), *v, *a])
    links = [["", "φ, °", "ω, rad/s", "ε, rad/s²", "centre x", "centre y", "motion"]]
    for name in mechanism.moving_links:
        link = state["links"][name]
        links.append(
            [
                name,
                link["angle"],
                link["omega"],
                link["epsilon"],
                *(link["instant_centre"] or "∞∞"),
                kinds[name],
            ]
        )
    return points, links


def _spelled(value: Any, digits: int = 5) -> str:
    return value if isinstance(value, str) else f"{value:.{digits}g}"


def copied_values(scene: Any, root: Any) -> str:
    points, links = _rows(motion_now(scene, root))
    cells = io.StringIO()
    csv.writer(cells, delimiter="\t", lineterminator="\n").writerows(
        [text_cell(cell) if isinstance(cell, str) else _spelled(cell, 10) for cell in row]
        for row in (*points, [], *links)
    )
    return cells.getvalue().rstrip("\n")


class CENTRODE_OT_copy_values(MechanismAction):
    """Copy the current frame's values, to paste into a spreadsheet"""

    bl_idname = "centrode.copy_values"
    bl_label = "Copy"
    bl_options = set()

    def act(self, context: Any) -> None:
        context.window_manager.clipboard = copied_values(context.scene, active_root(context))
        self.report({"INFO"}, "Values copied")


class CENTRODE_OT_select_part(MechanismAction):
    """Select this part, and show all its values"""

    bl_idname = "centrode.select_part"
    bl_label = "Select Part"
    bl_options = {"UNDO", "INTERNAL"}
    key: StringProperty(name="Part", description="Such as point:B or link:rod")

    def act(self, context: Any) -> None:
        if part := members(active_root(context)).get(self.key):
            activate(context, part)


def _cells(layout: Any, cells: list[Any], lead: float) -> Any:
    """A row of equal columns; returns the place for its name."""
    split = layout.split(factor=lead, align=True)
    name, rest = (
        split.row(align=True),
        split.grid_flow(row_major=True, columns=len(cells), even_columns=True, align=True),
    )
    for cell in cells:
        rest.label(
            text=_spelled(cell, 5 if isinstance(cell, str) or abs(cell) >= 1e4 else 4).replace(
                "-", "−"
            ),
            translate=False,
        )
    return name


class CENTRODE_PT_inspect(MechanismPanel, bpy.types.Panel):
    bl_label = "Inspect"
    bl_options = {"DEFAULT_CLOSED"}

    def show(self, layout: Any, context: Any, root: Any) -> None:
        motion, settings = motion_now(context.scene, root), root.centrode_inspection
        drive = motion.mechanism.drives[0]
        column = layout.column(align=True)
        column.prop(
            settings,
            "position",
            text=f"{drive.name} ({'°' if drive.turns else motion.mechanism.unit})",
            translate=False,
        )
        row = column.row(align=True)
        for sign, icon in ((-1, "TRIA_LEFT"), (1, "TRIA_RIGHT")):
            step = row.operator("centrode.go_to", text="", icon=icon)
            step.value, step.relative = sign * settings.stride, True
            if sign < 0:
                row.prop(settings, "stride")
        column.operator_menu_enum("centrode.jump", "to")
        alert(layout, context, refusal(context, root), "CANCEL")
        points, links = _rows(motion)
        self._table(layout, context, "point", points, slice(3, 5))
        self._table(layout, context, "link", links, slice(2, 4))
        row = layout.row(align=True)
        row.operator("centrode.copy_values", icon="COPYDOWN")
        row.operator("centrode.export_table", text="CSV…", icon="EXPORT")

    def _table(
        self, layout: Any, context: Any, kind: str, rows: list[list[Any]], main: slice
    ) -> None:
        """The sidebar has room for two columns, unless it is widened; a selected row opens
        whole."""
        wide = context.region.width / context.preferences.system.ui_scale > 460
        main, lead = (slice(1, 5 if kind == "point" else 7), 0.16) if wide else (main, 0.3)
        column, chosen, headings = layout.column(align=True), selected(context, kind), rows[0]
        dimmed = column.row()
        dimmed.active = False
        _cells(dimmed, headings[main], lead).label(text=kind.title())
        for row in rows[1:]:
            place = column.box().column(align=True) if row[0] in chosen else column
            button = _cells(place, row[main], lead).operator(
                "centrode.select_part", text=row[0], translate=False, emboss=False
            )
            button.key = f"{kind}:{row[0]}"
            for number in range(1, len(row)) if row[0] in chosen else ():
                if not main.start <= number < main.stop:
                    _cells(place, [row[number]], 0.55).label(text=f"    {headings[number]}")


CLASSES = (
    CentrodeInspection,
    CENTRODE_OT_go_to,
    CENTRODE_OT_jump,
    CENTRODE_OT_copy_values,
    CENTRODE_OT_select_part,
    CENTRODE_PT_inspect,
)
POINTERS = ((bpy.types.Object, "centrode_inspection", CentrodeInspection),)
