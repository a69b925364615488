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
# On the scene: the camera that the viewer stands in for, and whether it locked the interface. A
# full copy of the scene thus notes its own camera.
_REPLACED, _WAS_LOCKED = "centrode_replaced", "centrode_was_locked"
# On the viewer, and nothing else: the mechanism's middle, in the root's space.
_MIDDLE = "centrode_middle"
# In millimetres. The picture's fit ignores this width, but the annotations turn only to a camera
# that has the mechanism within it, and are to do so however far the view is panned.
_SENSOR_WIDTH = 1e4


def of(scene: Any) -> Any:
    """The scene's viewer, or None."""
    camera = scene.camera
    return camera if camera and is_viewer(camera) else None


def is_viewer(obj: Any) -> bool:
    return _MIDDLE in obj


def serves(scene: Any) -> bool:
    """Whether it has a viewer for its own mechanism, and not for the one that it is a copy of."""
    viewer, camera = of(scene), true_camera(scene)
    is_own = viewer and camera and viewer.parent == root_of(camera)
    return bool(is_own and viewer[NUMBER] == camera.get(NUMBER, 0))


def true_camera(scene: Any) -> Any:
    """The one that renders."""
    return scene.get(_REPLACED) if of(scene) else scene.camera


def middle_of(viewer: Any) -> Any:
    """Of its mechanism, in the world."""
    return viewer.parent.matrix_world @ Vector(viewer[_MIDDLE])


def install(scene: Any) -> Any:
    camera, root = scene.camera, root_of(scene.camera)
    data: Any = bpy.data.cameras.new("Viewer")
    data.sensor_fit, data.clip_start = "VERTICAL", camera.data.clip_start
    data.sensor_width, own = _SENSOR_WIDTH, members(root)
    made = bpy.data.objects.new("Viewer", data)
    scene[_REPLACED], scene[_WAS_LOCKED] = camera, scene.render.use_lock_interface
    made[NUMBER], made.parent = camera.get(NUMBER, 0), root
    made[_MIDDLE] = own["middle"].location if "middle" in own else Vector()
    # A render takes the viewer away from its own thread, which is safe only under this lock.
    scene.camera, scene.render.use_lock_interface = made, True
    return made


def step_aside(scene: Any) -> None:
    """Give the scene its camera back."""
    if of(scene):
        scene.camera = true_camera(scene)
    if _WAS_LOCKED in scene:
        scene.render.use_lock_interface = bool(scene.pop(_WAS_LOCKED))
        scene.pop(_REPLACED, None)


def remove_all() -> None:
    for scene in bpy.data.scenes:
        step_aside(scene)
    everything: Any = bpy.data.objects
    if viewers := list(filter(is_viewer, everything)):
        bpy.data.batch_remove([*viewers, *(obj.data for obj in viewers)])
