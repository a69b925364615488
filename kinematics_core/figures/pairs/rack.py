"""A pinion on a rack, as long as its travel needs."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...maths.arrays import Array
from ...maths.plane import dot
from ...planar.analysis.gearing import Engagement
from ...planar.pairs.rack import Rack
from ...planar.solver.motion import Motion
from ..solids.builder import PartsBuilder
from ..solids.parts import Part
from ..solids.shapes import Plate
from ..solids.teeth import rack_teeth, toothed_wheels
from .drawing import PairDrawing, track_under


class RackDrawing(PairDrawing[Rack]):
    def add_parts(self, builder: PartsBuilder) -> None:
        if engagement := builder.engagement_of(self.pair):
            (pinion,) = toothed_wheels(builder, engagement)
            builder.kit.ties.append((pinion, self._rack(builder, engagement)))
        else:
            # A draft has no teeth yet.
            builder.wheel_on_line(self.pair.wheels[0], self.pair.line)

    def lines(self, motion: Motion) -> Iterator[tuple[str, Array]]:
        yield track_under(self.pair.wheels[0], self.pair.line, motion)

    def _rack(self, builder: PartsBuilder, engagement: Engagement) -> Part:
        line, width, module = self.pair.line, builder.width, engagement.mesh.first.module
        along = line.direction
        ends = builder.travel(line, self.pair.centres[0], 6 * module / width)
        edge = rack_teeth(engagement, *(dot(end - line.origin, along) for end in ends))
        spine = np.array([edge[0], edge[-1]]) - 1.1j * width
        outline = line.origin + np.concatenate([spine - 1.1j * width, edge[::-1]]) * along
        a, b = (complex(line.origin + end * along) for end in spine)
        envelope = Plate((a + 1j * module * along, b + 1j * module * along), 1.1 * width + module)
        part = Part(line.carrier, builder.region(envelope), contours=(outline,), is_sleeve=True)
        part.outline = min(1.0, 1.1 * module / width)
        if line.carrier != builder.ground:
            builder.limbs[line.carrier].append(Plate((a + width * along, b - width * along), width))
        builder.mount(part, Plate((a + 1.5 * width * along, b - 1.5 * width * along), 0.8 * width))
        return builder.add(part)


DRAWING = Rack, RackDrawing
