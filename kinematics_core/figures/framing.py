"""What the stage must hold."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence

import numpy as np

from ..maths import space
from ..maths.arrays import Array
from .box import Box
from .items import FarCentre, Item
from .primitives import Curve, Drawn, Solid
from .sheet.layout import LABEL_ROOM, Layout

# How much smaller the mechanism may become for one frame's centres to be on the stage: a little
# in a video, where they soon leave, and more where the picture is there to show them.
_PASSING, _STUDIED = 0.8, 0.5
# So many points of a moving outline tell its extent well enough.
_SAMPLES = 50
# To whole points of a small cube, one of each opposite pair.
_DIRECTIONS = np.array(
    [way for way in itertools.product(range(-2, 3), repeat=3) if way > (0, 0, 0)], np.float32
)


def framed_places(items: Iterable[Item]) -> Array:
    """All that is `framed`, as rows of (x, y, z)."""
    framed = (item for item in items if isinstance(item, Drawn) and item.framed)
    places = [each.reshape(-1, 3) for drawn in framed for each in _places(drawn)]
    return np.concatenate([np.zeros((0, 3)), *places])


def _places(drawn: Drawn) -> list[Array]:
    if isinstance(drawn, Solid):
        return [space.posed(drawn.bounding_corners(), drawn.place, drawn.angle, drawn.axes)]
    if isinstance(drawn, Curve) and drawn.lines:
        outline = np.concatenate(drawn.lines)
        if space.lifted(drawn.place).ndim > 1:
            outline = outline[:: 1 + len(outline) // _SAMPLES]
        return [space.posed(outline, drawn.place, drawn.angle, drawn.axes)]
    if np.all(drawn.shown):
        return [space.lifted(place) for place in drawn.places()]
    return [space.lifted(p) for p in drawn.at(drawn.shown).places() if np.any(drawn.shown)]


def hull(*clouds: Array) -> Array:
    """The few places that stand furthest out in each direction. What holds them holds the rest."""
    outermost = []
    for cloud in filter(len, clouds):
        reach = _DIRECTIONS @ (cloud - cloud[0]).T.astype(np.float32)
        outermost += [cloud[reach.argmax(1)], cloud[reach.argmin(1)]]
    return np.unique(np.concatenate(outermost), axis=0)


def centres_within(box: Box, items: Iterable[Item], frame: int) -> Array:
    centres = (item for item in items if isinstance(item, FarCentre) and item.finite[frame])
    places = np.reshape([space.lifted(centre.place[frame]) for centre in centres], (-1, 3))
    return places[box.holds(space.in_plane(places))]


def with_near_centres(
    box: Box, items: Sequence[Item], layout: Layout, frame: int, studied: bool
) -> Box:
    least = (_STUDIED if studied else _PASSING) * layout.scale_for(box)
    for item in items:
        if isinstance(item, FarCentre) and item.finite[frame]:
            centre = Box.around(space.in_plane(item.place[frame]))
            about = centre.grown(LABEL_ROOM / 2 / layout.scale_for(box))
            wider = Box.around(box.corners, about.corners)
            box = wider if layout.scale_for(wider) >= least else box
    return box
