"""Scene settings that show a mechanism as designed. They overwrite the scene's own, so they are
applied only to a scene made for the purpose, or when the user asks."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import bpy

from .. import compat
from . import lighting, objects
from .tags import members, tag_of

_COLOUR_SETTINGS = ("display_settings", "view_settings", "display.shading")
_RENDER_SETTINGS = ("render", "display", "eevee", "cycles")
# The pace, and what does the work, stay the user's.
_KEPT: tuple[str, ...] = ("fps", "fps_base", "device", "threads", "threads_mode", "name")
# Only viewports have this one, and Blender complains when a scene's is read.
_KEPT += ("wireframe_color_type",)


def present(scene: Any, root: Any, theme: str) -> None:
    """Look through the mechanism's camera, against its theme's plain ground."""
    own = members(root)
    scene.camera = own.get("camera", scene.camera)
    scene.world = lighting.world(theme)
    objects.remove(lighting.light(scene, root), [])
    with _factory_scene() as factory:
        for path in _COLOUR_SETTINGS:
            _copy_settings(factory.path_resolve(path), scene.path_resolve(path))
    scene.view_settings.view_transform, scene.view_settings.look = "Standard", "None"
    scene.render.image_settings.color_management = "FOLLOW_SCENE"
    scene.render.dither_intensity = 0
    one_picture_a_frame(scene)
    shading = scene.display.shading
    shading.light, shading.color_type = "FLAT", "MATERIAL"
    shading.show_specular_highlight = shading.show_object_outline = False


def one_picture_a_frame(scene: Any) -> None:
    """Stereoscopy would make two of each frame, and time remapping would show another moment."""
    settings = scene.render
    settings.use_multiview = False
    settings.frame_map_old = settings.frame_map_new = 100


def restore_factory_look(scene: Any) -> None:
    """For a copy that is only rendered: undo every setting that could colour our own look."""
    with _factory_scene() as factory:
        for path in _RENDER_SETTINGS:
            _copy_settings(factory.path_resolve(path), scene.path_resolve(path))
    for layer in scene.view_layers:
        layer.material_override = layer.world_override = None
        layer.use = layer == scene.view_layers[0]


@contextmanager
def _factory_scene() -> Iterator[Any]:
    scene = bpy.data.scenes.new("Centrode factory settings")
    try:
        yield scene
    finally:
        bpy.data.scenes.remove(scene)


def _copy_settings(source: Any, target: Any) -> None:
    """All plain values, so that those which a later Blender adds are covered too."""
    for setting in target.bl_rna.properties:
        name = setting.identifier
        is_plain = setting.type not in ("POINTER", "COLLECTION") and not setting.is_readonly
        if is_plain and name not in _KEPT and getattr(target, name) != getattr(source, name):
            # A choice may exist only under another engine or file format.
            with suppress(TypeError):
                setattr(target, name, getattr(source, name))


def follow_look(scene: Any, root: Any, theme: str) -> None:
    """Change the ground with the theme, and the lamps with the look, if the ground is ours."""
    old = scene.world
    if tag_of(old):
        scene.world = lighting.world(theme)
        if not old.users:
            bpy.data.worlds.remove(old)
        objects.remove(lighting.light(scene, root), [])


def free_part(area: Any) -> tuple[float, float, float]:
    """The width and height of what the toolbar and sidebar leave of a viewport, in pixels, and
    how far its middle is to the right of the viewport's."""
    covered = {region.type: region.width for region in area.regions}
    left, right = covered.get("TOOLS", 0), covered.get("UI", 0)
    return max(area.width - left - right, 100), max(area.height - 110, 100), (left - right) / 2


def present_in(area: Any, aspect: float) -> None:
    """Make a 3D viewport show what a render would."""
    viewport = area.spaces.active
    shading, overlay = viewport.shading, viewport.overlay
    shading.type, shading.light, shading.color_type = "SOLID", "FLAT", "MATERIAL"
    shading.background_type, shading.show_object_outline = "WORLD", False
    overlay.show_relationship_lines = overlay.show_floor = overlay.show_ortho_grid = False
    overlay.show_axis_x = overlay.show_axis_y = overlay.show_cursor = overlay.show_extras = False
    overlay.show_text = viewport.use_local_camera = False
    look_through_camera(area, aspect)


def look_through_camera(area: Any, aspect: float) -> None:
    """With its frame as large as the free part of the viewport."""
    width, height, aside = free_part(area)
    share = 0.97 * min(width / aspect, height) / max(area.height, 100)
    view = area.spaces.active.region_3d
    view.view_perspective, view.view_camera_zoom = (
        "CAMERA",
        50 * (2 * math.sqrt(share) - math.sqrt(2)),
    )
    view.view_camera_offset = -aside / (2 * share * max(area.width, 100)), 0


def use_engine(scene: Any, engine: str, samples: int | None = None) -> None:
    if engine == "workbench":
        scene.render.engine = "BLENDER_WORKBENCH"
        scene.display.render_aa = _workbench_samples(samples or 5)
        scene.render.filter_size = 1.2
    elif engine == "eevee":
        scene.render.engine = compat.eevee()
        scene.eevee.taa_render_samples = samples or 16
    else:
        scene.render.engine = "CYCLES"
        cycles = scene.cycles
        cycles.samples, cycles.max_bounces, cycles.filter_width = samples or 16, 2, 1.2
        # Denoising blurs lettering, and flat colours have little noise to lose.
        cycles.use_denoising = False
        scene.render.use_persistent_data = True


def _workbench_samples(samples: int) -> str:
    return "FXAA" if samples < 5 else str(max(n for n in (5, 8, 11, 16, 32) if n <= samples))
