"""What every construction is drawn from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..analysis.cycle import Cycle
from ..analysis.kinds import LinkKind, kind_of
from ..model.mechanism import Mechanism
from ..model.pairs import CircleRoll, Gear, LineRoll
from ..model.view import View
from ..plane import Array
from ..solver.motion import Motion
from ..solver.solver import Solver
from .box import Box
from .numbers import round_up

# The longest arrow, as a share of the room that the mechanism sweeps.
_ARROW_SHARE = 0.46


@dataclass(frozen=True)
class Context:
    """`motion` holds `samples` frames spread over the whole cycle, then the frames of the video.
    Scales, paths and framing come from the first part, so they do not depend on the second."""

    solver: Solver
    cycle: Cycle
    motion: Motion
    samples: int
    view: View
    swept: Box

    @property
    def mechanism(self) -> Mechanism:
        return self.solver.mechanism

    @property
    def sweep(self) -> slice:
        return slice(self.samples)

    @property
    def extent(self) -> float:
        """The height of a picture that just holds the mechanism."""
        return max(self.swept.height, 0.48 * self.swept.width)

    def place(self, point: str) -> Array:
        return self.motion.of_point(point)[0]

    def velocity(self, point: str) -> Array:
        return self.motion.of_point(point)[1]

    def acceleration(self, point: str) -> Array:
        return self.motion.of_point(point)[2]

    def points_of(self, link: str) -> tuple[str, ...]:
        return tuple(
            p for p in self.mechanism.links[link].points if p in self.mechanism.material_points
        )

    def is_pin(self, point: str) -> bool:
        return len(self.mechanism.holders[point]) > 1

    def middle(self, link: str) -> Array:
        places = [self.place(point) for point in self.points_of(link)]
        return np.mean(places, 0) if places else self.motion.of_link(link).base[0]

    @cached_property
    def kinds(self) -> dict[str, LinkKind]:
        return {name: kind_of(self.motion, name, self.sweep) for name in self.mechanism.links}

    @cached_property
    def moving_points(self) -> list[str]:
        still = 1e-9 * self.motion.pace[self.sweep].max()
        return [
            p
            for p in self.mechanism.material_points
            if np.abs(self.velocity(p)[self.sweep]).max() > still
        ]

    @cached_property
    def wheels(self) -> set[str]:
        rolls = (
            pair for pair in self.mechanism.pairs if isinstance(pair, LineRoll | CircleRoll | Gear)
        )
        return {link for pair in rolls for link in pair.links}

    def chosen_points(self, targets: Sequence[str], default: Sequence[str]) -> list[str]:
        """The named points, and the points of the named links."""
        links, points = self.mechanism.links, self.mechanism.sketch
        found = [p for t in targets for p in ((t,) if t in points else links[t].points)]
        return list(dict.fromkeys(found if targets else default))

    def chosen_links(self, targets: Sequence[str], default: Sequence[str]) -> list[str]:
        """The named moving links, and the moving links of the named points."""
        links, holders = self.mechanism.links, self.mechanism.holders
        found = [link for t in targets for link in ((t,) if t in links else holders[t])]
        return [
            n for n in dict.fromkeys(found if targets else default) if n != self.mechanism.ground
        ]

    def _arrow_scale(self, order: int) -> float:
        sizes = np.abs(
            [self.motion.of_point(p)[order][self.sweep] for p in self.mechanism.material_points]
        ).max(0)
        # A brief peak may overshoot, so that the arrows are not tiny for the rest of the cycle.
        longest = max(float(np.percentile(sizes, 85)), float(sizes.max()) / 1.6)
        natural = self.extent * (self.motion.pace[self.sweep].max() / self.mechanism.size) ** order
        return round_up(
            (longest if longest > 1e-9 * natural else natural or 1) / (_ARROW_SHARE * self.extent)
        )

    @cached_property
    def velocity_scale(self) -> float:
        """The speed that an arrow one unit long stands for."""
        return self.view.velocity_scale or self._arrow_scale(1)

    def unit(self, order: int) -> str:
        return self.mechanism.unit + ("", "/s", "/s²")[order]
