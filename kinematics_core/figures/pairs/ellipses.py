"""Two elliptical plates."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...maths.arrays import TURN, Array
from ...maths.plane import heading
from ...planar.pairs.ellipses import Ellipses
from ...planar.solver.motion import Motion
from ..context import Context
from ..items import Item
from ..solids.builder import PartsBuilder
from .drawing import PairDrawing, linkage


class EllipsesDrawing(PairDrawing[Ellipses]):
    def _rims(self, motion: Motion) -> Iterator[tuple[str, complex, Array]]:
        """Each link with its hub and outline, in its own frame. From a focus, that is
        a·(e + cos u + i·√(1 − e²)·sin u), for the semi-axis a."""
        pair, e = self.pair, self.pair.eccentricity
        u = np.linspace(0, TURN, 360, endpoint=False)
        outline = pair.distance / 2 * (e + np.cos(u) + 1j * math.sqrt(1 - e * e) * np.sin(u))
        for link, centre, axis in zip(pair.links, pair.centres, pair.axes(motion), strict=True):
            hub = motion.mechanism.links[link].shape[centre]
            yield link, hub, hub + outline * heading(axis)

    def add_parts(self, builder: PartsBuilder) -> None:
        first, second = (builder.plate(*each) for each in self._rims(builder.motion))
        builder.kit.ties.append((first, second))

    def outlines(self, motion: Motion) -> Iterator[tuple[str, Array]]:
        for link, _, outline in self._rims(motion):
            yield link, motion.of_link(link).place(outline[::4])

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
