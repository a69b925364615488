"""What the stage must hold."""

from __future__ import annotations

import itertools
from collections.abc import Iterable

import numpy as np

from ..maths import space
from ..maths.arrays import Array
from .items import Item
from .primitives import Curve, Drawn, Solid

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
    return np.unique(np.concatenate([np.zeros((0, 3)), *outermost]), axis=0)
