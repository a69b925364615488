"""Two toothed wheels."""

from __future__ import annotations

from ...planar.pairs.gear import Gear
from ..solids.builder import PartsBuilder
from ..solids.teeth import toothed_wheels
from .drawing import PairDrawing


class GearDrawing(PairDrawing[Gear]):
    def add_parts(self, builder: PartsBuilder) -> None:
        if engagement := builder.engagement_of(self.pair):
            first, second = toothed_wheels(builder, engagement)
        else:
            # Teeth of the user's own, or of a draft, are left to the overlays.
            pinion, wheel = self.pair.wheels
            first = builder.round_part(*pinion, spoked=False)
            second = builder.round_part(*wheel, hollow=self.pair.internal, spoked=False)
        builder.kit.ties.append((first, second))


DRAWING = Gear, GearDrawing
