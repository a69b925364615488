"""A belt on its pulleys, with marks that run along with it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator

import numpy as np

from ...maths.arrays import TURN
from ...maths.plane import unit
from ...planar.pairs.belt import Belt
from ..context import Context
from ..items import Item
from ..markers import arc, ribbon
from ..primitives import Marker
from ..solids.builder import PartsBuilder
from ..solids.parts import Part
from ..solids.shapes import Plate
from .drawing import PairDrawing

# In half-widths of a bar.
_THICKNESS = 0.5
_MARKS_A_STRAND = 4


class BeltDrawing(PairDrawing[Belt]):
    def add_parts(self, builder: PartsBuilder) -> None:
        """Two halves, each a strand and a wrap. One is thicker, so that a crossing shows."""
        belt, thickness = self.pair, _THICKNESS * builder.width
        pulleys = [builder.round_part(*wheel) for wheel in belt.wheels]
        hubs = [builder.shape(belt.frame)[centre] for centre in belt.centres]
        strands = belt.strands(hubs, thickness / 2)
        for side, (start, end) in enumerate(strands):
            hub, leave = hubs[1 - side], strands[1 - side][0]
            sense = -1 if belt.crossed and side == 0 else 1
            first = cmath.phase(end - hub)
            sweep = sense * ((sense * (cmath.phase(leave - hub) - first)) % TURN)
            line = np.append(start, arc(abs(end - hub), first, first + sweep, hub))
            half = Part(
                belt.frame,
                builder.region(Plate((start, end), thickness)),
                contours=(ribbon(line, thickness),),
                is_sleeve=bool(side),
                ink="muted",
                outline=0,
            )
            builder.kit.ties += [(builder.add(half), pulleys[side]), (half, pulleys[1 - side])]

    def marks(self, context: Context) -> Iterator[Item]:
        belt, frame = self.pair, context.motion.of_link(self.pair.frame)
        hubs = [context.mechanism.links[belt.frame].shape[centre] for centre in belt.centres]
        run = (context.motion.of_link(belt.links[0]).turn - frame.turn) * belt.radii[0]
        for side, (start, end) in enumerate(belt.strands(hubs)):
            length, lap = abs(end - start), abs(run[context.samples - 1] - run[0])
            # A whole number of marks passes in a cycle, so that the video loops.
            spacing = length / _MARKS_A_STRAND
            spacing = lap / max(round(lap / spacing), 1) if lap > spacing / 2 else spacing
            angle = np.angle(end - start) + frame.turn
            for number in range(math.ceil(length / spacing)):
                along = run % spacing + number * spacing
                key = f"belt:{':'.join(belt.links)}:{side}:{number}"
                place = frame.place(start + along * unit(end - start))
                yield Marker(key, "text", "clip", place, angle, shown=along < length)


DRAWING = Belt, BeltDrawing
