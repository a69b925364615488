"""What the viewport tools share: the pointer on the mechanism's plane, and a guide to draw by."""

from __future__ import annotations

import math
from typing import Any, ClassVar

import blf
import bpy
from bpy_extras import view3d_utils

from ....kinematics_core.errors import CentrodeError
from ....kinematics_core.figures.markers import arc
from ....kinematics_core.figures.numbers import round_up
from ....kinematics_core.messages import Message, message
from ....kinematics_core.planar.editing.parts import Tables
from ...scene import following, linked
from ...scene.tags import members
from ..changes import store, tables_of
from ..common import PLANAR_ONLY, active_root, is_spatial, pause, redraw
from ..messages.remarks import refuse
from ..painting import pixel_of, stroke, write
from ..scenes.adding import light_machine
from ..wording import labelled, report, worded

_SNAP_PIXELS, _GRID_PIXELS = 14, 2.5
_COLOUR = (0.9, 0.35, 0.05, 1.0)
_NAVIGATION = (
    "MIDDLEMOUSE",
    "WHEELUPMOUSE",
    "WHEELDOWNMOUSE",
    "TRACKPADPAN",
    "TRACKPADZOOM",
    "TIMER",
)

# In radians: seen more nearly edge on, the plane has no place under the pointer.
_EDGE_ON = 1e-3


