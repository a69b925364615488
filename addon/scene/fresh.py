"""A scene made for one mechanism alone."""

from __future__ import annotations

from typing import Any

import bpy

from ...kinematics_core.figures.timeline import FPS
from . import lighting, rig, scene_setup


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
    is_machine = lighting.is_machine(root)
    scene_setup.use_engine(scene, scene_setup.stock_engine(is_machine))
    aspect = scene.render.resolution_x / scene.render.resolution_y
    for area in scene_setup.viewports(scene):
        scene_setup.present_in(area, aspect, is_machine)
