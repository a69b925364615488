"""What lies within a wheel's rim: a web or spokes, and the hub."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....maths import space
from ....maths.arrays import TURN, Array
from ...shells import Shell, revolved
from .surfaces import ENAMEL, lofted, rectangle, softened

# Of the radius within the rim: the widest bore, and the least and the widest hub.
_MOST_BORE, _LEAST_HUB, _MOST_HUB = 0.72, 0.25, 0.9
# In radii of the bore: the hub, and the hole, whose facets must clear those of a shaft.
_HUB, HOLE = 1.75, 1.005
# In radii of the hub: the gaps from it to the rim past which a web is thinned, or becomes spokes.
_THINNED, _SPOKED = 0.9, 2.0
_SPOKES = 5


class Body(NamedTuple):
    """`contour` runs from the rim's high face to its low one, and is of one piece with the rim.
    `envelope` does so round the `shells` too."""

    contour: Array
    shells: tuple[Shell, ...]
    envelope: Array
    hub: tuple[float, float]
    bore: float


def body(
    inner: float, faces: tuple[float, float], shaft: float, proud: tuple[float, float]
) -> Body:
    """Within the radius `inner`, between two `faces` along z. The hub stands `proud` of each."""
    (low, high), bore = faces, min(shaft, _MOST_BORE * inner)
    boss = min(max(_HUB * bore, _LEAST_HUB * inner), _MOST_HUB * inner)
    start, end, gap, thickness = low - proud[0], high + proud[1], inner - boss, high - low
    hub = np.roll(rectangle(HOLE * bore, boss, start, end), 2)
    rim = inner + 1j * np.array([high, low])

    def with_web(recess: float) -> Array:
        top, bottom = 1j * (high - recess), 1j * (low + recess)
        return np.array(
            [rim[0], inner + top, boss + top, *hub, boss + bottom, inner + bottom, rim[1]]
        )

    whole, chamfer = with_web(0.0), 0.07 * min(boss, 2 * thickness)
    if gap < max(_SPOKED * boss, thickness):
        contour = with_web(0.22 * min(thickness, gap)) if gap > _THINNED * boss else whole
        return Body(contour, (), whole, (start, end), bore)
    spokes = _spokes(boss, inner, (low + high) / 2, min(0.3 * thickness, 0.45 * boss))
    return Body(rim, (revolved(softened(hub, chamfer), ENAMEL), *spokes), whole, (start, end), bore)


def _spokes(boss: float, inner: float, level: float, half: float) -> list[Shell]:
    """Tapered bars, let into the hub and the rim."""
    sections = []
    for radius, width in ((0.85 * boss, 0.38 * boss), (inner + 0.1 * half, 0.27 * boss)):
        # Off the axis of the contour, so that all four corners are cut.
        section = softened(rectangle(width, 3 * width, -half, half), 0.3 * half) - 2 * width
        sections.append(space.lifted(radius + 1j * section.real, level + section.imag))
    spoke = lofted(np.array(sections), ENAMEL)
    turns = np.arange(_SPOKES) * (TURN / _SPOKES)
    return [spoke.placed(np.zeros(3), space.turned(np.eye(3), turn)) for turn in turns]
