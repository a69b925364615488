"""Which of a machine's parts and shafts ever meet, as seen along the pins."""

from __future__ import annotations

import numpy as np

from ..solids.parts import Part, Shaft
from ..solids.sweeps import Sweeps
from .sizes import CLEARANCE


class Meetings:
    """It remembers its answers, so that a kit can be changed and stacked again. Clearances are in
    half-widths of a bar."""

    def __init__(self, sweeps: Sweeps) -> None:
        self.sweeps = sweeps
        self._known: dict[tuple[Part, object, float], bool] = {}

    def meet(self, a: Part, b: Part, clearance: float = CLEARANCE) -> bool:
        if (a, b, clearance) not in self._known:
            # So near, a corner of the larger could slip between the samples of the smaller.
            is_near = clearance < CLEARANCE
            met = self.sweeps.collide(a, b, clearance * self.sweeps.width, both_ways=is_near)
            self._known[a, b, clearance] = self._known[b, a, clearance] = met
        return self._known[a, b, clearance]

    def crosses(self, part: Part, shaft: Shaft) -> bool:
        if shaft.section:
            return self.meet(part, shaft.section, CLEARANCE / 2)
        key = part, (shaft.link, shaft.place), shaft.radius
        if key not in self._known:
            reach = shaft.radius + CLEARANCE * self.sweeps.width / 2
            self._known[key] = self.sweeps.touches(part, shaft.link, np.array([shaft.place]), reach)
        return self._known[key]
