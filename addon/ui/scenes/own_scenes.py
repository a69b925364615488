"""Mechanisms in scenes of their own: going there, moving one there, and clearing up after one."""

from __future__ import annotations

from typing import Any

import bpy

from ....kinematics_core.errors import InputError
from ....kinematics_core.messages import message, template
from ...scene import own_scene, rig, scene_setup, viewer
from ...scene.tags import root_of, roots
from ..common import Action, MechanismAction, activate, active_root
from ..properties import StringProperty
from ..wording import labelled, worded
from . import viewports


def _window(context: Any) -> Any:
    return context.window or context.window_manager.windows[0]


def _go_to(context: Any, scene: Any) -> None:
    """A scene of ours that is left empty goes."""
    left, window = context.scene, _window(context)
    viewer.remove_all()
    if window.screen.is_animation_playing:
        bpy.ops.screen.animation_cancel(restore_frame=False)
    window.scene = scene
    if left != scene and own_scene.is_spent(left):
        for other in context.window_manager.windows:
            if other.scene == left:
                other.scene = scene
        own_scene.remove(left)


def arrive(context: Any, scene: Any, root: Any, name: str) -> None:
    """Show a new scene, ready to play and to render."""
    for setting in ("size", "format", "engine"):
        setattr(scene.centrode_output, setting, getattr(context.scene.centrode_output, setting))
    _go_to(context, scene)
    scene.name = name
    areas = [area for area in _window(context).screen.areas if area.type == "VIEW_3D"]
    if areas:
        viewports.open_sidebar(max(areas, key=lambda area: area.width * area.height))
    viewports.set_up(scene, root)
    layer = scene.view_layers[0]
    layer.update()
    for obj in layer.objects:
        obj.select_set(obj == root, view_layer=layer)
    layer.objects.active = root
    viewports.mend_top_bar()


def pass_on(scene: Any, has_lost_leader: bool) -> None:
    """After one of its mechanisms has gone."""
    if not roots(scene):
        scene_setup.unmark(scene)
    elif has_lost_leader and own_scene.is_ours(scene):
        viewports.set_up(scene, roots(scene)[0])


def delete(context: Any, root: Any) -> None:
    """A scene that was set up for it passes to the next mechanism; or goes, if it is ours and
    empty; or else is an ordinary scene again."""
    viewer.remove_all()
    scene = context.scene
    was_leader = scene_setup.key_of(scene) and root_of(scene.camera) == root
    rig.remove(scene, root)
    pass_on(scene, bool(was_leader))
    if own_scene.is_spent(scene) and (successor := own_scene.successor(scene)):
        _go_to(context, successor)
    viewports.follow_scenes()


class CENTRODE_OT_move_to_scene(MechanismAction):
    bl_idname = "centrode.move_to_scene"
    bl_label = template("Move to Own Scene")
    bl_description = template(
        "Take the mechanism, and all that hangs on it, to a new scene that is ready to render"
    )

    @classmethod
    def poll(cls, context: Any) -> bool:
        if own_scene.is_ours(context.scene) and len(roots(context.scene)) == 1:
            cls.poll_message_set(worded(message("It has a scene of its own already")))
            return False
        return super().poll(context)

    def act(self, context: Any) -> None:
        old, root = context.scene, active_root(context)
        if root.library or root.override_library or root.parent:
            raise InputError(
                message("'{name}' is linked or has a parent, so it cannot be moved", name=root.name)
            )
        viewer.remove_all()
        # What cannot be built again is refused before anything has moved.
        rig.draft_of(root)
        definition, was_leader = rig.definition_of(root), root_of(old.camera) == root
        with own_scene.made(old) as scene:
            rig.clear_markers(old, root)
            own_scene.move(root, old, scene)
        pass_on(old, was_leader)
        arrive(context, scene, root, root.name)
        # For the new scene's pace and shape of picture.
        rig.rebuild(scene, root, definition, may_stand=bool(rig.lacks(root)))
        viewports.show_range(_window(context))


class CENTRODE_OT_show_scene(Action):
    bl_idname = "centrode.show_scene"
    bl_label = template("Show Scene")
    bl_description = template("Go to the scene that this mechanism is in")
    bl_options = {"UNDO", "INTERNAL"}
    root: StringProperty(options={"SKIP_SAVE", "HIDDEN"})

    def act(self, context: Any) -> None:
        for scene, root in elsewhere(context):
            if root.name == self.root:
                _go_to(context, scene)
                viewports.follow_scenes()
                activate(context, root)
                return


def elsewhere(context: Any) -> list[tuple[Any, Any]]:
    """The mechanisms of the other scenes, each with its scene."""
    scenes: Any = bpy.data.scenes
    return [(scene, root) for scene in scenes if scene != context.scene for root in roots(scene)]


def list_elsewhere(layout: Any, context: Any) -> None:
    for _, root in elsewhere(context):
        entry = layout.operator("centrode.show_scene", **labelled(root.name), icon="SCENE_DATA")
        entry.root = root.name


class CENTRODE_MT_elsewhere(bpy.types.Menu):
    bl_label = template("Mechanisms in Other Scenes")

    def draw(self, context: Any) -> None:
        list_elsewhere(self.layout, context)


CLASSES = (CENTRODE_OT_move_to_scene, CENTRODE_OT_show_scene, CENTRODE_MT_elsewhere)
