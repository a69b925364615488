"""A camera that stands where a viewport's user does, for the sheet and the annotations to face.

It is the scene's camera only while the viewport is out of the camera's view, and is in no
collection. `ui/scenes/orbiting.py` takes it away before anything is rendered, saved or undone.
"""

from __future__ import annotations

from typing import Any

import bpy
from mathutils import Vector

from .tags import members, root_of

# Tells one mechanism's camera, and the user's copies of it, from another mechanism's.
NUMBER = "centrode_number"
# On the viewer: the camera that it stands in for, and whether the scene locked the interface.
_REPLACES, _WAS_LOCKED = "centrode_replaces", "centrode_was_locked"
# On the viewer: the mechanism's middle, in the root's space.
_MIDDLE = "centrode_middle"
# In millimetres. The picture's fit ignores this width, but the annotations turn only to a camera
# that has the mechanism within it, and are to do so however far the view is panned.
_SENSOR_WIDTH = 1e4


def of(scene: Any) -> Any:
    """The scene's viewer, or None."""
    camera = scene.camera
    return camera if camera and _REPLACES in camera else None


def is_viewer(obj: Any) -> bool:
    return _REPLACES in obj


def true_camera(scene: Any) -> Any:
    """The one that renders."""
    return scene.camera[_REPLACES] if of(scene) else scene.camera


def middle_of(viewer: Any) -> Any:
    """Of its mechanism, in the world."""
    return viewer.parent.matrix_world @ Vector(viewer[_MIDDLE])


def install(scene: Any) -> Any:
    camera, root = scene.camera, root_of(scene.camera)
    data: Any = bpy.data.cameras.new("Viewer")
    data.sensor_fit, data.clip_start = "VERTICAL", camera.data.clip_start
    data.sensor_width, own = _SENSOR_WIDTH, members(root)
    made = bpy.data.objects.new("Viewer", data)
    made[_REPLACES], made[_WAS_LOCKED] = camera, scene.render.use_lock_interface
    made[NUMBER], made.parent = own["camera"].get(NUMBER, 0), root
    made[_MIDDLE] = own["middle"].location if "middle" in own else Vector()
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
