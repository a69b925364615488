"""The frame that a drawing is made in."""

from __future__ import annotations

from collections.abc import Sequence

from ..planar.editing.picking import wheels
from ..planar.model.mechanism import Mechanism
from .box import Box

# The height of an empty sheet, in each unit.
_HEIGHTS = {"mm": 400, "cm": 40, "dm": 10, "m": 4, "in": 20, "ft": 10}
# A drawing that takes less of the view's height is too small to go on with.
_LEAST_SHARE = 1 / 16
# The sheet's height, in sizes of the drawing: at its first link, when most is to come, and later.
_FIRST_ROOM, _LATER_ROOM = 6.0, 1.9


def blank_sheet(unit: str) -> Box:
    half = complex(16 / 9, 1) * _HEIGHTS[unit] / 2
    return Box(-half, half)


def sheet_around(places: Box, frame: Box, room: float) -> Box:
    """A frame of the same shape, `room` times as large as the least that holds the places."""
    scale = room / frame.fit(places)
    return frame.mapped(scale, places.centre - frame.centre * scale)


def _extremes(mechanism: Mechanism) -> list[complex]:
    sketch = mechanism.sketch
    rims = (sketch[w.centre] + w.radius * 1j**k for w in wheels(mechanism) for k in range(4))
    return [*sketch.values(), *rims]


def sheet_holding(mechanism: Mechanism) -> Box:
    drawn, blank = Box.around(_extremes(mechanism)), blank_sheet(mechanism.unit)
    if not (size := max(drawn.width, drawn.height)):
        return blank.mapped(1, drawn.centre)
    return sheet_around(drawn.grown(size / 20), blank, _LATER_ROOM)


def sheet_to_show(
    mechanism: Mechanism, frame: Box, view: Box, picture: Sequence[complex] = ()
) -> Box | None:
    """A new frame, if a typed number has put the drawing out of `view`, or left it tiny there. One
    that is traced from a `picture`, given by its corners, is as small as that has it."""
    sketch = mechanism.sketch
    places = _extremes(mechanism)
    drawn, is_first = Box.around(places), len(sketch) + len(wheels(mechanism)) <= 2 and not picture
    size = max(drawn.width, drawn.height)
    is_tiny = 0 < size < _LEAST_SHARE * view.height and not picture
    if not is_tiny and view.grown(-view.height / 20).holds(drawn.corners).all():
        return None
    if not size:
        # A lone point shows the scale only by how far it is from the origin.
        if not places[0]:
            return frame.mapped(1, -frame.centre)
        return sheet_around(Box.around(places, 0j), frame, _LATER_ROOM)
    if is_first:
        drawn = Box(drawn.centre - 0.5j * size, drawn.centre + 0.5j * size)
    return sheet_around(drawn, frame, _FIRST_ROOM if is_first else _LATER_ROOM)
