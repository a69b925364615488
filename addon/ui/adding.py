"""Put a mechanism into the user's scene, and look at it."""

from __future__ import annotations

from typing import Any

from mathutils import Vector

from ...kinematics_core.figures.box import Box
from ...kinematics_core.planar.analysis.solved import cycle_of
from ..scene import rig
from ..scene.fresh import show_alone
from ..scene.scene_setup import free_part
from .common import activate
from .wording import report


def add_to_scene(operator: Any, context: Any, definition: str, blank: Box | None = None) -> Any:
    """An empty scene is set up for it. In any other, no setting changes."""
    scene = context.scene
    alone = not scene.objects
    root = rig.add(scene, definition, leading=alone, blank=blank)
    if alone:
        show_alone(scene, root)
    activate(context, root)
    if not alone:
        look_at(context, root)
    if not rig.lacks(root) and (note := cycle_of(rig.mechanism_of(root)).note):
        report(operator, "INFO", note)
    return root


def look_at(context: Any, root: Any) -> None:
    """Turn the viewport square on to the mechanism, without touching the scene."""
    areas = (
        [context.area]
        if context.area and context.area.type == "VIEW_3D"
        else getattr(context.screen, "areas", [])
    )
    box, matrix = rig.box_of(root), root.matrix_world
    for area in (area for area in areas if area.type == "VIEW_3D"):
        space = area.spaces.active
        view, scale = space.region_3d, matrix.to_scale()[0]
        width, height, aside = free_part(area)
        pixel = 1.04 * max(box.width / width, box.height / height)
        middle = box.centre - aside * pixel
        view.view_perspective, view.view_rotation = "ORTHO", matrix.to_quaternion()
        view.view_location = matrix @ Vector((middle.real, middle.imag, 0))
        view.view_distance = pixel * scale * max(area.width, area.height) * space.lens / 72
