"""File ▸ Import and Export, and dropping a file on the viewport."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy_extras.io_utils import ExportHelper, ImportHelper

from ....kinematics_core.api.functions import solve
from ....kinematics_core.definitions import is_spatial
from ....kinematics_core.errors import CentrodeError
from ....kinematics_core.export.handout import explain
from ....kinematics_core.export.saving import check_output, replacing
from ....kinematics_core.export.svg import to_svg
from ....kinematics_core.export.table import write_csv
from ....kinematics_core.figures.box import Box
from ....kinematics_core.figures.compose import compose_still
from ....kinematics_core.figures.drawing_sheet import sheet_holding
from ....kinematics_core.figures.shortcomings import misdrawn
from ....kinematics_core.messages import joined, message, template
from ....kinematics_core.planar.reading.definition import build_draft
from ....kinematics_core.solved import cycle_of
from ....kinematics_core.sources import Source, read_source
from ...scene import linked, rig
from ...scene.tags import tag_of
from ...written import cannot_write, checked
from ..common import Action, MechanismAction, active_root
from ..messages.remarks import warn
from ..messages.unfinished import moving_mechanism
from ..properties import BoolProperty, IntProperty, StringProperty
from ..scenes.adding import add_to_scene, prefer_own_scene, scene_property
from ..wording import labelled, report, report_to_script

# The kinds of object that glTF can play; the last is the user's own.
_SOLIDS = ("link", "point", "cross", "eye", "")


def sheet_for_draft(source: Source) -> Box | None:
    """The frame in which a planar mechanism can stand as it is drawn, if it can be read so far."""
    try:
        tables = source.definition()
        draft = None if is_spatial(tables) else build_draft(tables)
    except CentrodeError:
        return None
    return sheet_holding(draft) if draft and draft.sketch else None


class CENTRODE_OT_open_file(Action, ImportHelper):
    bl_idname = "centrode.open_file"
    bl_label = template("Open Mechanism")
    bl_description = template("Open the mechanism of a file, animated")
    filepath: StringProperty(
        name=template("File"),
        description=template("The mechanism file"),
        subtype="FILE_PATH",
        options={"SKIP_SAVE"},
    )
    filter_glob: StringProperty(default="*.toml;*.txt", options={"HIDDEN"})
    scene: scene_property()

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        layout.use_property_split = True
        layout.column().prop(self, "scene", expand=True)

    def invoke(self, context: Any, event: Any) -> Any:
        prefer_own_scene(self)
        # A dropped file comes with its path.
        return self.execute(context) if self.filepath else ImportHelper.invoke(self, context, event)

    def act(self, context: Any) -> None:
        source = read_source(bpy.path.abspath(self.filepath))
        try:
            # Read once as it stands, so that a fault is reported with its own file and line.
            mechanism = source.mechanism()
            root = add_to_scene(self, context, source.stored())
        except CentrodeError:
            is_by_hand = self.options.is_invoke or self.options.is_repeat
            if not (is_by_hand and (sheet := sheet_for_draft(source))):
                raise
            add_to_scene(self, context, source.stored(), sheet)
            return
        if not moving_mechanism(root).warnings:
            # They rest on units that are not stored, so the panel cannot find them again.
            warn(context, root, joined(". ", mechanism.warnings))
        for warning in (*mechanism.warnings, *misdrawn(mechanism)):
            report_to_script(self, "WARNING", warning)


class CENTRODE_FH_drop(bpy.types.FileHandler):
    bl_label = template("Mechanism")
    bl_import_operator = CENTRODE_OT_open_file.bl_idname
    bl_file_extensions = ".toml"

    @classmethod
    def poll_drop(cls, context: Any) -> bool:
        return bool(context.area and context.area.type == "VIEW_3D")


class _Export(MechanismAction):
    """Blender finds properties only in a class's own plain bases, so each adds ExportHelper
    itself."""

    bl_options = {"REGISTER"}

    def write(self, context: Any, root: Any, file: Path) -> None:
        raise NotImplementedError

    def invoke(self: Any, context: Any, event: Any) -> Any:
        self.filepath = (
            self.filepath or bpy.path.clean_name(active_root(context).name) + self.filename_ext
        )
        return ExportHelper.invoke(self, context, event)

    def act(self: Any, context: Any) -> None:
        path = Path(bpy.path.abspath(self.filepath))
        check_output(path, self.filename_ext)
        with replacing(path) as draft:
            self.write(context, active_root(context), draft)
        report(self, "INFO", message("Wrote {path}", path=path))


def _law_time(context: Any, root: Any) -> float:
    shown = rig.time_at(root, context.scene.frame_current_final)
    return float(cycle_of(moving_mechanism(root)).clock(np.array([shown]))[0][0])


class CENTRODE_OT_export_file(_Export, ExportHelper):
    bl_idname = "centrode.export_file"
    bl_label = template("Export Mechanism")
    bl_description = template("Save the active mechanism as a file that Centrode opens again")
    filename_ext = ".toml"

    def write(self, context: Any, root: Any, file: Path) -> None:
        file.write_text(rig.definition_of(root), "utf-8")
        if rig.lacks(root) and not sheet_for_draft(Source(rig.definition_of(root))):
            said = message("The exported draft cannot be opened until its numbers are mended")
            warn(context, root, said)


class CENTRODE_OT_export_table(_Export, ExportHelper):
    bl_idname = "centrode.export_table"
    bl_label = template("Export Table")
    bl_description = template(
        "Save one cycle's positions, velocities and accelerations for a spreadsheet"
    )
    filename_ext = ".csv"
    frames: IntProperty(
        name=template("Rows"),
        description=template("Rows for one cycle"),
        default=360,
        min=1,
        max=10**6,
    )
    semicolons: BoolProperty(
        name=template("Decimal Commas"),
        description=template("Write decimal commas, with semicolons between the cells"),
    )

    def write(self, context: Any, root: Any, file: Path) -> None:
        with file.open("w", encoding="utf-8", newline="") as stream:
            write_csv(
                solve(moving_mechanism(root), frames=self.frames),
                stream,
                self.semicolons,
                marked=True,
            )


class CENTRODE_OT_export_figure(_Export, ExportHelper):
    bl_idname = "centrode.export_figure"
    bl_label = template("Export Figure")
    bl_description = template("Save the current position and overlays as a drawing for a handout")
    filename_ext = ".svg"

    def write(self, context: Any, root: Any, file: Path) -> None:
        file.write_text(
            to_svg(compose_still(moving_mechanism(root), _law_time(context, root))), "utf-8"
        )


class CENTRODE_OT_export_solution(_Export, ExportHelper):
    bl_idname = "centrode.export_solution"
    bl_label = template("Export Solution")
    bl_description = template("Save a worked solution for the current position as a page to print")
    filename_ext = ".html"

    def write(self, context: Any, root: Any, file: Path) -> None:
        file.write_text(explain(moving_mechanism(root), _law_time(context, root)), "utf-8")


class CENTRODE_OT_export_gltf(_Export, ExportHelper):
    bl_idname = "centrode.export_gltf"
    bl_label = template("Export glTF")
    bl_description = template(
        "Save the moving links, and whatever you have parented to them, as one glTF animation"
    )
    filename_ext = ".glb"

    def write(self, context: Any, root: Any, file: Path) -> None:
        if "io_scene_gltf2" not in context.preferences.addons:
            raise CentrodeError(
                message("this needs Blender's glTF add-on; enable it in Preferences ▸ Add-ons")
            )
        solids = [
            obj for obj in root.children_recursive if tag_of(obj).partition(":")[0] in _SOLIDS
        ]
        before = list(context.selected_objects)
        try:
            with linked.within_reach(context, root), checked(file, cannot_write(self.filepath)):
                _select(context, [root, *solids])
                bpy.ops.export_scene.gltf(
                    filepath=str(file),
                    use_selection=True,
                    use_active_scene=True,
                    export_animation_mode="ACTIVE_ACTIONS",
                )
        finally:
            _select(context, before)


def _select(context: Any, chosen: list[Any]) -> None:
    for obj in context.view_layer.objects:
        obj.select_set(obj in chosen)


EXPORTS = {
    CENTRODE_OT_export_file: message("Mechanism (.toml)"),
    CENTRODE_OT_export_table: message("Table of Values (.csv)"),
    CENTRODE_OT_export_figure: message("Figure (.svg)"),
    CENTRODE_OT_export_solution: message("Worked Solution (.html)"),
    CENTRODE_OT_export_gltf: message("Moving Links (.glb)"),
}


class CENTRODE_MT_export(bpy.types.Menu):
    bl_label = "Centrode"

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        for operator, title in EXPORTS.items():
            layout.operator(operator.bl_idname, **labelled(title))


def _import_menu(menu: Any, context: Any) -> None:
    menu.layout.operator(
        CENTRODE_OT_open_file.bl_idname, **labelled(message("Centrode Mechanism (.toml)"))
    )


def _export_menu(menu: Any, context: Any) -> None:
    menu.layout.menu(CENTRODE_MT_export.__name__)


CLASSES = (CENTRODE_OT_open_file, CENTRODE_FH_drop, *EXPORTS, CENTRODE_MT_export)
MENUS = (
    (bpy.types.TOPBAR_MT_file_import, _import_menu),
    (bpy.types.TOPBAR_MT_file_export, _export_menu),
)
