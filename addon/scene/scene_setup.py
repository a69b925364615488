"""Scene settings that show a mechanism as designed. They overwrite the scene's own, so they are
applied only to a scene made for the purpose, or when the user asks."""

from __future__ import annotations

import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import bpy

from .. import compat
from . import denoising, lighting
from .tags import members, tag_of

_COLOUR_SETTINGS = ("display_settings", "view_settings", "display.shading")
_RENDER_SETTINGS = ("render", "display", "eevee", "cycles")
# The pace, and what does the work, stay the user's.
_KEPT: tuple[str, ...] = ("fps", "fps_base", "device", "threads", "threads_mode", "name")
# Only viewports have this one, and Blender complains when a scene's is read.
_KEPT += ("wireframe_color_type",)

# What would lie across the picture in a viewport.
STRAY_OVERLAYS = (
    "show_relationship_lines", "show_floor", "show_ortho_grid", "show_axis_x", "show_axis_y",
    "show_axis_z", "show_cursor", "show_extras", "show_text", "show_object_origins",
)  # fmt: skip
# So that Material Preview and Rendered show the paper, and light a machine as a render does.
SCENES_LIGHT = (
    "use_scene_world", "use_scene_lights", "use_scene_world_render", "use_scene_lights_render",
)  # fmt: skip
_KEY = "centrode_set_up"
# Cycles' samples; and where it has noise to lose and no denoiser, those for F12 and for a video,
# in which the grain would crawl.
_SAMPLES, _NOISY_SAMPLES, _NOISY_VIDEO_SAMPLES = 16, 24, 64


def key_of(scene: Any) -> str:
    """What tells a scene that is set up from all others, under any name; else it is empty."""
    return str(scene.get(_KEY, ""))


def mark(scene: Any) -> None:
    scene[_KEY] = key_of(scene) or uuid.uuid4().hex


def unmark(scene: Any) -> None:
    scene.pop(_KEY, None)


def present(scene: Any, root: Any, theme: str) -> None:
    """Look through the mechanism's camera, against its theme's plain ground."""
    own = members(root)
    scene.camera = own.get("camera", scene.camera)
    scene.world = lighting.world(theme, lighting.is_machine(root))
    lighting.add_lamps(scene, root)
    with _factory_scene() as factory:
        for path in _COLOUR_SETTINGS:
            _copy_settings(factory.path_resolve(path), scene.path_resolve(path))
    scene.view_settings.view_transform, scene.view_settings.look = "Standard", "None"
    scene.render.image_settings.color_management = "FOLLOW_SCENE"
    scene.render.dither_intensity = 0
    # Material Preview would blend the lettering with the frames before, until it is a smear.
    scene.eevee.use_taa_reprojection = False
    one_picture_a_frame(scene)
    shade(scene.display.shading, lighting.is_machine(root))


def shade(shading: Any, is_machine: bool) -> None:
    """For Workbench, and for a viewport."""
    shading.light, shading.color_type = "STUDIO" if is_machine else "FLAT", "MATERIAL"
    if is_machine:
        shading.studio_light = lighting.WORKBENCH_LIGHT
    shading.show_specular_highlight = shading.show_object_outline = False
    shading.show_cavity, shading.cavity_type = is_machine, "SCREEN"
    shading.curvature_ridge_factor, shading.curvature_valley_factor = 0.7, 1.0


def use_stock_engine(scene: Any) -> None:
    """Cycles, which renders without OpenGL too. Workbench would take Material Preview away."""
    use_engine(scene, "cycles")
    scene.cycles.samples = scene.cycles.preview_samples = _stock_samples(_has_machine(scene))


