"""The tool that gives a traced picture its scale, its origin and its level."""

from __future__ import annotations

import cmath
import copy
import math
from collections.abc import Iterator
from typing import Any

from ....kinematics_core.errors import InputError
from ....kinematics_core.maths.arrays import wrapped
from ....kinematics_core.messages import message, message_in, template
from ....kinematics_core.planar.editing import scaling
from ....kinematics_core.planar.editing.entry import Entry, require_length
from ...scene import drafts, picture, rig
from ..common import active_root
from ..properties import BoolProperty, EnumProperty
from ..wording import worded
from .marks import CLICK
from .pen import Pen, Run
from .sheet_tool import ENTER, SheetTool
from .units import next_unit

FITS = [
    ("SCALE", message_in("action", "Scale"), template("Click two places, and type their distance")),
    ("ORIGIN", message_in("action", "Origin"), template("Click the place that is to be 0, 0")),
    ("LEVEL", message_in("action", "Level"), template("Click two places that should be level")),
]
_KEYS = {"S": "SCALE", "O": "ORIGIN", "L": "LEVEL"}
# For each click that is still to come.
_PROMPTS = {
    "SCALE": (message("one end of a length that you know"), message("its other end")),
    "ORIGIN": (message("the place that is to be 0, 0"),),
    "LEVEL": (message("one end of a level or plumb line"), message("its other end")),
}
# In pixels: nearer clicks give neither a length nor a direction.
_LEAST_SPAN = 8
# Beyond these, Blender's single precision cannot hold the sheet.
_LEAST_SIZE, _MOST_SIZE = 1e-6, 1e9


class CENTRODE_OT_fit_picture(SheetTool):
    bl_idname = "centrode.fit_picture"
    bl_label = template("Fit Picture")
    bl_description = template("Give the picture its scale, its origin or its level, by clicking")
    by: EnumProperty(
        name=message_in("action", "Fit"),
        description=template("What the clicks give"),
        items=FITS,
        options={"SKIP_SAVE"},
    )
    goes_on: BoolProperty(
        name=template("Go On"),
        description=template("After the scale, ask for the origin and then start to draw"),
        options={"HIDDEN", "SKIP_SAVE"},
    )
    hints = (("MOUSE_LMB", message("Place")), ("EVENT_ESC", message("Finish")))

    @classmethod
    def poll(cls, context: Any) -> bool:
        if not super().poll(context):
            return False
        cls.poll_message_set(worded(message("Put a picture behind the drawing first")))
        return picture.of(active_root(context)) is not None

    def places(self, context: Any) -> dict[str, complex]:
        """The clicks are on the picture, so no point attracts them."""
        return {}

    def start(self, context: Any, event: Any) -> None:
        picture.of(self.root(context)).show_empty_image_orthographic = True
        self.drawn = self.tables
        self._ask(self.by)

    def _ask(self, what: str) -> None:
        self.asked, self.entry = what, Entry(("",))
        self.clicks: list[complex] = []

    def handle(self, context: Any, event: Any) -> Any:
        key, is_measured = event.type, len(self.clicks) == len(_PROMPTS[self.asked])
        if event.value != "PRESS" or (is_measured and self.type_in(event)) or event.is_repeat:
            return None
        is_click = key == "LEFTMOUSE" and self.in_viewport(context, event)
        if is_measured and (is_click or key in ENTER):
            return self._fit(context)
        if is_click:
            return self._click(context)
        is_back = key in ("ESC", "RIGHTMOUSE", "BACK_SPACE") or (key == "Z" and event.ctrl)
        if is_back and self.clicks:
            self._ask(self.asked)
        elif key in ("ESC", "RIGHTMOUSE", "LEFTMOUSE", *ENTER):
            return self._finish(context, self.goes_on and key != "LEFTMOUSE")
        elif key in _KEYS:
            self._ask(_KEYS[key])
        elif key == "U":
            unit = next_unit(rig.draft_of(self.root(context)).unit)
            self.apply(context, {**self.tables, "unit": unit}, may_stand=True)
        return None

    def _click(self, context: Any) -> Any:
        if self.pointer is None:
            raise InputError(message("turn the view toward the mechanism's plane first"))
        if self.clicks and abs(self.exact - self.clicks[0]) < _LEAST_SPAN * self.pixel_size:
            raise InputError(message("click two places that are farther apart"))
        self.clicks.append(self.exact)
        is_done = self.asked != "SCALE" and len(self.clicks) == len(_PROMPTS[self.asked])
        return self._fit(context) if is_done else None

    def _fit(self, context: Any) -> Any:
        root, first, span = self.root(context), self.clicks[0], self.clicks[-1] - self.clicks[0]
        tables, is_empty = copy.deepcopy(self.tables), not self.tables.get("points")
        if self.asked == "LEVEL":
            turn = cmath.rect(1, -wrapped(cmath.phase(span), math.pi / 2))
            picture.move(root, turn, first - turn * first)
        elif self.asked == "ORIGIN":
            picture.move(root, 1, -first)
            if is_empty:
                rig.reframe(root, rig.box_of(root).mapped(1, -first))
        else:
            factor = require_length(self.entry.values[0]) / abs(span)
            if not _LEAST_SIZE < factor * rig.box_of(root).height < _MOST_SIZE:
                raise InputError(message("that is too far out of scale; choose another unit"))
            if is_empty or drafts.is_freehand(root, tables):
                # What has been traced so far keeps its place on the picture.
                scaling.scale(tables, factor)
                drafts.fix_size(root)
                picture.move(root, factor)
                rig.reframe(root, rig.box_of(root).mapped(factor, 0))
            else:
                picture.move(root, factor, first - factor * first)
        self.apply(context, tables, may_stand=True)
        if not self.goes_on or self.asked == "ORIGIN" or (self.asked == "SCALE" and not is_empty):
            return self._finish(context, self.goes_on)
        context.view_layer.update()
        self._ask("ORIGIN" if self.asked == "SCALE" else "SCALE")
        return None

    def _finish(self, context: Any, draws: bool) -> Any:
        tables = self.original if self.tables == self.drawn else self.tables
        self.apply(context, tables, may_stand=True, last=True)
        if draws:
            self.follow_with("draw")
        return {"FINISHED"}

    def key_list(self, unit: str) -> Iterator[tuple[str, str]]:
        yield from zip(_KEYS, (label for _, label, _ in FITS), strict=True)
        yield "U", message("Unit: {unit}", unit=unit)
        skips = message("Skip, and Draw") if self.goes_on else message("Finish")
        yield message_in("key", "Esc"), message("Start Again") if self.clicks else skips

    def paint(self, pen: Pen, unit: str) -> None:
        if self.pointer is None:
            return
        prompts, ends = _PROMPTS[self.asked], [*self.clicks, self.exact][:2]
        for end in ends:
            pen.ring(end, 5, "velocity")
        if self.clicks:
            pen.line(ends, "velocity")
        lines: list[list[Run]]
        if len(self.clicks) < len(prompts):
            lines = [[(CLICK, "key"), (" ", "text"), (prompts[len(self.clicks)], "text")]]
        else:
            lines = [
                [(message("Type its true length, and press Enter"), "text")],
                self.fields([(message("Length"), abs(ends[1] - ends[0]), unit)]),
            ]
        pen.note(lines, ends[-1], ends[0] - ends[-1])


CLASSES = (CENTRODE_OT_fit_picture,)
