"""A viewport that shows nothing but a mechanism's picture, and the way back from that."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from typing import Any

import bpy
from mathutils import Matrix

from ...scene import lighting, rig, scene_setup, viewer
from ...scene.bystanders import bystanders
from ...scene.framing import aspect_of
from ...scene.tags import instanced_root, members, root_of, tag_of
from .recording import Recorded, Steps, known, take_back

# In pixels: the frame's dashed edge falls this far outside the screen.
_OVERSCAN = 2
_REGIONS = ("header", "tool_header", "toolbar", "ui", "asset_shelf")


class BareViewport:
    """Blender moves a viewport to another screen to fill the window, so all is looked up anew."""

    def __init__(self, window: Any, area: Any, root: Any) -> None:
        self._window, self._space = window.as_pointer(), area.spaces.active.as_pointer()
        self.scene, self.root = known(window.scene), known(root)
        self._undo: Steps = []
        self._undo_window: Steps = []
        self._fitted = 0j

    def window(self) -> Any:
        manager: Any = bpy.context.window_manager
        return next((w for w in manager.windows if w.as_pointer() == self._window), None)

    def area(self) -> Any:
        areas = window.screen.areas if (window := self.window()) else ()
        return next((a for a in areas if a.spaces.active.as_pointer() == self._space), None)

    def region(self) -> Any:
        return [region for region in self.area().regions if region.type == "WINDOW"][-1]

    def within(self) -> Any:
        """Makes it the context."""
        context: Any = bpy.context
        return context.temp_override(window=self.window(), area=self.area(), region=self.region())

    @property
    def stands(self) -> bool:
        return bool(self.area() and self.root() and self.window().scene == self.scene())

    def set_up(self) -> None:
        # It stands in for the scene's camera while the viewport is orbited.
        viewer.remove_all()
        if had_redo_panel := self.area().spaces.active.show_region_hud:
            self._undo_window.append(partial(self._show_redo_panel, True))
        self._fill_window()
        if had_redo_panel:
            self._show_redo_panel(False)
        scene, root = self.scene(), self.root()
        # Only in a scene that was made for the picture do the user's camera and objects belong.
        whose, is_ours = root_of(scene.camera), scene_setup.key_of(scene) or tag_of(scene.world)
        is_set_up = whose == root or bool(scene.camera and not whose and is_ours)
        camera = scene.camera if is_set_up else members(root).get("camera", scene.camera)
        self._set_scene(camera, is_set_up)
        self._hide_others(is_set_up, keeps_mechanisms=root_of(camera) != root)
        with self.within():
            self._set_viewport(camera, is_set_up)

    def _show_redo_panel(self, is_shown: bool) -> None:
        """It fades in the context's area, and Blender crashes if that is another or is gone."""
        with self.within():
            self.area().spaces.active.show_region_hud = is_shown

    def _call(self, operator: Any, **options: Any) -> None:
        with self.within():
            operator(**options)

    def _fill_window(self) -> None:
        window, screens = self.window(), bpy.ops.screen
        if self.area().spaces.active.region_quadviews:
            self._call(screens.region_quadview)
            self._undo_window.append(partial(self._call, screens.region_quadview))
        if window.screen.show_fullscreen:
            if self.area().height >= window.height - _OVERSCAN:
                return
            # It is only maximised, under the top bar.
            self._call(screens.back_to_previous)
            self._undo_window.append(partial(self._call, screens.screen_full_area))
        self._call(screens.screen_full_area, use_hide_panels=True)
        self._undo_window.append(
            partial(self._call, screens.screen_full_area, use_hide_panels=True)
        )

    def _set_scene(self, camera: Any, is_set_up: bool) -> None:
        scene: Any = Recorded(self.scene, self._undo)
        root, frame, subframe = self.root(), scene.frame_current, scene.frame_subframe
        self._undo.append(lambda: self.scene().frame_set(frame, subframe=subframe))
        scene.camera, scene.use_preview_range = camera, False
        # A slow machine is to leave frames out, and not to falsify the pace.
        scene.sync_mode = "FRAME_DROP" if scene.sync_mode == "NONE" else scene.sync_mode
        if not is_set_up:
            world = lighting.world(rig.view_of(root).theme, lighting.is_machine(root))
            if not world.users:
                self._undo.append(partial(_remove_world, known(world)))
            scene.world = world
        if root_of(camera) != root:
            return
        # In this order, neither end pushes the other.
        first, last = rig.frame_range(root)
        scene.frame_start = min(first, scene.frame_start)
        scene.frame_end = last
        scene.frame_start = first
        if not first <= frame <= last:
            timeline = rig.timeline_of(root)
            scene.frame_set(first + int(timeline.starts[rig.moment_at(root, frame)]))

    def _hide_others(self, is_set_up: bool, keeps_mechanisms: bool) -> None:
        layer, root = self.window().view_layer, self.root()
        strangers = set(bystanders(self.scene(), root)) if is_set_up else set()
        for obj in list(layer.objects):
            if instanced_root(obj) == root:
                # Its camera is where the linked file has it.
                back = obj.matrix_basis.copy()
                self._undo.append(partial(_put_back, known(obj), back))
                obj.matrix_world = Matrix.Translation(obj.instance_collection.instance_offset)
                continue
            if root_of(obj):
                belongs = root_of(obj) == root or keeps_mechanisms
            else:
                belongs = is_set_up and obj not in strangers
            # Our own are hidden in renders from frame to frame, and have no size meanwhile.
            is_wanted = belongs and (tag_of(obj) or not obj.hide_render)
            if not is_wanted and obj.visible_get(view_layer=layer):
                self._undo.append(
                    partial(self._reveal, known(obj), obj.select_get(view_layer=layer))
                )
                obj.hide_set(True, view_layer=layer)

    def _reveal(self, find: Callable[[], Any], is_selected: bool) -> None:
        layer = self.window().view_layer
        find().hide_set(False, view_layer=layer)
        find().select_set(is_selected, view_layer=layer)

    def _set_viewport(self, camera: Any, is_set_up: bool) -> None:
        space: Any = Recorded(lambda: self.area().spaces.active, self._undo)
        real = self.area().spaces.active
        if real.local_view:
            for obj in self.root().children_recursive:
                if not obj.local_view_get(real):
                    obj.local_view_set(real, True)
                    self._undo.append(partial(self._leave_local_view, known(obj)))
        for name in _REGIONS:
            if not real.is_property_readonly(f"show_region_{name}"):
                setattr(space, f"show_region_{name}", False)
        space.overlay.show_overlays = space.show_gizmo = space.lock_camera = False
        space.show_object_viewport_mesh = True
        space.use_local_camera, space.camera = True, camera
        # A look with the user's own materials is theirs to choose.
        if not (is_set_up and space.shading.type in ("MATERIAL", "RENDERED")):
            space.shading.type, space.shading.background_type = "SOLID", "WORLD"
            space.shading.show_xray = False
            scene_setup.shade(space.shading, lighting.is_machine(self.root()))
        view = space.region_3d
        # A camera's view overwrites where the user had orbited to.
        space.keep("lens")
        for name in ("view_rotation", "view_location", "view_distance", "view_camera_zoom"):
            view.keep(name)
        view.view_perspective, view.view_camera_offset = "CAMERA", (0, 0)
        self.fit()

    def _leave_local_view(self, find: Callable[[], Any]) -> None:
        find().local_view_set(self.area().spaces.active, False)

    def _view(self) -> Any:
        return self.area().spaces.active.region_3d

    def frame(self) -> complex:
        """The size in pixels of the largest picture that the viewport holds."""
        region, aspect = self.region(), aspect_of(self.scene())
        return complex(aspect, 1) * min(region.width / aspect, region.height)

    def fit(self) -> None:
        """Blender draws the frame's fitted side (√2 + zoom/50)²/4 times as long as the viewport's,
        or as its longer side if the fit is automatic."""
        region, camera = self.region(), self.area().spaces.active.camera
        if (size := complex(region.width, region.height)) == self._fitted:
            return
        self._fitted, frame = size, self.frame()
        fit = getattr(getattr(camera, "data", None), "sensor_fit", "AUTO")
        own, whole = (
            {"VERTICAL": each.imag, "HORIZONTAL": each.real}.get(fit, max(each.real, each.imag))
            for each in (frame, size)
        )
        share = own / whole * (1 + 2 * _OVERSCAN / min(frame.real, frame.imag))
        self._view().view_camera_zoom = 50 * (2 * math.sqrt(share) - math.sqrt(2))

    def restore_scene(self) -> None:
        """And the viewport's settings."""
        with self.within() if self.area() else nullcontext():
            take_back(self._undo)

    def restore_window(self) -> None:
        take_back(self._undo_window)


def _put_back(find: Callable[[], Any], matrix: Any) -> None:
    find().matrix_basis = matrix


def _remove_world(find: Callable[[], Any]) -> None:
    if not find().users:
        bpy.data.worlds.remove(find())
