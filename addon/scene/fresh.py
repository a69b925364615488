"""A scene made for one mechanism alone."""

from __future__ import annotations

from typing import Any

import bpy
from mathutils import Vector

from ...kinematics_core.figures.timeline import FPS
from . import lighting, rig, scene_setup
from .tags import members, root_of, tag_of


def fresh_scene(definition: str, frames: int | None, size: tuple[int, int], fps: int = FPS) -> Any:
    """Replace everything that is open in this Blender."""
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene: Any = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = size
    scene.render.fps = fps
    show_alone(scene, rig.add(scene, definition, frames or 0))
    return scene


def show_alone(scene: Any, root: Any) -> None:
    """Set a scene and its viewports up to play and render this mechanism."""
    scene.frame_start, scene.frame_end = rig.frame_range(root)
    scene.frame_set(scene.frame_start)
    scene_setup.present(scene, root, rig.draft_of(root).view.theme)
    scene_setup.use_stock_engine(scene)
    scene_setup.mark(scene)
    for layer in scene.view_layers:
        layer.update()
        # The world is its paper now, and a sheet of that would show as a card in an orbit.
        for obj in layer.objects:
            if tag_of(obj) == "backdrop":
                obj.hide_set(root_of(obj) == root, view_layer=layer)
    for area in scene_setup.viewports(scene):
        show_in(area, scene, root)


def show_in(area: Any, scene: Any, root: Any) -> None:
    """Set one viewport up."""
    scene_setup.present_in(area, lighting.is_machine(root))
    frame_in(area, scene, root)


def frame_in(area: Any, scene: Any, root: Any) -> None:
    """Look through the scene's camera, ready to orbit about the mechanism."""
    own, aspect = members(root), scene.render.resolution_x / scene.render.resolution_y
    area.spaces.active.use_local_camera = False
    scene_setup.look_through_camera(area, aspect)
    if "camera" in own:
        centre = rig.box_of(root).centre
        middle = (
            own["middle"].location if "middle" in own else Vector((centre.real, centre.imag, 0))
        )
        scene_setup.orbit_as(area, own["camera"], root.matrix_world @ middle, aspect)
