"""What the tools share that work on the flat sheet: squared paper, typed numbers, and their keys
on screen."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import bpy
from mathutils import Vector

from ....kinematics_core.figures.box import Box
from ....kinematics_core.figures.numbers import MINUS, round_up
from ....kinematics_core.messages import message, unit_symbol
from ....kinematics_core.planar.editing.entry import Entry
from ....kinematics_core.planar.editing.snapping import Pointer
from ...scene import following, picture, rig
from ...scene.framing import look_through_camera
from ...scene.tags import root_of
from ..changes import posed_tables
from ..painting import free_box
from ..scenes import viewports
from ..scenes.adding import look_square_on
from .pen import Pen, Run
from .sketching import SketchTool

# In pixels: the least distance between numbered lines, and the size of their numbers.
_SQUARE, _NUMBERS = 60, 11
# In pixels: a number nearer to a pin would hide that or its name.
_CLEAR = 42
# More lines than this mean that the sheet is seen nearly edge on.
_MOST_LINES = 80
# By the key, for those that send no letter: the numpad's do not while Num Lock is off.
_LETTERS = {"TAB": "\t", "BACK_SPACE": "\b", "NUMPAD_PERIOD": ".", "NUMPAD_MINUS": "-"}
_LETTERS |= {f"NUMPAD_{digit}": str(digit) for digit in range(10)}
ENTER = ("RET", "NUMPAD_ENTER")


def figure(value: float, digits: int = 5) -> str:
    return f"{float(f'{value:.{digits}g}') + 0.0:.12g}".replace("-", MINUS)


def invoke_soon(context: Any, name: str, **settings: Any) -> None:
    """Start an operator of ours in this viewport, once the present one has its undo step. That step
    would else hold the mechanism as the next tool shows it: standing still."""
    area_id = context.area.as_pointer()
    operators: Any = bpy.ops

    def start() -> None:
        now: Any = bpy.context
        operator = getattr(operators.centrode, name)
        for window, area in viewports.shown():
            if area.as_pointer() == area_id:
                region = next(each for each in area.regions if each.type == "WINDOW")
                with now.temp_override(window=window, area=area, region=region):
                    if operator.poll():
                        operator("INVOKE_DEFAULT", True, **settings)

    bpy.app.timers.register(start)


class SheetTool(SketchTool):
    draws_flat = True
    entry = Entry()
    was_outside = True
    next_operator: tuple[str, dict[str, Any]] | None = None

    def start(self, context: Any, event: Any) -> None:
        """The mechanism lies flat by now."""

    def paint(self, pen: Pen, unit: str) -> None:
        raise NotImplementedError

    def key_list(self, unit: str) -> Iterable[tuple[str, str]]:
        """Their names, and what they do."""
        raise NotImplementedError

    def begin(self, context: Any, event: Any) -> Any:
        root, self.area_id = self.root(context), context.area.as_pointer()
        picture.reveal(context.area, context.scene, root)
        self.had_camera = context.area.spaces.active.region_3d.view_perspective == "CAMERA"
        self.grid = bpy.types.SpaceView3D.draw_handler_add(
            self._draw_grid, (), "WINDOW", "POST_VIEW"
        )
        self.tables, was_in_space = posed_tables(context.scene, root), following.needs_camera(root)
        if not rig.lacks(root) or rig.last_moved(root):
            self.apply(context, self.tables, may_stand=True)
        if was_in_space or self.had_camera:
            # A first click means what it hit before the picture changed.
            look_square_on(context, root)
        else:
            self.track(context, event)
        self.start(context, event)

    def cancel(self, context: Any) -> None:
        bpy.types.SpaceView3D.draw_handler_remove(self.grid, "WINDOW")
        root, area = context.scene.objects.get(self.root_name), context.area
        is_over = root and area and area.type == "VIEW_3D" and not self.next_operator
        # A machine has brought the viewport to its camera already.
        is_flat = is_over and not following.needs_camera(root)
        if is_flat and self.had_camera and root_of(context.scene.camera) == root:
            look_through_camera(area, rig.box_of(root).width / rig.box_of(root).height)
        super().cancel(context)

    def modal(self, context: Any, event: Any) -> Any:
        # The event of a dropped file has no name.
        if event.type in ("", "NONE"):
            return {"PASS_THROUGH"}
        is_outside = context.area and not self.in_viewport(context, event)
        result = super().modal(context, event)
        if event.type == "MOUSEMOVE":
            # Blender must see the mouse leave a button too, or that one would take the next click.
            is_outside, self.was_outside = is_outside or self.was_outside, bool(is_outside)
        if "FINISHED" in result and self.next_operator:
            name, settings = self.next_operator
            invoke_soon(context, name, **settings)
        elif is_outside and event.type == ("LEFTMOUSE" if "FINISHED" in result else "MOUSEMOVE"):
            # One click finishes, and presses the button that it is on.
            return {"PASS_THROUGH", *(result - {"RUNNING_MODAL"})}
        return result

    def follow_with(self, name: str, **settings: Any) -> None:
        """An operator of ours that starts when this tool has finished."""
        self.next_operator = name, settings

    def type_in(self, event: Any) -> bool:
        """Whether the key was one for the fields."""
        letter = "" if event.ctrl or event.oskey else _LETTERS.get(event.type, event.unicode)
        if entry := self.entry.typed(letter):
            self.entry = entry
        return bool(entry)

    def pointer_now(self, event: Any, snaps_angles: bool = True) -> Pointer | None:
        if self.pointer is None:
            return None
        over, sizes = "" if event.ctrl else self.hovered, (self.pixel_size, self.step)
        return Pointer(self.exact, *sizes, over, not event.ctrl, snaps_angles)

    def fields(self, shown: Sequence[tuple[str, float, str]]) -> list[Run]:
        """Each has a name, the value that the pointer gives, and a unit."""
        runs: list[Run] = []
        for number, (name, value, unit) in enumerate(shown):
            typed = self.entry.texts[number].replace("-", MINUS)
            has_caret = self.entry.is_begun and number == self.entry.active
            runs += [("    " * bool(number), "text"), (name, "muted"), (" ", "text")]
            runs += [(typed + "|" * has_caret, "accent"), ("" if typed else figure(value), "text")]
            runs += [("" if unit == "°" else " ", "text"), (unit, "muted")]
        return runs

    def visible(self, context: Any) -> Box | None:
        """The part of the sheet that is in view."""
        pixels = free_box(context.area).corners
        corners = [self._on_plane(context, each.real, each.imag) for each in pixels]
        return None if None in corners else Box.around(corners)

    def _pen(self) -> Pen | None:
        context: Any = bpy.context
        root = context.scene.objects.get(self.root_name)
        return Pen(context, root) if root and context.area.as_pointer() == self.area_id else None

    def _ruling(self, pen: Pen) -> tuple[Box, float] | None:
        """What is in view, and the side of a square."""
        if box := self.visible(pen.context):
            side = round_up(_SQUARE * pen.scale * box.width / max(pen.free.width, 1))
            if box.height < _MOST_LINES * side:
                return box, side
        return None

    def _draw_grid(self) -> None:
        """In depth, so that it lies over the paper and the picture, and under the links."""
        import gpu

        if not (pen := self._pen()) or not (ruling := self._ruling(pen)):
            return
        (box, side), z = ruling, picture.level(self.root(pen.context), 2)
        box = box.grown(6 * side)

        def rule(xs: Iterable[float], ys: Iterable[float], *style: Any) -> None:
            ends = [(x, y) for x in xs for y in (box.low.imag, box.high.imag)]
            ends += [(x, y) for y in ys for x in (box.low.real, box.high.real)]
            pen.segments([pen.matrix @ Vector((*end, z)) for end in ends], *style)

        gpu.state.depth_test_set("LESS_EQUAL")
        for step, alpha in ((side / 5, 0.28), (side, 0.9)):
            rule(*_multiples(box, step), "grid", 1, alpha)
        rule([0], [0], "muted", 1.5, 0.9)
        gpu.state.depth_test_set("NONE")

    def _number_axes(self, pen: Pen, unit: str) -> None:
        """Along the axes, or along the edge of the view where an axis is out of it."""
        if not (ruling := self._ruling(pen)):
            return
        (box, side), scale = ruling, pen.scale
        room = pen.free.trimmed(60 * scale, 24 * scale, 60 * scale, 80 * scale)
        crossing = complex(box.nearest(0j))
        pins = [pen.pixel(place) for place in self.places(pen.context).values()]
        for along, values, name in zip((1, 1j), _multiples(box, side), "xy", strict=True):
            last = None
            for value in values:
                true = pen.pixel(crossing + along * (value - (crossing / along).real))
                at = complex(room.nearest(true))
                # The origin has one number, and that is clear of both axes.
                if abs(((at - true) / along).real) >= 1 or (
                    along == 1j and not (value or crossing)
                ):
                    continue
                runs, last = [(figure(value, 9), "muted")], at
                width, gap = pen.width(runs, _NUMBERS), 6 * scale
                beside = width / 2 if along == 1 and value else width + gap
                if all(abs(pin - at) > _CLEAR * scale for pin in pins):
                    pen.tag(runs, at - beside - 2j * gap * (along == 1), _NUMBERS)
            if last is not None:
                title = [(message("{axis}, {unit}", axis=name, unit=unit), "text")]
                shift = 13j * scale - pen.width(title) / 2 if along == 1 else 8 * scale
                pen.tag(title, last + shift, 13)

    def draw_guide(self) -> None:
        if pen := self._pen():
            unit = unit_symbol(rig.draft_of(self.root(pen.context)).unit)
            self._number_axes(pen, unit)
            pen.keys(self.key_list(unit))
            self.paint(pen, unit)


def _multiples(box: Box, step: float) -> Iterator[list[float]]:
    """Those within a box: in x, and in y."""
    for low, high in ((box.low.real, box.high.real), (box.low.imag, box.high.imag)):
        yield [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
