"""Two elliptical plates."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...maths.arrays import TURN
from ...maths.plane import heading
from ...planar.pairs.ellipses import Ellipses
from ..context import Context
from ..items import Item
from ..solids.builder import PartsBuilder
from .drawing import PairDrawing, linkage


class EllipsesDrawing(PairDrawing[Ellipses]):
    def add_parts(self, builder: PartsBuilder) -> None:
        """From a focus, the outline is a·(e + cos u + i·√(1 − e²)·sin u), for the semi-axis a."""
        pair, e = self.pair, self.pair.eccentricity
        u = np.linspace(0, TURN, 360, endpoint=False)
        outline = pair.distance / 2 * (e + np.cos(u) + 1j * math.sqrt(1 - e * e) * np.sin(u))
        parts, axes = [], pair.axes(builder.motion)
        for link, centre, axis in zip(pair.links, pair.centres, axes, strict=True):
            hub = builder.shape(link)[centre]
            parts.append(builder.plate(link, hub, hub + outline * heading(axis)))
        builder.kit.ties.append((parts[0], parts[1]))

    def equivalent_linkage(self, context: Context) -> Iterator[Item]:
        """The free foci stay a fixed distance apart: an antiparallelogram."""
        pair, motion = self.pair, context.motion
        arm, hubs = pair.eccentricity * pair.distance, [context.place(c) for c in pair.centres]
        foci = [
            hub + arm * heading(axis + motion.of_link(link).turn)
            for hub, link, axis in zip(hubs, pair.links, pair.axes(motion), strict=True)
        ]
        return linkage(f"equivalent:{':'.join(pair.links)}", hubs[0], *foci, hubs[1])


DRAWING = Ellipses, EllipsesDrawing
