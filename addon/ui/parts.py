"""Add parts to the selected points and links, or remove them."""

from __future__ import annotations

import math
from typing import Any

import bpy
from bpy.props import BoolProperty, FloatProperty, IntVectorProperty, StringProperty

from ...kinematics_core.errors import InputError, counted
from ...kinematics_core.figures.numbers import round_down
from ...kinematics_core.planar.editing import parts
from ...kinematics_core.planar.editing.parts import Tables
from ...kinematics_core.planar.reading.definition import build_draft
from ...kinematics_core.planar.reading.wheels import MAX_TEETH
from ..scene import rig
from ..scene.tags import tag_of
from .changes import change, restructure
from .common import MechanismAction, MechanismPanel, active_root, selected


def _angle() -> Any:
    return FloatProperty(
        name="Angle",
        description="The direction of the guide",
        subtype="ANGLE",
        step=500,
        options={"SKIP_SAVE"},
    )


class _Part(MechanismAction):
    """Works on the selection, and may leave the mechanism unfinished."""

    def edit(self, context: Any, tables: Tables) -> None:
        raise NotImplementedError

    def act(self, context: Any) -> None:
        restructure(context, active_root(context), lambda tables: self.edit(context, tables))

    def chosen(self, context: Any, kind: str, count: int = 1) -> list[str]:
        names = selected(context, kind)
        if len(names) != count:
            raise InputError(
                f"select {counted(count, kind)} first; Shift-click adds to the selection"
            )
        return names

    def carrier(self, context: Any) -> str:
        return next(iter(selected(context, "link")), "ground")

    def given_angle(self) -> float | None:
        given: Any = self.properties
        return round(math.degrees(given.angle), 4) if given.is_property_set("angle") else None


class CENTRODE_OT_ground(_Part):
    """Fix the selected points to the ground, or free them again"""

    bl_idname = "centrode.ground"
    bl_label = "Ground"

    def edit(self, context: Any, tables: Tables) -> None:
        for point in selected(context, "point") or self.chosen(context, "point"):
            parts.toggle_ground(tables, point)


class CENTRODE_OT_add_slider(_Part):
    """Put a block at the selected point, sliding on the selected link or else on the ground"""

    bl_idname = "centrode.add_slider"
    bl_label = "Slider"
    angle: _angle()

    def edit(self, context: Any, tables: Tables) -> None:
        parts.add_slider(
            tables, self.chosen(context, "point")[0], self.carrier(context), self.given_angle()
        )


class CENTRODE_OT_add_slot(_Part):
    """Let the selected point ride a slot in the selected link, or else in the ground"""

    bl_idname = "centrode.add_slot"
    bl_label = "Slot"
    angle: _angle()

    def edit(self, context: Any, tables: Tables) -> None:
        parts.add_slot(
            tables, self.chosen(context, "point")[0], self.carrier(context), self.given_angle()
        )


class CENTRODE_OT_add_wheel(_Part):
    """Put a wheel at the selected point, rolling on the selected link or else on the ground"""

    bl_idname = "centrode.add_wheel"
    bl_label = "Wheel"
    radius: FloatProperty(
        name="Radius", description="In the mechanism's unit", min=0, options={"SKIP_SAVE"}
    )
    angle: _angle()

    def edit(self, context: Any, tables: Tables) -> None:
        self.radius = self.radius or round_down(rig.box_of(active_root(context)).height / 7)
        centre = self.chosen(context, "point")[0]
        parts.add_wheel(
            tables,
            centre,
            float(f"{self.radius:.6g}"),
            self.carrier(context),
            round(math.degrees(self.angle), 4),
        )


class CENTRODE_OT_add_gears(_Part):
    """Put two gears in mesh about the two selected points; the second is the active one"""

    bl_idname = "centrode.add_gears"
    bl_label = "Gear Pair"
    teeth: IntVectorProperty(
        name="Teeth",
        description="Of the first gear and the second",
        size=2,
        default=(20, 40),
        min=6,
        max=MAX_TEETH,
    )
    internal: BoolProperty(name="Internal", description="The second gear is a ring")

    def edit(self, context: Any, tables: Tables) -> None:
        first, second = self.chosen(context, "point", 2)
        parts.add_gears(tables, (first, second), (self.teeth[0], self.teeth[1]), self.internal)


class CENTRODE_OT_add_tracer(_Part):
    """Add a point to the selected link, to see its path and its velocity"""

    bl_idname = "centrode.add_tracer"
    bl_label = "Tracer"
    along: FloatProperty(
        name="Along",
        description="From the link's first point, as a share of its length",
        default=0.5,
    )
    across: FloatProperty(
        name="Across", description="To the left of the link, as a share of its length"
    )

    def edit(self, context: Any, tables: Tables) -> None:
        link = self.chosen(context, "link")[0]
        mechanism = build_draft(tables)
        first, *others = list(mechanism.links[link].shape.values()) or [0j]
        span = others[0] - first if others else mechanism.size / 4
        name = link if link in tables.get("links", {}) else "ground"
        parts.add_point(
            tables, first + span * complex(round(self.along, 5), round(self.across, 5)), name
        )


