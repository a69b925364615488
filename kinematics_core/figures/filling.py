"""How large the mechanism is drawn on its stage, and how far it gives way to what is round it."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..maths import space
from ..maths.arrays import Array
from .box import Box
from .numbers import finer_steps
from .sheet.layout import LABEL_ROOM
from .tolerances import ROUNDING, TINY

# Where rows of (x, y, z) are seen, as [place, view], in the world's own unit of length.
Sight = Callable[[Array], Array]

# In sheet units: what an arrow's tip and a centre with its turning arrow keep from the edge.
TIP_ROOM, CENTRE_ROOM = 1.0, 3.0
_FRAME_ROOM = 0.5
# The mechanism keeps this share of the stage's width or height, and of the size that it could have.
_FILL, _GIVING = 0.86, 0.94
# How much smaller it may become where the picture rests, to show how a centre is found.
_STUDIED = 0.6
# Of the stage's shorter side: the longest arrow stays so long, or the rest could not be read.
_SHORTEST = 0.14
# Both likewise for ω and ε in space. They start inside the machine, and must reach out of it.
_GIVING_TO_ANGULAR, _SHORTEST_ANGULAR = 0.86, 0.27
# The mechanism shrinks, or moves aside by the whole stage, only if centres are then in view for
# this much more of the time.
_WORTH_SHRINKING, _WORTH_MOVING = 0.04, 0.15
_SHIFTS = np.linspace(0, 1, 7)


@dataclass(frozen=True, eq=False)
class Filling:
    """Boxes that the stage holds, each with a margin in sheet units. The first two are the
    mechanism's, with and without its frame. What is seen at p is drawn at p·scale + shift."""

    stage: Box
    sight: Sight
    held: tuple[tuple[Box, float], ...]

    @classmethod
    def of(cls, stage: Box, sight: Sight, body: Array, frame: Array) -> Filling:
        """A machine's `frame` has no labels, and so may come close to the edge."""
        whole = Box.around(sight(np.concatenate([body, frame])))
        return cls(stage, sight, ((whole, _FRAME_ROOM), (Box.around(sight(body)), LABEL_ROOM)))

    def holding(self, places: Array, margin: float) -> Filling:
        if not len(places):
            return self
        return replace(self, held=(*self.held, (Box.around(self.sight(places)), margin)))

    @cached_property
    def scale(self) -> float:
        """The largest at which the near side of any box and the far side of any other fit."""
        size = self.stage.high - self.stage.low
        return min(
            (part(size) - margin - other) / max(part(far.high - near.low), TINY)
            for (near, margin), (far, other) in itertools.product(self.held, repeat=2)
            for part in (np.real, np.imag)
        )

    @property
    def shift(self) -> complex:
        return self.stage.centre - self._taken(self.scale).centre

    @property
    def window(self) -> Box:
        """The part of the stage that the boxes take, without their margins."""
        return Box.around(*(box.corners for box, _ in self.held)).mapped(self.scale, self.shift)

    @cached_property
    def _least_scale(self) -> float:
        alone = replace(self, held=self.held[:2]).scale
        return float(np.clip(_FILL * self.stage.fit(self.held[0][0]), _GIVING * alone, alone))

    def _taken(self, scale: float) -> Box:
        return Box.around(*(box.mapped(scale, 0).grown(room).corners for box, room in self.held))

    def within_reach(self, centres: Array) -> Array:
        """Those that it can hold as well, taken in their order."""
        wider, kept = self, np.zeros(len(centres), bool)
        for number, centre in enumerate(centres):
            tried = wider.holding(centre[None], LABEL_ROOM)
            if tried.scale >= _STUDIED * self.scale:
                wider, kept[number] = tried, True
        return centres[kept]

    def arrow_scale(
        self, places: Array, vectors: Array, scale: float, is_angular: bool = False
    ) -> float:
        """The finest scale at which arrows stay whole on the stage, from the one that they have."""
        least, shortest, room = self._least_scale, _SHORTEST, TIP_ROOM
        if is_angular:
            least, shortest, room = _GIVING_TO_ANGULAR * self.scale, _SHORTEST_ANGULAR, LABEL_ROOM
        longest, chosen = float(space.length(vectors).max()) * least, scale
        for coarser in itertools.chain([scale], finer_steps(scale * (1 + 10 * ROUNDING))):
            if longest * scale / coarser < shortest * min(self.stage.width, self.stage.height):
                break
            chosen = coarser
            if self.holding(places + vectors * (scale / coarser), room).scale >= least:
                break
        return chosen

    def most_of(self, centres: Array, weights: Array) -> Array:
        """Of the places that centres pass, those that are in view once the mechanism has taken
        the size and the position that show the most of them."""
        if not len(centres):
            return centres
        seen, inner = self.sight(centres), self.stage.grown(-CENTRE_ROOM)
        low, high = (
            extreme(seen.real, 1) + 1j * extreme(seen.imag, 1) for extreme in (np.min, np.max)
        )
        options = []
        for scale, cost in (
            (self.scale, 0),
            (min(self.scale, self._least_scale), _WORTH_SHRINKING),
        ):
            taken = self._taken(scale)
            first, last = self.stage.low - taken.low, self.stage.high - taken.high
            spare = last - first
            shifts = (first + _SHIFTS[:, None] * spare.real + 1j * _SHIFTS * spare.imag).ravel()
            inside = inner.holds(low * scale + shifts[:, None])
            inside &= inner.holds(high * scale + shifts[:, None])
            aside = np.abs(shifts - (first + last) / 2) / self.stage.width
            merits = inside @ weights - cost - _WORTH_MOVING * aside
            options.append((merits.max(), inside[merits.argmax()]))
        return centres[max(options, key=lambda option: option[0])[1]]
