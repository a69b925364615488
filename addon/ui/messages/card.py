"""The notices, on a card at the foot of the viewport. There they are seen whichever panel is open,
have room to be read in full, and move no field."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import blf
import bpy

from ....kinematics_core.messages import plural
from ..common import active_root, wrapped
from ..painting import fill_box, free_box, write
from ..wording import sentence, worded
from . import remarks
from .notices import Level, Notice, is_put_away, notices

Colour = tuple[float, float, float, float]

# In pixels at a resolution scale of 1.
_LETTERS, _LINE, _MARGIN, _PADDING, _BADGE, _WIDEST = 13, 18, 8, 8, 8, 900
# Of the viewport's height. Further notices are only counted, until these are mended.
_TALLEST = 0.4
_NARROWER = 0.8
_PAPER, _INK = (0.11, 0.11, 0.12, 0.96), (0.95, 0.95, 0.95, 1.0)
# The sign tells them apart where the colour does not.
_BADGES: dict[Level, tuple[str, Colour]] = {
    Level.REFUSAL: ("×", (1.0, 0.42, 0.38, 1.0)),
    Level.LACK: ("!", (1.0, 0.62, 0.2, 1.0)),
    Level.WARNING: ("!", (1.0, 0.82, 0.3, 1.0)),
    Level.NOTE: ("i", (0.5, 0.72, 1.0, 1.0)),
}
_handlers: list[Any] = []


def shown(context: Any) -> list[Notice]:
    """Nothing in a viewport that shows the bare picture, as it does for an audience."""
    space = context.space_data
    if not (space.show_region_ui or space.overlay.show_overlays):
        return []
    if remarks.passing():
        return [Notice(Level.LACK, remarks.passing())]
    root = active_root(context)
    return [each for each in notices(context, root) if not is_put_away(each)] if root else []


def _evenly(text: str, width: float, measure: Callable[[str], float]) -> list[str]:
    """Narrower, if that takes no more lines, so that no word is left alone on the last."""
    lines = wrapped(text, width, measure)
    if len(lines) == 1 or measure(lines[-1]) > (1 - _NARROWER) * width:
        return lines
    return min(wrapped(text, _NARROWER * width, measure), lines, key=len)


def lines_of(
    said: list[Notice], width: float, most: int, measure: Callable[[str], float]
) -> list[tuple[Level | None, str]]:
    """Each with its notice's level if it is that notice's first. The first notice is always
    whole."""
    lines: list[tuple[Level | None, str]] = []
    for number, notice in enumerate(said):
        first, *rest = _evenly(sentence(notice.text), width, measure)
        is_last = number == len(said) - 1
        if lines and len(lines) + 1 + len(rest) + (not is_last) > most:
            more = plural(
                "and {count} more message", "and {count} more messages", len(said) - number
            )
            return [*lines, (None, worded(more))]
        lines += [(notice.level, first), *((None, line) for line in rest)]
    return lines


def _width(text: str) -> float:
    return float(blf.dimensions(0, text)[0])


def _draw() -> None:
    context: Any = bpy.context
    if not (said := shown(context)):
        return
    scale = context.preferences.system.ui_scale
    line, margin, padding, badge = (scale * size for size in (_LINE, _MARGIN, _PADDING, _BADGE))
    free = free_box(context.area, beside_redo_panel=True)
    left, right = free.low.real, free.high.real
    indent = 2 * (padding + badge)
    room = min(right - left - 2 * margin, _WIDEST * scale) - indent - padding
    blf.size(0, _LETTERS * scale)
    most = int(_TALLEST * context.region.height / line)
    lines = lines_of(said, max(room, 10 * line), most, _width)
    width = max(_width(text) for _, text in lines) + indent + 1.5 * padding
    # Beside the sidebar, where the eye is when a field is refused.
    low = complex(max(right - margin - width, 0), margin)
    high = low + complex(width, len(lines) * line + 2 * padding)
    fill_box(low - scale * (1 + 1j), high + scale * (1 + 1j), 6 * scale, _BADGES[said[0].level][1])
    fill_box(low, high, 5 * scale, _PAPER)
    for number, (level, text) in enumerate(lines):
        middle = complex(low.real + padding + badge, high.imag - padding - (number + 0.5) * line)
        baseline = middle - 0.36j * _LETTERS * scale
        write(text, baseline + badge + padding, _INK)
        if level is not None:
            sign, colour = _BADGES[level]
            fill_box(middle - badge * (1 + 1j), middle + badge * (1 + 1j), badge, colour)
            write(sign, baseline - _width(sign) / 2, _PAPER)


def register() -> None:
    if not bpy.app.background:
        _handlers.append(bpy.types.SpaceView3D.draw_handler_add(_draw, (), "WINDOW", "POST_PIXEL"))


def unregister() -> None:
    while _handlers:
        bpy.types.SpaceView3D.draw_handler_remove(_handlers.pop(), "WINDOW")
