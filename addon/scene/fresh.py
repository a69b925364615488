"""A scene made for one mechanism alone."""

from __future__ import annotations

from typing import Any

import bpy
from mathutils import Vector

from ...kinematics_core.figures.timeline import FPS
from . import framing, lighting, rig, scene_setup
from .tags import members, root_of, tag_of


def fresh_scene(definition: str, frames: int | None, size: tuple[int, int], fps: int = FPS) -> Any:
    """Replace everything that is open in this Blender."""
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    scene: Any = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = size
    scene.render.fps = fps
    root = rig.add(scene, definition, frames or 0)
    show_alone(scene, root)
    # The file is made to be rendered, and Workbench is far the quickest for a drawing.
    scene_setup.use_engine(scene, "cycles" if lighting.is_machine(root) else "workbench")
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
    """Look through the scene's camera."""
    area.spaces.active.use_local_camera = False
    framing.look_through_camera(area, framing.aspect_of(scene))
    prepare_orbit(area, scene, root)


def prepare_orbit(area: Any, scene: Any, root: Any) -> None:
    """So that an orbit out of the camera's view turns about the mechanism, and keeps its size."""
    own, space, centre = members(root), area.spaces.active, rig.box_of(root).centre
    if "camera" not in own:
        return
    # After an undo, no object has its place yet.
    scene.view_layers[0].update()
    middle = own["middle"].location if "middle" in own else Vector((centre.real, centre.imag, 0))
    view, data = space.region_3d, own["camera"].data
    view.view_location = root.matrix_world @ middle
    view.view_distance = (own["camera"].matrix_world.translation - view.view_location).length
    if data.type == "ORTHO":
        focal = view.view_distance / data.ortho_scale
    else:
        focal = data.lens / data.sensor_height
    height, _ = framing.frame_of(area, framing.aspect_of(scene))
    space.lens *= focal * height / framing.focal_length(area)
