"""A slot with its walls, as long as its pin needs."""

from __future__ import annotations

import math

import numpy as np

from ...maths.arrays import wrapped
from ...planar.model.guided import CircularGuide, StraightGuide
from ...planar.pairs.slot import Slot
from ..solids.builder import PartsBuilder
from ..solids.shapes import Band, Plate
from .drawing import PairDrawing

# From its middle line to the outside and the inside of its wall, in half-widths of a bar.
_WALL_AND_GAP = 1.5, 0.66


class SlotDrawing(PairDrawing[Slot]):
    def add_parts(self, builder: PartsBuilder) -> None:
        point, guide, carrier = self.pair.point, self.pair.guide, self.pair.carrier
        radii = [share * builder.width for share in _WALL_AND_GAP]
        shapes: list[Plate | Band]
        if isinstance(guide, StraightGuide):
            shapes = [Plate(builder.travel(guide, point, 0.15), radius) for radius in radii]
        else:
            centre, span = builder.shape(carrier)[guide.around], _arc(builder, guide, point)
            shapes = [Band(centre, guide.radius, radius, *span) for radius in radii]
        builder.slot(carrier, point, *shapes)


def _arc(builder: PartsBuilder, guide: CircularGuide, point: str) -> tuple[float, float]:
    """The angle of its middle, and half of its sweep."""
    shape = builder.shape(guide.carrier)
    centre = shape[guide.around]
    angles = np.unwrap(np.angle(builder.seen_from(guide.carrier, point) - centre))
    if guide.carrier != builder.ground:
        # A slot that runs beside its link's points is as long as the link, however little is used.
        arms = np.array(list(shape.values())) - centre
        beside = np.angle(arms[np.abs(np.abs(arms) / guide.radius - 1) < 0.12])
        beside = angles[0] + wrapped(beside - angles[0])
        spare = np.minimum(np.abs(beside - angles[0]), 2 * builder.width / guide.radius)
        angles = np.append(angles, beside - np.sign(beside - angles[0]) * spare)
    half = np.ptp(angles) / 2 + 0.2 * builder.width / guide.radius
    return float((angles.max() + angles.min()) / 2), min(float(half), math.pi)


DRAWING = Slot, SlotDrawing
