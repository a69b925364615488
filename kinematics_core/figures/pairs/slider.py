"""A block, between rails or on the bar of a moving link."""

from __future__ import annotations

import math

import numpy as np

from ...maths.plane import cross, dot
from ...planar.model.guided import StraightGuide
from ...planar.pairs.slider import Slider
from ..solids.builder import PartsBuilder
from ..solids.parts import BLOCK_HEIGHT, BLOCK_LENGTH, Part, Shaft
from ..solids.regions import Plate
from .drawing import PairDrawing


class SliderDrawing(PairDrawing[Slider]):
    def add_parts(self, builder: PartsBuilder) -> None:
        link, point, guide = self.pair.link, self.pair.point, self.pair.guide
        carrier, width = builder.shape(guide.carrier), builder.width
        if guide.carrier != builder.ground and len(carrier) == 1 < len(builder.shape(link)):
            # A rod through a swinging sleeve: the carrier is the one that looks like a block.
            pivot, place = next(iter(carrier.items()))
            if abs(cross(guide.direction, place - guide.origin)) < width:
                rod = StraightGuide(link, builder.shape(link)[point], guide.direction)
                link, point, guide = guide.carrier, pivot, rod
        aside = _clear_of_contact(builder, link, point, guide.direction)
        centre = builder.shape(link)[point] + aside
        block = _block(builder, link, centre, guide.direction, [] if aside else [point])
        builder.blocks.add(block)
        start, end = (each + aside for each in builder.travel(guide, point, BLOCK_LENGTH + 0.5))
        if guide.carrier == builder.ground:
            shoe = Shaft(link, centre, 1.9 * width, [block], is_shoe=True)
            builder.kit.shafts.append(shoe)
            builder.grooves.append((start, end, shoe))
        else:
            block.is_sleeve = True
            builder.limbs[guide.carrier].append(Plate((start, end), width))
            builder.riders[guide.carrier].append(block)


def _block(
    builder: PartsBuilder, link: str, centre: complex, direction: complex, points: list[str]
) -> Part:
    rounding = 0.3 * builder.width
    half = complex(BLOCK_LENGTH, BLOCK_HEIGHT) * builder.width - rounding * (1 + 1j)
    corners = (half, -half.conjugate(), -half, half.conjugate())
    plate = Plate(tuple(centre + corner * direction for corner in corners), rounding)
    return builder.add(Part(link, builder.region(plate), points))


def _clear_of_contact(builder: PartsBuilder, link: str, point: str, direction: complex) -> complex:
    """A block cannot stand where its link touches another, so it goes up a stem."""
    if (link, point) not in builder.contacts:
        return 0j
    normal, radius = builder.contacts[link, point]
    away, width = direction * math.copysign(1, dot(direction, normal)), builder.width
    stroke = np.ptp(dot(builder.motion.of_point(point)[0], direction))
    aside, place = complex(away * (stroke + radius + 6 * width)), builder.shape(link)[point]
    builder.limbs[link].append(Plate((place + away * 3 * width, place + aside), width))
    return aside


DRAWING = Slider, SliderDrawing
