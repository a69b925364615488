"""A wheel on its track."""

from __future__ import annotations

from collections.abc import Iterator

from ...maths.arrays import Array
from ...planar.model.guided import StraightGuide
from ...planar.pairs.roll import Roll
from ...planar.solver.motion import Motion
from ..solids.builder import PartsBuilder
from .drawing import PairDrawing, track_under


class RollDrawing(PairDrawing[Roll]):
    def add_parts(self, builder: PartsBuilder) -> None:
        roll, guide = self.pair, self.pair.guide
        if isinstance(guide, StraightGuide):
            builder.wheel_on_line(roll.wheels[0], guide)
        else:
            track = builder.round_part(*roll.wheels[1], hollow=roll.inside)
            builder.kit.ties.append((builder.round_part(*roll.wheels[0]), track))

    def lines(self, motion: Motion) -> Iterator[tuple[str, Array]]:
        if isinstance(self.pair.guide, StraightGuide):
            yield track_under(self.pair.wheels[0], self.pair.guide, motion)


DRAWING = Roll, RollDrawing
