"""What the stage must hold."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..maths.arrays import Array
from ..maths.plane import heading
from .box import Box
from .items import FarCentre, Item
from .primitives import Curve, Drawn
from .sheet.layout import LABEL_ROOM, Layout

# How much smaller the mechanism may become for one frame's centres to be on the stage: a little
# in a video, where they soon leave, and more where the picture is there to show them.
_PASSING, _STUDIED = 0.8, 0.5


def content(swept: Box, items: Iterable[Item]) -> Box:
    places: list[Array] = [swept.corners]
    for item in items:
        if isinstance(item, Curve) and item.framed and item.lines:
            outline = np.concatenate(item.lines)
            outline = outline[:: 1 + len(outline) // 50] if np.ndim(item.place) else outline
            places.append(
                np.reshape(item.place, (-1, 1)) + outline * heading(np.reshape(item.angle, (-1, 1)))
            )
        elif isinstance(item, Drawn) and item.framed:
            for place in item.places():
                place, shown = np.broadcast_arrays(place, item.shown)
                places.append(place[shown])
    return Box.around(*places)


def with_near_centres(
    box: Box, items: Sequence[Item], layout: Layout, frame: int, studied: bool
) -> Box:
    least = (_STUDIED if studied else _PASSING) * layout.scale_for(box)
    for item in items:
        if isinstance(item, FarCentre) and item.finite[frame]:
            about = Box.around(item.place[frame]).grown(LABEL_ROOM / 2 / layout.scale_for(box))
            wider = Box.around(box.corners, about.corners)
            box = wider if layout.scale_for(wider) >= least else box
    return box
