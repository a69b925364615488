"""The top of the sidebar, which is always there, and the tabs that choose what stands under it."""

from __future__ import annotations

from typing import Any

import bpy

from ....kinematics_core.messages import message, plural, template
from ...scene import scene_setup
from ...scene.tags import root_of, roots
from ..common import ROW, Sidebar, active_root, label_width, redraw, room_in
from ..messages import notices
from ..properties import BoolProperty, EnumProperty
from ..scenes.adding import chosen_scene
from ..scenes.own_scenes import elsewhere
from ..wording import labelled
from .modes import mode_buttons
from .output import render_button

# In pixels: the header's own arrow and grip, its menu's icon, and the button that opens the
# gallery.
_BESIDE_HEADER, _BESIDE_NAME, _ADD_WIDTH = 32, 28, 42
# A panel names its own in `tab`.
_TABS = {
    "DIMENSIONS": (template("Dimensions"), template("Lengths, angles and speeds")),
    "PARTS": (
        template("Parts"),
        template("Add, remove and rename parts; their shapes and colours"),
    ),
    "OVERLAYS": (template("Overlays"), template("Paths, vectors, centres, polygons and charts")),
    "LESSON": (template("Lesson"), template("Play, freeze, and solve the position step by step")),
    "INSPECT": (template("Inspect"), template("Exact positions, their values, and the structure")),
    "PICTURE": (template("Picture"), template("The look, the camera, and the video's size")),
}
# The mechanism over which the gallery was opened, by its root's `session_uid`.
_gallery_over: set[int] = set()


def _is_gallery_open(sidebar: Any) -> bool:
    """It folds itself away as soon as another mechanism is the active one, such as a new one."""
    root = active_root(bpy.context)
    _gallery_over.intersection_update([root.session_uid] if root else [])
    return root is None or bool(_gallery_over)


def _open_gallery(sidebar: Any, is_open: bool) -> None:
    _gallery_over.clear()
    if is_open and (root := active_root(bpy.context)):
        _gallery_over.add(root.session_uid)


def _are_notices_shown(sidebar: Any) -> bool:
    root = active_root(bpy.context)
    return bool(root) and not any(map(notices.is_put_away, notices.notices(bpy.context, root)))


def _show_notices(sidebar: Any, are_shown: bool) -> None:
    root = active_root(bpy.context)
    notices.put_away(notices.notices(bpy.context, root) if root and not are_shown else [])
    redraw(bpy.context)


def _redraw(sidebar: Any, context: Any) -> None:
    redraw(context)


class CentrodeSidebar(bpy.types.PropertyGroup):
    tab: EnumProperty(
        name=template("Show"),
        update=_redraw,
        items=[(key, *words) for key, words in _TABS.items()],
    )
    gallery: BoolProperty(
        name=template("Add"),
        description=template("Add another mechanism: an example, a file or a drawing"),
        get=_is_gallery_open,
        set=_open_gallery,
    )
    here: BoolProperty(
        name=template("Add to This Scene"),
        description=template("Put it beside what is here, and not in a scene of its own"),
    )
    messages: BoolProperty(
        name=template("Messages"),
        description=template(
            "Show these warnings and notes at the foot of the viewport. A new one always appears"
        ),
        get=_are_notices_shown,
        set=_show_notices,
    )


def _ways_to_start(layout: Any, context: Any) -> None:
    row = layout.row(align=True)
    row.scale_y = 1.3
    scene, title = chosen_scene(context), labelled(message("Open…"))
    row.operator("centrode.new", icon="GREASEPENCIL").scene = scene
    row.operator("centrode.open_file", **title, icon="FILE_FOLDER").scene = scene
    row = layout.row()
    row.prop(context.window_manager.centrode_sidebar, "here")
    if elsewhere(context):
        row.menu("CENTRODE_MT_elsewhere", text="", icon="SCENE_DATA")


def _actions(layout: Any, context: Any, root: Any) -> None:
    column = layout.column(align=True)
    row = column.row(align=True)
    row.scale_y = 1.3
    playing = context.screen.is_animation_playing
    row.operator(
        "screen.animation_play",
        **labelled(message("Pause") if playing else message("Play")),
        icon="PAUSE" if playing else "PLAY",
    )
    row.operator("centrode.full_screen", icon="FULLSCREEN_ENTER")
    row = column.row(align=True)
    # A render's progress needs the whole row.
    is_set_up = scene_setup.key_of(context.scene) and root_of(context.scene.camera) == root
    if not (is_set_up or context.window_manager.centrode_progress.label):
        row.operator("centrode.present")
    render_button(row, context)


def _status(layout: Any, context: Any, root: Any) -> None:
    """Always one row, so that nothing below it moves."""
    sidebar, row = context.window_manager.centrode_sidebar, layout.row(align=True)
    said = notices.notices(context, root)
    mend = next((notice.mend for notice in said if notice.mend), "")
    count = plural("{count} message", "{count} messages", len(said))
    if any(notice.level >= notices.Level.WARNING for notice in said):
        icon = "HIDE_OFF" if sidebar.messages else "HIDE_ON"
        row.prop(sidebar, "messages", **labelled("" if mend else count), icon=icon, emboss=False)
    elif not mend:
        row.active, row.alignment = bool(said), "CENTER"
        row.label(**labelled(count if said else message("No messages")))
    if mend:
        row.operator(mend)


class CENTRODE_PT_mechanism(Sidebar, bpy.types.Panel):
    # The header holds the mechanism's own name.
    bl_label = ""

    def draw_header(self, context: Any) -> None:
        layout: Any = self.layout
        if not (root := active_root(context)):
            layout.label(**labelled(message("Add a Mechanism")))
            return
        width, title = room_in(context) - _BESIDE_HEADER, root.name
        is_long = label_width(context, title) > width - _ADD_WIDTH - _BESIDE_NAME
        if is_long and len(roots(context.scene)) == 1:
            # The picture's title has it in full.
            title = message("Mechanism")
        row = layout.split(factor=1 - _ADD_WIDTH / width, align=True)
        row.ui_units_x = width / ROW
        row.menu("CENTRODE_MT_mechanisms", **labelled(title), icon="COLLAPSEMENU")
        row.prop(context.window_manager.centrode_sidebar, "gallery", toggle=True)

    def draw(self, context: Any) -> None:
        layout: Any = self.layout
        sidebar, root = context.window_manager.centrode_sidebar, active_root(context)
        if sidebar.gallery:
            _ways_to_start(layout, context)
            return
        _actions(layout, context, root)
        mode_buttons(layout, context, root)
        _status(layout, context, root)
        tabs, keys = layout.column(align=True), list(_TABS)
        for half in (keys[:3], keys[3:]):
            row = tabs.row(align=True)
            for key in half:
                row.prop_enum(sidebar, "tab", key)


CLASSES = (CentrodeSidebar, CENTRODE_PT_mechanism)
POINTERS = ((bpy.types.WindowManager, "centrode_sidebar", CentrodeSidebar),)
