"""A block on its guide, a piston in its cylinder, or a hydraulic ram."""

from __future__ import annotations

from ...maths.plane import cross
from ...planar.model.guided import StraightGuide
from ...planar.pairs.slider import Slider
from ..solids.builder import PartsBuilder
from ..solids.cylinders import piston_of, ram_of
from ..solids.shapes import Plate
from .drawing import PairDrawing


class SliderDrawing(PairDrawing[Slider]):
    def add_parts(self, builder: PartsBuilder) -> None:
        motion, width = builder.motion, builder.width
        if builder.mechanism.links[self.pair.link].styling.bore:
            piston, pair = piston_of(self.pair, motion, width), self.pair
            if aside := builder.up_the_stem(pair.link, pair.point, pair.guide.direction):
                piston, stem = piston.up_the_stem(aside), piston.pin + aside
                builder.limbs[pair.link].append(Plate((stem, piston.pin), width))
            builder.piston(piston)
        elif ram := ram_of(self.pair, motion, width):
            builder.ram(ram)
        else:
            builder.block_on_guide(*self._block_and_guide(builder))

    def _block_and_guide(self, builder: PartsBuilder) -> tuple[str, str, StraightGuide]:
        link, point, guide = self.pair.link, self.pair.point, self.pair.guide
        carrier = builder.shape(guide.carrier)
        if guide.carrier != builder.ground and len(carrier) == 1 < len(builder.shape(link)):
            # A rod through a swinging sleeve: the carrier is the one that looks like a block.
            pivot, place = next(iter(carrier.items()))
            if abs(aside := cross(guide.direction, place - guide.origin)) < builder.width:
                through = builder.shape(link)[point] + 1j * guide.direction * aside
                rod = StraightGuide(link, through, guide.direction)
                return guide.carrier, pivot, rod
        return link, point, guide


DRAWING = Slider, SliderDrawing
