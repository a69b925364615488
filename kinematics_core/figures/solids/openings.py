"""A plate that would hide the mechanism behind it becomes an open frame."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ...maths.arrays import TURN
from ...maths.plane import heading
from ...planar.model.mechanism import Mechanism
from ..polylines import thinned
from .parts import DETAIL, Part
from .regions import Region
from .shapes import Plate, Polygon
from .sweeps import Sweeps

# A part is hidden if, on average, this share of its edge lies where a window could be.
_HIDDEN = 0.5
# In half-widths of a bar: an open frame's rim, the half-width of its spokes, the radius of their
# hubs, and the side of the least square that is worth a window.
_RIM, _SPOKE, _HUB, _LEAST_WINDOW = 2.15, 0.6, 1.7, 1.5
# A plate of a smaller area, in squares of that half-width, has no room for a window.
_LEAST_AREA = 60


def open_up(
    parts: Sequence[Part], is_before: Callable[[Part, Part], bool], sweeps: Sweeps,
    mechanism: Mechanism,
) -> None:  # fmt: skip
    """`parts` are the working ones, without the supports."""
    for plate in parts:
        is_plain = len(plate.edges) == 1 and not plate.prisms and plate.link != mechanism.ground
        if is_plain and _could_open(plate, sweeps.width):
            behind = (p for p in parts if p.link != plate.link and is_before(plate, p))
            if any(sweeps.covered_share(p, plate, _RIM * sweeps.width) > _HIDDEN for p in behind):
                shape = mechanism.links[plate.link].shape
                _cut_windows(plate, [shape[point] for point in plate.points], sweeps.width)


def _could_open(plate: Part, width: float) -> bool:
    is_outlined = any(isinstance(shape, Polygon) for shape in plate.region.shapes)
    return (plate.recess is not None or is_outlined) and plate.region.area > _LEAST_AREA * width**2


def _cut_windows(plate: Part, places: list[complex], width: float) -> None:
    """Three spokes hold each point that the rim does not."""
    (edge,) = plate.edges
    opening = Polygon(tuple(map(complex, thinned(edge, 0.05 * width))), -_RIM * width)
    metal = [Plate((place,), _HUB * width) for place in places]
    for place, depth in zip(places, opening.distance(np.array(places, complex)), strict=True):
        if depth < -0.5 * _HUB * width:
            reach = edge[np.abs(edge - place).argmax()] - place
            ends = place + reach * heading(np.arange(3) * TURN / 3)
            metal += [Plate((place, complex(end)), _SPOKE * width) for end in ends]
    windows = [
        contour[::-1]
        for contour in Region((opening,), DETAIL * width, tuple(metal)).contours
        if Region((Polygon(tuple(contour)),), width).area > (_LEAST_WINDOW * width) ** 2
    ]
    if windows:
        plate.contours, plate.paints = (edge, *windows), []
