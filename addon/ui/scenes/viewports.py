"""Give each scene its own look in a viewport.

Blender keeps shading, overlays and the view with the viewport, whichever scene it shows. So a
viewport remembers them for each scene that is set up, and once for all other scenes together.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import bpy

from ...scene import framing, lighting, rig, scene_setup, viewer
from ...scene.fresh import show_alone, show_in
from ...scene.tags import root_of, roots
from ..common import Sidebar
from ..properties import StringProperty

# All that a set-up or a view of a mechanism may change, by the path from the viewport.
_SETTINGS = {
    "shading": (
        "type", "light", "studio_light", "color_type", "background_type", "show_cavity",
        "cavity_type", "curvature_ridge_factor", "curvature_valley_factor", "show_object_outline",
        "show_specular_highlight", *scene_setup.SCENES_LIGHT,
    ),
    "overlay": scene_setup.STRAY_OVERLAYS,
    "region_3d": (
        "view_perspective", "view_rotation", "view_location", "view_distance", "view_camera_zoom",
        "view_camera_offset",
    ),
    "": ("lens", "use_local_camera", "show_object_viewport_light"),
}  # fmt: skip
# In seconds, and how often: a sidebar slides open, and has no tabs until it has been drawn.
_WAIT, _TRIES = 0.05, 60
_opening: dict[int, int] = {}
# The first may come before the drawing that does the harm.
_LAYOUTS = 3
_layouts_left = [0]


class CentrodeViewport(bpy.types.PropertyGroup):
    """On a viewport's shading, so that it is saved, and goes along when the area is split."""

    # The `key_of` the scene whose look it has.
    key: StringProperty()
    # JSON: the settings that it had for other keys.
    looks: StringProperty()


def _owner(space: Any, path: str) -> Any:
    return getattr(space, path) if path else space


def _plain(value: Any) -> Any:
    """A vector would go on changing with the viewport."""
    return value if isinstance(value, str | int | float) else list(value)


def _read(space: Any) -> dict[str, Any]:
    # Solid's light can be read only in that mode: the others have a list of their own.
    mode = space.shading.type
    space.shading.type = "SOLID"
    look = {
        path: {name: _plain(getattr(_owner(space, path), name)) for name in names}
        for path, names in _SETTINGS.items()
    }
    space.shading.type = look["shading"]["type"] = mode
    look[""]["camera"] = space.camera and space.camera.name
    return look


def _write(space: Any, look: dict[str, Any]) -> None:
    space.shading.type, camera = "SOLID", look[""].pop("camera")
    for path, settings in look.items():
        # The mode comes last, for the same reason.
        for name in sorted(settings, key=lambda name: name == "type"):
            # A light may be missing on this computer, and a mode under this engine.
            with suppress(TypeError):
                setattr(_owner(space, path), name, settings[name])
    if space.use_local_camera and camera:
        everything: Any = bpy.data.objects
        space.camera = everything.get(camera)


def shown() -> Iterator[tuple[Any, Any]]:
    """Each viewport that is on the screen, with its window."""
    manager: Any = bpy.context.window_manager
    for window in manager.windows:
        yield from ((window, area) for area in window.screen.areas if area.type == "VIEW_3D")


def _key(scene: Any) -> str:
    """None while its mechanism's root is deleted, as it is halfway through an undo of that."""
    key = scene_setup.key_of(scene)
    return key if key and (root_of(scene.camera) or roots(scene)) else ""


def is_behind(space: Any, scene: Any) -> bool:
    """Whether it still has another scene's look."""
    return bool(space.shading.centrode.key != _key(scene))


def _change_over(area: Any, scene: Any) -> None:
    space, key = area.spaces.active, _key(scene)
    memory, scenes = space.shading.centrode, bpy.data.scenes
    looks = json.loads(memory.looks or "{}") | {memory.key: _read(space)}
    root = root_of(scene.camera) or next(iter(roots(scene)), None)
    if look := looks.pop(key, None):
        _write(space, look)
        if key and root:
            scene_setup.follow_light(space.shading, lighting.is_machine(root))
    elif root:
        mode = space.shading.type
        show_in(area, scene, root)
        with suppress(TypeError):
            space.shading.type = mode
    living = {"", *map(scene_setup.key_of, scenes)}
    kept = {each: look for each, look in looks.items() if each in living}
    memory.key, memory.looks = key, json.dumps(kept)


def follow_scenes() -> None:
    """After a change of scene or workspace, or an undo."""
    for window, area in shown():
        if is_behind(area.spaces.active, window.scene):
            _change_over(area, window.scene)
            show_range(window)
            mend_top_bar()


def set_up(scene: Any, root: Any) -> None:
    """`show_alone`, in viewports that keep their look for the other scenes."""
    viewer.remove_all()
    scene_setup.mark(scene)
    for area in scene_setup.viewports(scene):
        if is_behind(area.spaces.active, scene):
            _change_over(area, scene)
    show_alone(scene, root)
    for window in {window for window, _ in shown() if window.scene == scene}:
        show_range(window)


def show_range(window: Any) -> None:
    """In the window's timelines."""
    for area in () if bpy.app.background else window.screen.areas:
        if area.ui_type == "TIMELINE":
            region = next(each for each in area.regions if each.type == "WINDOW")
            context: Any = bpy.context
            with context.temp_override(window=window, area=area, region=region):
                bpy.ops.action.view_all()


def open_sidebar(area: Any) -> None:
    """On our tab, with the picture beside it."""
    if bpy.app.background:
        return
    if not area.spaces.active.show_region_ui:
        area.spaces.active.show_region_ui = True
    _opening[area.as_pointer()] = _TRIES
    if not bpy.app.timers.is_registered(_choose_tab):
        bpy.app.timers.register(_choose_tab)


def _choose_tab() -> float | None:
    waiting = dict(_opening)
    _opening.clear()
    for window, area in shown():
        if not (tries := waiting.get(area.as_pointer())):
            continue
        sidebar = next(each for each in area.regions if each.type == "UI")
        try:
            sidebar.active_panel_category = Sidebar.bl_category
        except (AttributeError, TypeError):
            _opening[area.as_pointer()] = tries - 1
        area.tag_redraw()
        is_through_camera = area.spaces.active.region_3d.view_perspective == "CAMERA"
        if is_through_camera and (root := root_of(window.scene.camera)):
            box = rig.box_of(root)
            framing.look_through_camera(area, box.width / box.height)
    return _WAIT if _opening else None


def mend_top_bar() -> None:
    """Blender's goes blank if the scene's name changes its width after a file browser or a
    render's window has closed, and stays so until the screen is laid out again."""
    _layouts_left[0] = _LAYOUTS
    if not (bpy.app.background or bpy.app.timers.is_registered(_lay_out_again)):
        bpy.app.timers.register(_lay_out_again)


def _lay_out_again() -> float | None:
    manager: Any = bpy.context.window_manager
    for window in manager.windows:
        window.screen.show_statusbar = window.screen.show_statusbar
    _layouts_left[0] -= 1
    return _WAIT if _layouts_left[0] else None


CLASSES = (CentrodeViewport,)
POINTERS = ((bpy.types.View3DShading, "centrode", CentrodeViewport),)


def unregister() -> None:
    for timer in filter(bpy.app.timers.is_registered, (_choose_tab, _lay_out_again)):
        bpy.app.timers.unregister(timer)
