"""A camera that stands where a viewport's user does, for the sheet and the annotations to face.

It is the scene's camera only while the viewport is out of the camera's view, and is in no
collection. `ui/scenes/orbiting.py` takes it away before anything is rendered, saved or undone.
"""

from __future__ import annotations

from typing import Any

import bpy

from .tags import members, root_of

# Tells one mechanism's camera, and the user's copies of it, from another mechanism's.
NUMBER = "centrode_number"
# On the viewer: the camera that it stands in for, and whether the scene locked the interface.
_REPLACES, _WAS_LOCKED = "centrode_replaces", "centrode_was_locked"


def of(scene: Any) -> Any:
    """The scene's viewer, or None."""
    camera = scene.camera
    return camera if camera and _REPLACES in camera else None


def is_viewer(obj: Any) -> bool:
    return _REPLACES in obj


def true_camera(scene: Any) -> Any:
    """The one that renders."""
    return scene.camera[_REPLACES] if of(scene) else scene.camera


def install(scene: Any) -> Any:
    camera, root = scene.camera, root_of(scene.camera)
    data: Any = bpy.data.cameras.new("Viewer")
    data.sensor_fit, data.clip_start = "VERTICAL", camera.data.clip_start
    made = bpy.data.objects.new("Viewer", data)
    made[_REPLACES], made[_WAS_LOCKED] = camera, scene.render.use_lock_interface
    made[NUMBER], made.parent = members(root)["camera"].get(NUMBER, 0), root
    # A render takes the viewer away from its own thread, which is safe only under this lock.
    scene.camera, scene.render.use_lock_interface = made, True
    return made


def step_aside(scene: Any) -> None:
    """Give the scene its camera back."""
    if viewer := of(scene):
        scene.render.use_lock_interface = bool(viewer[_WAS_LOCKED])
        scene.camera = viewer[_REPLACES]


def remove_all() -> None:
    for scene in bpy.data.scenes:
        step_aside(scene)
    everything: Any = bpy.data.objects
    if viewers := [obj for obj in everything if _REPLACES in obj]:
        bpy.data.batch_remove([*viewers, *(obj.data for obj in viewers)])
