"""A belt on its pulleys, with marks that run along with it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ...maths import space
from ...maths.arrays import TURN, Array, Values
from ...maths.plane import unit
from ...planar.pairs.belt import Belt
from ...planar.solver.motion import Motion
from ..anchors import Anchor, Rim
from ..context import Context
from ..items import Item
from ..markers import arc, ribbon
from ..primitives import Marker, Prism
from ..solids.builder import PartsBuilder
from ..solids.parts import Fitting, Part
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
            if builder.is_machine:
                key, pose = f"band:{':'.join(belt.links)}:{side}", partial(_pose_of, belt.frame)
                prisms = self._band(line, (2 * side - 1) * belt.crossed, builder.width)
                builder.kit.fittings.append(Fitting(key, half, pose, prisms))

    def _band(self, line: Array, aside: int, width: float) -> tuple[Prism, ...]:
        """The strands of a crossed belt bow to the front and the back, to pass each other."""
        thickness, half = _THICKNESS * width, (0.34 if aside else 0.62) * width
        straight = Prism((ribbon(line[abs(aside) :], thickness),), -half, half, "rubber")
        if not aside:
            return (straight,)
        near, far = self.pair.radii[::-1] if aside > 0 else self.pair.radii
        crossing = line[0] + (line[1] - line[0]) * near / (near + far)
        apex, pieces = space.lifted(complex(crossing), 1.4 * aside * half), [straight]
        for end in space.lifted(line[:2]):
            outline = ribbon(np.array([0j, space.length(apex - end)]), thickness)
            axes = space.axes_along(apex - end)
            pieces.append(Prism((outline,), -half, half, "rubber", axes=axes, origin=tuple(end)))
        return tuple(pieces)

    def lines(self, motion: Motion) -> Iterator[tuple[str, Array]]:
        hubs = [motion.of_point(centre)[0][0] for centre in self.pair.centres]
        for strand in self.pair.strands(hubs):
            yield self.pair.frame, np.array(strand)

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
            band = (f"band:{':'.join(belt.links)}:{side}",)
            for number in range(math.ceil(length / spacing)):
                along = run % spacing + number * spacing
                key = f"belt:{':'.join(belt.links)}:{side}:{number}"
                place = frame.place(start + along * unit(end - start))
                mark = Marker(key, "text", "clip", place, angle, shown=along < length)
                yield mark.changed(anchor=Anchor(rim=Rim(band, place, is_uneven=True)))


def _pose_of(link: str, motion: Motion) -> tuple[Values, Values, Values]:
    return motion.of_link(link).place(0j), motion.of_link(link).turn, 1.0


DRAWING = Belt, BeltDrawing
