"""Put a picture behind a drawing, to trace it."""

from __future__ import annotations

from typing import Any

import bpy
from bpy_extras.io_utils import ImportHelper

from ....kinematics_core.errors import InputError
from ....kinematics_core.messages import message, template
from ...scene import following, inventory, linked, objects, picture, rig, scene_setup
from ...scene.tags import tag_of
from ..common import PLANAR_ONLY, Action, MechanismAction, active_root, is_spatial
from ..properties import BoolProperty, StringProperty
from ..scenes.adding import prefer_own_scene, scene_property
from ..wording import labelled
from .picture_tool import FITS
from .sheet_tool import SheetTool, invoke_soon

_KINDS = (".png", ".jpg", ".jpeg", ".webp", ".bmp", ".tif", ".tiff")
# Of the frame, in each direction: the rest is for the keys and the messages.
_SHARE = 0.96


class CENTRODE_OT_trace_picture(Action, ImportHelper):
    bl_idname = "centrode.trace_picture"
    bl_label = template("Trace Picture")
    bl_description = template(
        "Put a picture from a book behind the drawing, and scale it by one known length"
    )
    bl_options = {"UNDO"}
    filepath: StringProperty(
        name=template("File"),
        description=template("The picture"),
        subtype="FILE_PATH",
        options={"SKIP_SAVE"},
    )
    filter_glob: StringProperty(default=";".join(f"*{kind}" for kind in _KINDS), options={"HIDDEN"})
    afresh: BoolProperty(
        name=template("New Drawing"),
        description=template("Start a new drawing, even if there is a mechanism"),
        options={"HIDDEN", "SKIP_SAVE"},
    )
    scene: scene_property()

    def draw(self, context: Any) -> None:
        """The file browser has no options to show."""

    def invoke(self, context: Any, event: Any) -> Any:
        prefer_own_scene(self)
        # A dropped file comes with its path.
        return self.execute(context) if self.filepath else ImportHelper.invoke(self, context, event)

    def act(self, context: Any) -> None:
        operators: Any = bpy.ops
        root = None if self.afresh else active_root(context)
        if root and is_spatial(root):
            raise InputError(PLANAR_ONLY)
        if root:
            linked.require_local(root, context.scene)
        image = picture.load(bpy.path.abspath(self.filepath))
        try:
            if root is None:
                operators.centrode.new(scene=self.scene)
                root = active_root(context)
        except Exception:
            bpy.data.images.remove(image)
            raise
        remove_picture(root)
        frame = rig.box_of(root)
        picture.add(root, image, frame.mapped(_SHARE, frame.centre * (1 - _SHARE)))
        picture.lay(root, not following.needs_camera(root))
        inventory.note_rebuilt(root)
        if self.options.is_invoke and operators.centrode.fit_picture.poll():
            picture.reveal(context.area, context.scene, root)
            # Dropped while a tool is in use, it waits for that tool's key.
            if not any(isinstance(each, SheetTool) for each in context.window.modal_operators):
                invoke_soon(context, "fit_picture", goes_on=True)


def remove_picture(root: Any) -> None:
    objects.remove([obj for obj in root.children if tag_of(obj) == picture.KEY], [])
    inventory.note_rebuilt(root)


class CENTRODE_OT_remove_picture(MechanismAction):
    bl_idname = "centrode.remove_picture"
    bl_label = template("Remove Picture")
    bl_description = template("Take away the picture that is behind the drawing")

    def act(self, context: Any) -> None:
        root = active_root(context)
        linked.require_local(root, context.scene)
        for area in scene_setup.viewports(context.scene):
            picture.reveal(area, context.scene, root, False)
        remove_picture(root)


class CENTRODE_FH_picture(bpy.types.FileHandler):
    bl_label = template("Picture to Trace")
    bl_import_operator = CENTRODE_OT_trace_picture.bl_idname
    bl_file_extensions = ";".join(_KINDS)

    @classmethod
    def poll_drop(cls, context: Any) -> bool:
        return bool(context.area and context.area.type == "VIEW_3D")


def picture_buttons(layout: Any, root: Any) -> None:
    if not (obj := picture.of(root)):
        words = labelled(message("Trace Picture…"))
        layout.operator(CENTRODE_OT_trace_picture.bl_idname, **words, icon="IMAGE_DATA")
        return
    column = layout.column(align=True)
    row = column.row(align=True)
    eye = "HIDE_OFF" if obj.show_empty_image_orthographic else "HIDE_ON"
    row.prop(obj, "show_empty_image_orthographic", text="", icon=eye)
    row.prop(obj, "color", index=3, slider=True, **labelled(message("Picture")))
    row.operator(CENTRODE_OT_remove_picture.bl_idname, text="", icon="X")
    row = column.row(align=True)
    for name, label, _ in FITS:
        row.operator("centrode.fit_picture", **labelled(label)).by = name


CLASSES = (CENTRODE_OT_trace_picture, CENTRODE_OT_remove_picture, CENTRODE_FH_picture)
