"""Put a mechanism into the user's scene, and look at it."""

from __future__ import annotations

from typing import Any

from mathutils import Vector

from ....kinematics_core.figures.box import Box
from ....kinematics_core.messages import template
from ....kinematics_core.solved import cycle_of
from ...scene import bystanders, following, lighting, own_scene, picture, rig, viewer
from ...scene.framing import free_part, look_through_camera
from ...scene.tags import members, tag_of
from ..common import activate
from ..properties import EnumProperty
from ..wording import report_to_script
from . import viewports
from .own_scenes import arrive


def scene_property() -> Any:
    """Never remembered, so that what a script gets does not hang on what was last clicked."""
    return EnumProperty(
        name=template("Add To"),
        description=template("Where the mechanism goes"),
        items=[
            ("THIS", template("This Scene"), template("Beside what is here; no setting changes")),
            ("OWN", template("Its Own Scene"), template("A new scene, ready to play and render")),
        ],
        options={"SKIP_SAVE"},
    )


def chosen_scene(context: Any) -> str:
    """What the sidebar's buttons ask for."""
    return "THIS" if context.window_manager.centrode_sidebar.here else "OWN"


def prefer_own_scene(operator: Any) -> None:
    """For `invoke`: that is what a person gets who has not chosen."""
    if not operator.properties.is_property_set("scene"):
        operator.scene = "OWN"


def add_to_scene(
    operator: Any, context: Any, definition: str, blank: Box | None = None, moved: str = ""
) -> Any:
    """To the one that the operator's `scene` asks for, if it has that property."""
    # The redo panel has just undone the last choice.
    viewports.follow_scenes()
    viewer.remove_all()
    if getattr(operator, "scene", "THIS") == "OWN":
        with own_scene.made(context.scene) as scene:
            root = rig.add(scene, definition, blank=blank, moved=moved)
        arrive(context, scene, root, rig.draft_of(root).name)
    else:
        root = _add_here(context, definition, blank, moved)
    if not rig.lacks(root) and (note := cycle_of(rig.mechanism_of(root)).note):
        report_to_script(operator, "INFO", note)
    return root


def _add_here(context: Any, definition: str, blank: Box | None, moved: str) -> Any:
    """An empty scene is set up for it. In any other, no setting changes."""
    scene = context.scene
    alone = not scene.objects
    root = rig.add(scene, definition, leading=alone, blank=blank, moved=moved)
    bystanders.note_earlier(scene, root)
    if alone:
        viewports.set_up(scene, root)
    activate(context, root)
    if not alone:
        look_at(context, root)
    return root


def _viewports(context: Any) -> list[Any]:
    """The one in use, or else all."""
    is_in_one = context.area and context.area.type == "VIEW_3D"
    areas = [context.area] if is_in_one else getattr(context.screen, "areas", [])
    return [area for area in areas if area.type == "VIEW_3D"]


def look_at(context: Any, root: Any) -> None:
    """Turn the viewport to the mechanism, without touching the scene."""
    if following.needs_camera(root):
        _look_through(context, root, _viewports(context))
    else:
        look_square_on(context, root)
        for area in _viewports(context):
            _brighten(area.spaces.active.shading)


def follow_into_space(context: Any, root: Any) -> None:
    """For a mechanism that lay flat until now."""
    if following.needs_camera(root):
        areas = _viewports(context)
        for area in areas:
            picture.reveal(area, context.scene, root, False)
        free = [a for a in areas if a.spaces.active.region_3d.view_perspective != "CAMERA"]
        _look_through(context, root, free)


def _look_through(context: Any, root: Any, areas: list[Any]) -> None:
    """The camera that its annotations face."""
    viewer.remove_all()
    context.view_layer.update()
    camera = following.other_camera(context, root) or members(root)["camera"]
    for area in areas:
        space = area.spaces.active
        space.use_local_camera = camera != context.scene.camera
        if space.use_local_camera:
            space.camera = camera
        # The first would run from the sheet's corner to its lettering, and the second blur that.
        space.overlay.show_relationship_lines = space.shading.show_object_outline = False
        light_machine(area, context.scene, root)
        look_through_camera(area, rig.box_of(root).width / rig.box_of(root).height)


def _has_default_light(shading: Any) -> bool:
    return bool((shading.light, shading.studio_light) == ("STUDIO", lighting.BLENDERS_LIGHT))


def _brighten(shading: Any) -> None:
    """Blender's default light greys the paper; a flat one would unshade the user's own objects."""
    if shading.type == "SOLID" and _has_default_light(shading):
        shading.studio_light = lighting.WORKBENCH_LIGHT


def light_machine(area: Any, scene: Any, root: Any) -> None:
    """Blender's default light leaves it dull on grey paper, and a flat drawing's leaves it unlit.
    A light that the user has chosen stays."""
    shading = area.spaces.active.shading
    is_drawings = shading.light == "FLAT" and tag_of(scene.world)
    if (
        lighting.is_machine(root)
        and shading.type == "SOLID"
        and (_has_default_light(shading) or is_drawings)
    ):
        shading.light = "STUDIO"
        shading.studio_light = lighting.WORKBENCH_LIGHT


def look_square_on(context: Any, root: Any) -> None:
    box, matrix = rig.box_of(root), root.matrix_world
    for area in _viewports(context):
        space = area.spaces.active
        view, scale = space.region_3d, matrix.to_scale()[0]
        width, height, aside = free_part(area)
        pixel = 1.04 * max(box.width / width, box.height / height)
        middle = box.centre - aside * pixel
        space.use_local_camera = space.overlay.show_relationship_lines = False
        space.shading.show_object_outline = False
        view.view_perspective, view.view_rotation = "ORTHO", matrix.to_quaternion()
        view.view_location = matrix @ Vector((middle.real, middle.imag, 0))
        view.view_distance = pixel * scale * max(area.width, area.height) * space.lens / 72