class SketchTool(bpy.types.Operator):
    """A modal tool. It keeps only names and plain data, since undo may replace any Blender data."""

    bl_options = {"UNDO"}
    # Icons, and what their keys do.
    hints: ClassVar[tuple[tuple[str, Message], ...]] = ()
    # Whether even a 3D mechanism is shown flat while the tool is in use.
    draws_flat: ClassVar[bool] = False

    @classmethod
    def poll(cls, context: Any) -> bool:
        cls.poll_message_set(worded(message("Needs a mechanism, and a 3D viewport in Object Mode")))
        return bool(
            context.area
            and context.area.type == "VIEW_3D"
            and context.mode == "OBJECT"
            and active_root(context)
        )

    def begin(self, context: Any, event: Any) -> Any:
        """Start, once the tool's own state is set."""
        raise NotImplementedError

    def handle(self, context: Any, event: Any) -> Any:
        raise NotImplementedError

    def invoke(self, context: Any, event: Any) -> Any:
        if is_spatial(root := active_root(context)):
            # Were the tool only disabled, the click would fall through, and move the link.
            report(self, "WARNING", PLANAR_ONLY)
            return {"CANCELLED"}
        self.root_name, self.hovered = root.name, ""
        self.held = ""
        self.pointer: complex | None = None
        # The z of the plane that the pointer is on.
        self.height = 0.0
        self.as_drawing = self.draws_flat or not following.needs_camera(root)
        try:
            linked.require_local(root, context.scene)
            self.tables = self.original = tables_of(root)
        except CentrodeError as error:
            # An error would be a traceback in the button that calls the tool.
            report(self, "WARNING", error.message)
            refuse(context, root, error.message)
            return {"CANCELLED"}
        pause(context)
        self.overlay = bpy.types.SpaceView3D.draw_handler_add(
            self.draw_guide, (), "WINDOW", "POST_PIXEL"
        )
        self.usual_look = _swap_look(context.area, ("FLAT" if self.as_drawing else "", False))
        context.window.cursor_modal_set("CROSSHAIR")
        context.workspace.status_text_set(lambda header, _: self._draw_hints(header.layout))
        self.track(context, event)
        result = self._guarded(self.begin, context, event)
        # Blender frees a tool that ends at once, and would crash on calling its handler.
        if "RUNNING_MODAL" in result:
            context.window_manager.modal_handler_add(self)
        return result

    def modal(self, context: Any, event: Any) -> Any:
        if context.area is None or self.root_name not in context.scene.objects:
            self.cancel(context)
            return {"CANCELLED"}
        context.area.tag_redraw()
        if event.type in _NAVIGATION:
            return {"PASS_THROUGH"}
        self.track(context, event)
        return self._guarded(self.handle, context, event)

    def _guarded(self, step: Any, context: Any, event: Any) -> Any:
        try:
            result = step(context, event) or {"RUNNING_MODAL"}
        except CentrodeError as error:
            report(self, "WARNING", error.message)
            return {"RUNNING_MODAL"}
        except Exception:
            # Blender drops the tool, but would go on drawing its guide.
            self.cancel(context)
            raise
        if "RUNNING_MODAL" not in result:
            self.cancel(context)
        return result

    def cancel(self, context: Any) -> None:
        bpy.types.SpaceView3D.draw_handler_remove(self.overlay, "WINDOW")
        if context.area and context.area.type == "VIEW_3D":
            (light, lines), root = self.usual_look, context.scene.objects.get(self.root_name)
            _swap_look(context.area, (light, lines and not (root and following.needs_camera(root))))
            if root:
                light_machine(context.area, context.scene, root)
        context.window.cursor_modal_restore()
        context.workspace.status_text_set(None)
        redraw(context)

    def root(self, context: Any) -> Any:
        return context.scene.objects[self.root_name]

    def apply(self, context: Any, tables: Tables, may_stand: bool, last: bool = False) -> None:
        """The camera waits for the `last` change, so that the picture stays under the pointer."""
        options: dict[str, Any] = {"aims_camera": last, "as_drawing": self.as_drawing and not last}
        store(context, self.root(context), tables, may_stand=may_stand, **options)
        self.tables = tables
        redraw(context)

    def places(self, context: Any) -> dict[str, complex]:
        """Where the points are on screen."""
        return {name: complex(*obj.location[:2]) for name, obj in self._pins(context).items()}

    def _pins(self, context: Any) -> dict[str, Any]:
        tags = ((key.partition(":"), obj) for key, obj in members(self.root(context)).items())
        return {name: obj for (kind, _, name), obj in tags if kind == "point"}

    def _heights(self, context: Any) -> dict[str, float]:
        """The z of the pins' heads, which is where a user takes hold of them."""
        if not following.needs_camera(self.root(context)):
            return {}
        return {
            name: obj.location.z + max(corner[2] for corner in obj.bound_box)
            for name, obj in self._pins(context).items()
        }

    def in_viewport(self, context: Any, event: Any) -> bool:
        def holds(region: Any) -> bool:
            return bool(
                0 <= event.mouse_x - region.x < region.width
                and 0 <= event.mouse_y - region.y < region.height
            )

        return [region.type for region in context.area.regions if holds(region)] == ["WINDOW"]

    def track(self, context: Any, event: Any) -> None:
        """Find the pointer on the plane: on a point if one is near, and else on a round grid."""
        region, scale = _window(context.area), context.preferences.system.ui_scale
        mouse = complex(event.mouse_x - region.x, event.mouse_y - region.y)
        places, heights = self.places(context), self._heights(context)
        view = self.root(context).matrix_world, region, context.area.spaces.active.region_3d
        gaps = {
            name: abs(pixel_of(*view, place, heights.get(name, 0.0)) - mouse)
            for name, place in places.items()
        }
        nearest = min(gaps, key=gaps.__getitem__, default="")
        self.hovered = nearest if nearest and gaps[nearest] < _SNAP_PIXELS * scale else ""
        if not self.held:
            self.height = heights.get(self.hovered, 0.0)
        here, beside = (self._on_plane(context, mouse.real + dx, mouse.imag) for dx in (0, 1))
        if here is None or beside is None or here == beside:
            self.hovered, self.pointer = "", None
            return
        self.exact, self.pixel_size = here, abs(beside - here) * scale
        self.step = step = round_up(_GRID_PIXELS * self.pixel_size)
        self.free = complex(round(here.real / step), round(here.imag / step)) * step
        self.pointer = places[self.hovered] if self.hovered else self.free

    def _on_plane(self, context: Any, x: float, y: float) -> complex | None:
        view, inverse = (
            (_window(context.area), context.area.spaces.active.region_3d, (x, y)),
            self.root(context).matrix_world.inverted_safe(),
        )
        origin = inverse @ view3d_utils.region_2d_to_origin_3d(*view)
        direction = inverse.to_3x3() @ view3d_utils.region_2d_to_vector_3d(*view)
        if abs(direction.z) < _EDGE_ON * direction.length:
            return None
        hit = origin - direction * ((origin.z - self.height) / direction.z)
        return complex(hit.x, hit.y)

    def _draw_hints(self, layout: Any) -> None:
        for icons, meaning in self.hints:
            row = layout.row(align=True)
            *first, last = icons.split()
            for icon in first:
                row.label(icon=icon)
            row.label(**labelled(meaning), icon=last)

    def draw_guide(self) -> None:
        context: Any = bpy.context
        root = context.scene.objects.get(self.root_name)
        if self.pointer is None or root is None:
            return
        view, scale = (context.region, context.region_data), context.preferences.system.ui_scale
        at = pixel_of(root.matrix_world, *view, self.pointer, self.height)
        stroke(arc((11 if self.hovered else 4) * scale, 0, math.tau, at), _COLOUR, 2 * scale)
        blf.size(0, 13 * scale)
        note = self.hovered or f"{self.pointer.real:g}, {self.pointer.imag:g}"
        write(note, at + (16 - 24j) * scale, _COLOUR)


def _swap_look(area: Any, look: tuple[str, bool]) -> tuple[str, bool]:
    """Set the viewport's light, if given, and whether it shows parenting lines, and return what
    they were. Studio light greys the paper, and those lines pass for links."""
    space = area.spaces.active
    before = space.shading.light, space.overlay.show_relationship_lines
    space.shading.light, space.overlay.show_relationship_lines = look[0] or before[0], look[1]
    return before


def _window(area: Any) -> Any:
    return next(region for region in area.regions if region.type == "WINDOW")