class CENTRODE_OT_drive(_Part):
    """Drive the selected link, or take its drive away"""

    bl_idname = "centrode.drive"
    bl_label = "Drive"

    def edit(self, context: Any, tables: Tables) -> None:
        parts.toggle_drive(tables, self.chosen(context, "link")[0])


class CENTRODE_OT_remove_parts(_Part):
    """Remove the selected points and links, with their pairs and drives"""

    bl_idname = "centrode.remove_parts"
    bl_label = "Remove"

    def edit(self, context: Any, tables: Tables) -> None:
        parts.remove(
            tables,
            [*selected(context, "point"), *selected(context, "link")]
            or self.chosen(context, "point"),
        )


class CENTRODE_OT_rename(MechanismAction):
    """Rename the active point or link; with neither, the mechanism"""

    bl_idname = "centrode.rename"
    bl_label = "Rename"
    bl_property = "name"
    name: StringProperty(name="Name", description="The new name", options={"SKIP_SAVE"})

    def _old(self, context: Any) -> tuple[str, str]:
        kind, _, name = tag_of(context.view_layer.objects.active).partition(":")
        return (
            (kind, name)
            if kind in ("point", "link")
            else ("", rig.draft_of(active_root(context)).name)
        )

    def invoke(self, context: Any, event: Any) -> Any:
        self.name = self._old(context)[1]
        return context.window_manager.invoke_props_dialog(self)

    def act(self, context: Any) -> None:
        root, (kind, old) = active_root(context), self._old(context)
        if not kind:
            change(context, root, lambda tables: tables.update(name=self.name))
            root.name = self.name
        elif self.name != old:
            # Retagged first, so that the object keeps its material and its children.
            obj = context.view_layer.objects.active
            obj["centrode"] = f"{kind}:{self.name.strip()}"
            try:
                change(context, root, lambda tables: parts.rename(tables, old, self.name))
            except Exception:
                obj["centrode"] = f"{kind}:{old}"
                raise


class CENTRODE_OT_use_own_mesh(MechanismAction):
    """Show the selected objects of your own in place of the selected link, from where they stand.
    With only the link selected, show the link again"""

    bl_idname = "centrode.use_own_mesh"
    bl_label = "Use Own Mesh"

    def act(self, context: Any) -> None:
        links = [obj for obj in context.selected_objects if tag_of(obj).startswith("link:")]
        if len(links) != 1:
            raise InputError("select one link, together with the objects that are to stand for it")
        link, theirs = links[0], [obj for obj in context.selected_objects if not tag_of(obj)]
        for obj in theirs:
            placement = obj.matrix_world.copy()
            obj.parent = link
            obj.matrix_parent_inverse, obj.matrix_basis = (
                link.matrix_world.inverted_safe(),
                placement,
            )
        # A rebuild leaves an untagged mesh alone, and fills a tagged one.
        old, link.data = link.data, bpy.data.meshes.new(link.name)
        if not theirs:
            link.data["centrode"] = "mesh"
            change(context, active_root(context), lambda tables: None)
        if not old.users and (tag_of(old) or not old.vertices):
            bpy.data.meshes.remove(old)


class CENTRODE_PT_parts(MechanismPanel, bpy.types.Panel):
    bl_label = "Draw"
    bl_options = {"DEFAULT_CLOSED"}

    def show(self, layout: Any, context: Any, root: Any) -> None:
        row = layout.row(align=True)
        row.operator("centrode.draw", text="Links", icon="GREASEPENCIL")
        row.operator("centrode.drag", text="Drag", icon="VIEW_PAN")
        names = [*selected(context, "point"), *selected(context, "link")]
        text = bpy.app.translations.pgettext_iface("Selected: {}").format(", ".join(names))
        layout.label(text=text if names else "Click a pin or a link, then:", translate=not names)
        grid = layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
        for operator in CLASSES[:-1]:
            grid.operator(
                operator.bl_idname,
                text="Own Mesh" if operator is CENTRODE_OT_use_own_mesh else operator.bl_label,
            )


CLASSES: tuple[Any, ...] = (
    CENTRODE_OT_ground, CENTRODE_OT_drive, CENTRODE_OT_add_slider, CENTRODE_OT_add_slot,
    CENTRODE_OT_add_wheel, CENTRODE_OT_add_gears, CENTRODE_OT_add_tracer, CENTRODE_OT_rename,
    CENTRODE_OT_use_own_mesh, CENTRODE_OT_remove_parts, CENTRODE_PT_parts,
)  # fmt: skip
