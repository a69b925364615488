"""What the panels and operators share."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import blf
import bpy

from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.messages import message
from ..scene import rig
from ..scene.tags import instanced_root, root_of, roots, tag_of
from .wording import labelled, report, worded

# In pixels at a resolution scale of 1: the sidebar's tabs and margins, a label's, and an icon.
_BESIDE_PANEL, _BESIDE_LABEL, _ICON = 52, 6, 22
# The height of a row, and the unit in which a layout is given a size.
ROW = 20
PLANAR_ONLY = message(
    "Only a planar mechanism can be drawn here. Change a spatial one under Dimensions, or in its "
    "file"
)


def active_root(context: Any) -> Any:
    """The mechanism of the active object, or else the scene's first."""
    active, scene = context.view_layer.objects.active, context.scene
    return (
        root_of(active)
        or instanced_root(active)
        or next(iter(roots(scene)), None)
        or next(filter(None, map(instanced_root, scene.objects)), None)
    )


def selected(context: Any, kind: str) -> list[str]:
    """The names of the active mechanism's selected points or links; the active one comes last."""
    root, active = active_root(context), context.view_layer.objects.active
    chosen = sorted(context.view_layer.objects.selected, key=lambda obj: obj == active)
    tags = (tag_of(obj).partition(":") for obj in chosen if root_of(obj) == root)
    return [name for its_kind, _, name in tags if its_kind == kind]


def activate(context: Any, obj: Any) -> None:
    context.view_layer.update()
    if obj in context.view_layer.objects.values() and context.mode == "OBJECT":
        for other in context.selected_objects:
            other.select_set(False)
        obj.select_set(True)
        context.view_layer.objects.active = obj


def pause(context: Any) -> bool:
    """Returns whether it was playing."""
    if was_playing := bool(context.screen.is_animation_playing):
        bpy.ops.screen.animation_cancel(restore_frame=False)
    return was_playing


def redraw(context: Any) -> None:
    for window in context.window_manager.windows:
        for area in window.screen.areas:
            area.tag_redraw()


def wrapped(text: str, width: float, measure: Callable[[str], float]) -> list[str]:
    """Lines no wider than `width`. Only a word that is wider by itself is broken."""
    lines = [""]
    for word in text.split(" "):
        if measure(longer := f"{lines[-1]} {word}".lstrip()) <= width:
            lines[-1] = longer
            continue
        if lines[-1]:
            lines.append("")
        for letter in word:
            if lines[-1] and measure(lines[-1] + letter) > width:
                lines.append("")
            lines[-1] += letter
    return lines


def label_width(context: Any, text: str) -> float:
    """In pixels at a resolution scale of 1."""
    scale = context.preferences.system.ui_scale
    blf.size(0, context.preferences.ui_styles[0].widget.points * scale)
    return float(blf.dimensions(0, text)[0] / scale)


def room_in(context: Any) -> float:
    """The width of a panel's contents, in pixels at a resolution scale of 1."""
    return float(context.region.width / context.preferences.system.ui_scale - _BESIDE_PANEL)


def paragraph(layout: Any, context: Any, text: str, icon: str = "NONE") -> None:
    """Blender's labels do not wrap, so wrap them to the panel's width."""
    room = room_in(context) - _BESIDE_LABEL - _ICON * (icon != "NONE")
    column = layout.column(align=True)
    column.scale_y = 0.8
    lines = wrapped(worded(text), max(room, 80), partial(label_width, context))
    for number, line in enumerate(lines):
        column.label(**labelled(line), icon=icon if not number or icon == "NONE" else "BLANK1")


def labelled_field(layout: Any, owner: Any, name: str) -> None:
    """A menu or a text beside its name, for which Blender itself leaves too little room."""
    row = layout.row()
    row.use_property_split, row.use_property_decorate = True, False
    row.prop(owner, name)


class Action(bpy.types.Operator):
    """An operator whose foreseen failures are reports, not tracebacks."""

    bl_options = {"REGISTER", "UNDO"}

    def act(self, context: Any) -> None:
        raise NotImplementedError

    def execute(self, context: Any) -> Any:
        try:
            self.act(context)
        except CentrodeError as error:
            report(self, "ERROR", error.message)
            return {"CANCELLED"}
        redraw(context)
        return {"FINISHED"}


class MechanismAction(Action):
    @classmethod
    def poll(cls, context: Any) -> bool:
        cls.poll_message_set(worded(message("Add a mechanism first")))
        return active_root(context) is not None


def is_spatial(root: Any) -> bool:
    try:
        return rig.draft_of(root).view.is_spatial
    except CentrodeError:
        return False


class Sidebar:
    bl_space_type: Any = "VIEW_3D"
    bl_region_type: Any = "UI"
    bl_category = "Centrode"


class MechanismPanel(Sidebar):
    """A panel about the active mechanism, under one of the tabs of `head.py`."""

    bl_parent_id = "CENTRODE_PT_mechanism"
    layout: Any
    tab: str

    @classmethod
    def poll(cls, context: Any) -> bool:
        sidebar = context.window_manager.centrode_sidebar
        return bool(sidebar.tab == cls.tab and not sidebar.gallery)

    def show(self, layout: Any, context: Any, root: Any) -> None:
        raise NotImplementedError

    def draw(self, context: Any) -> None:
        try:
            self.show(self.layout, context, active_root(context))
        except CentrodeError:
            # The card gives the reason.
            self.layout.label(**labelled(message("Available once it moves")), icon="INFO")
