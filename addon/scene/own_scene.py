"""A scene made for a mechanism, beside the user's others."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy

from ...kinematics_core.figures.timeline import FPS
from .. import compat
from . import bystanders, denoising, scene_setup
from .tags import TAG, tag_of

_OURS = "scene"
# That of Render Video. Without a graphics card, Blender's own size makes F12 take minutes.
_SIZE = 1280, 720


@contextmanager
def made(beside: Any) -> Iterator[Any]:
    """An empty scene, which goes again if it cannot be filled."""
    scene: Any = bpy.data.scenes.new("Centrode")
    scene[TAG], scene.render.fps = _OURS, FPS
    scene.render.resolution_x, scene.render.resolution_y = _SIZE
    # On a slow computer too, it plays at the pace that its sheet states.
    scene.sync_mode = "FRAME_DROP"
    scene.cycles.device = beside.cycles.device
    try:
        yield scene
    except BaseException:
        bpy.data.scenes.remove(scene)
        raise


def move(root: Any, old: Any, scene: Any) -> None:
    """Take a mechanism and its belongings from one scene to another."""
    moving = bystanders.belongings(old, root)
    for collection in filter(tag_of, root.users_collection):
        scene.collection.children.link(collection)
        for holder in _collections(old):
            if collection in holder.children.values():
                holder.children.unlink(collection)
    for obj in moving - set(scene.objects):
        scene.collection.objects.link(obj)
    for holder in _collections(old):
        for obj in moving & set(holder.objects):
            holder.objects.unlink(obj)
    if old.camera in moving:
        old.camera = None
    bystanders.note_earlier(scene, root)
    layer = scene.view_layers[0]
    layer.update()
    # What is hidden is so in one view layer only.
    for obj in moving:
        obj.hide_set(tag_of(obj) == "camera", view_layer=layer)


def _collections(scene: Any) -> list[Any]:
    return [scene.collection, *scene.collection.children_recursive]


def is_ours(scene: Any) -> bool:
    return tag_of(scene) == _OURS


def is_spent(scene: Any) -> bool:
    """Whether we made it, and nothing is left in it."""
    has_strips = scene.sequence_editor and len(compat.strips(scene.sequence_editor))
    return is_ours(scene) and not (scene.objects or scene.library or has_strips)


def remove(scene: Any) -> None:
    """The windows that show it must have been given another."""
    world = scene.world
    denoising.switch_off(scene)
    bpy.data.scenes.remove(scene)
    if tag_of(world) and not world.users:
        bpy.data.worlds.remove(world)


def successor(scene: Any) -> Any:
    """The scene to show in its place: another mechanism's, or else the user's, or else None."""
    scenes: Any = bpy.data.scenes
    others = [each for each in scenes if each != scene and not is_spent(each)]
    return max(others, key=lambda each: bool(scene_setup.key_of(each)), default=None)