def viewports(scene: Any) -> list[Any]:
    """The areas that show the scene, or will once its file is opened."""
    manager: Any = bpy.context.window_manager
    shown = [window.screen for window in manager.windows if window.scene == scene]
    screens: Any = bpy.data.screens if bpy.app.background else shown
    return [area for screen in screens for area in screen.areas if area.type == "VIEW_3D"]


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
    """If the world is ours, change it with the theme; and with the look, also the lamps and those
    settings that are still as the other look had them."""
    old, is_machine = scene.world, lighting.is_machine(root)
    if not tag_of(old):
        return
    was_machine, scene.world = lighting.is_studio(old), lighting.world(theme, is_machine)
    if not old.users:
        bpy.data.worlds.remove(old)
    if was_machine == is_machine:
        return
    lighting.add_lamps(scene, root)
    # The command's files have Workbench for a drawing.
    is_old_stock = scene.render.engine == "BLENDER_WORKBENCH" and not was_machine
    is_stock = scene.render.engine == "CYCLES" and scene.cycles.samples == _stock_samples(
        was_machine
    )
    if is_stock or is_old_stock:
        use_stock_engine(scene)
    follow_light(scene.display.shading, is_machine)
    for area in viewports(scene):
        follow_light(area.spaces.active.shading, is_machine)


def follow_light(shading: Any, is_machine: bool) -> None:
    """If it is still that of the other look."""
    with _in_solid_mode(shading):
        is_lit = shading.light == "STUDIO" and shading.studio_light == lighting.WORKBENCH_LIGHT
        if shading.light == "FLAT" if is_machine else is_lit:
            shade(shading, is_machine)


@contextmanager
def _in_solid_mode(shading: Any) -> Iterator[None]:
    """In the others, `studio_light` means another setting."""
    mode = shading.type
    if mode in ("SOLID", "WIREFRAME") or isinstance(shading.id_data, bpy.types.Scene):
        yield
        return
    shading.type = "SOLID"
    try:
        yield
    finally:
        shading.type = mode


def present_in(area: Any, is_machine: bool) -> None:
    """Make a 3D viewport show what a render would."""
    shading, overlay = area.spaces.active.shading, area.spaces.active.overlay
    shading.type, shading.background_type = "SOLID", "WORLD"
    shade(shading, is_machine)
    for name in SCENES_LIGHT:
        setattr(shading, name, True)
    for name in STRAY_OVERLAYS:
        setattr(overlay, name, False)


def _has_machine(scene: Any) -> bool:
    return any(tag_of(obj) == lighting.FLOOR for obj in scene.objects)


def _stock_samples(has_machine: bool) -> int:
    return _NOISY_SAMPLES if has_machine and not compat.can_denoise() else _SAMPLES


def use_engine(scene: Any, engine: str, samples: int | None = None) -> None:
    """One of Blender's own."""
    has_machine = _has_machine(scene)
    denoising.switch_off(scene)
    if engine == "workbench":
        scene.render.engine = "BLENDER_WORKBENCH"
        scene.display.render_aa = _workbench_samples(samples or 5)
        scene.render.filter_size = 1.2
    elif engine == "eevee":
        scene.render.engine, scene.render.filter_size = compat.eevee(), 1.2
        scene.eevee.taa_render_samples = samples or 16
        if has_machine:
            # For dark corners, and for soft shadows without grain.
            scene.eevee.use_raytracing, scene.eevee.shadow_ray_count = True, 4
    else:
        scene.render.engine, scene.render.use_persistent_data = "CYCLES", True
        cycles = scene.cycles
        cycles.samples = samples or _SAMPLES
        cycles.max_bounces, cycles.filter_width = 3, 1.2
        # A lamp's glint is far brighter than white, and would leave a bevel's edge ragged.
        cycles.sample_clamp_direct, cycles.sample_clamp_indirect = 6.0, 3.0
        cycles.caustics_reflective = False
        # Flat colours have no noise to lose.
        cycles.use_denoising = has_machine and compat.can_denoise()
        if cycles.use_denoising:
            denoising.spare_inks(scene)
        elif has_machine and not samples:
            cycles.samples = _NOISY_VIDEO_SAMPLES


def _workbench_samples(samples: int) -> str:
    return "FXAA" if samples < 5 else str(max(n for n in (5, 8, 11, 16, 32) if n <= samples))
