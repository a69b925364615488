"""What every overlay is drawn from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..continuation.cycle import Cycle
from ..maths.arrays import Array, Values
from ..planar.analysis.features import Features
from ..planar.analysis.kinds import LinkKind
from ..planar.derivation.relations import Stage, stages
from ..planar.model.guided import guided_pairs
from ..planar.model.mechanism import Mechanism
from ..planar.solver.motion import Motion
from ..planar.solver.solver import Solver
from ..view import View
from .box import Box
from .numbers import round_up
from .quantities import TIME, Dimension, ShownUnit, common_unit, handy_unit, shown_unit
from .theme import link_ink
from .tolerances import NIL, NIL_RATE, ROUNDING

# The longest arrow, as a share of the room that the mechanism sweeps.
_ARROW_SHARE = 0.46


def ink_of(mechanism: Mechanism, link: str) -> str:
    moving = mechanism.moving_links
    usual = link_ink(moving.index(link)) if link in moving else "ground"
    return mechanism.links[link].styling.colour or usual


@dataclass(frozen=True)
class Context:
    """`motion` holds `samples` frames spread over the whole cycle, then the frames of the video.
    Scales, paths and framing come from the first part, so they do not depend on the second."""

    features: Features
    motion: Motion
    view: View
    swept: Box
    # The frames on which a lesson or a handout rests.
    frozen: Values = False
    is_still: bool = False
    # Whether it is for a handout, whose figures stand beside all three calculations.
    is_handout: bool = False
    # For each order, the arrows' scale once it has given way to the mechanism.
    fitted_scales: Mapping[int, float] = field(default_factory=dict)

    @property
    def solver(self) -> Solver:
        return self.features.solver

    @property
    def cycle(self) -> Cycle:
        return self.features.cycle

    @property
    def samples(self) -> int:
        return len(self.features.sweep.times)

    @property
    def mechanism(self) -> Mechanism:
        return self.solver.mechanism

    @property
    def sweep(self) -> slice:
        return slice(self.samples)

    @cached_property
    def framed(self) -> Array:
        """The frames that scales and framing must suit: all, or only a still's own."""
        return self.frozen if self.is_still else np.ones(len(self.motion.times), bool)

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

    @property
    def kinds(self) -> dict[str, LinkKind]:
        return self.features.kinds

    @cached_property
    def stages(self) -> list[Stage]:
        return stages(self.solver)

    @cached_property
    def floors(self) -> tuple[float, float, float]:
        """A length, a speed and an acceleration below which a vector counts as none."""
        pace, size = float(self.motion.pace[self.sweep].max()), self.mechanism.size
        return NIL * size, NIL * pace, NIL_RATE * pace**2 / size

    def is_nil(self, values: Array, order: int) -> bool:
        return bool(np.abs(values).max() <= self.floors[order])

    def denoised(self, values: Array, dimension: Dimension) -> Array:
        """What is only rounding reads 0, not 8·10⁻¹⁵."""
        floor = 0.0 if dimension == TIME else self.floors[dimension.order]
        if dimension.base == "angle":
            floor /= self.mechanism.size
        return np.where(np.abs(values) > floor, values, 0.0)

    def shown(self, values: Array, dimension: Dimension) -> Array:
        """The numbers that go with the symbol of `unit`."""
        return self.denoised(values, dimension) * self.unit(dimension).factor

    def ink_of(self, link: str) -> str:
        return ink_of(self.mechanism, link)

    def parts(self, target: str) -> list[str]:
        """The names in a target such as "B/A"."""
        return (
            [target]
            if target in (*self.mechanism.sketch, *self.mechanism.links)
            else target.split("/")
        )

    @cached_property
    def moving_points(self) -> list[str]:
        still = ROUNDING * self.motion.pace[self.sweep].max()
        return [
            p
            for p in self.mechanism.material_points
            if np.abs(self.velocity(p)[self.sweep]).max() > still
        ]

    @cached_property
    def wheels(self) -> set[str]:
        return {link for pair in self.mechanism.pairs for link in pair.discs}

    def chosen_points(self, targets: Sequence[str], default: Sequence[str]) -> list[str]:
        """The named points, and the points of the named links."""
        points = self.mechanism.sketch
        found = [
            p
            for each in targets
            for t in self.parts(each)
            for p in ((t,) if t in points else self.points_of(t))
        ]
        return list(dict.fromkeys(found if targets else default))

    def chosen_links(self, targets: Sequence[str], default: Sequence[str]) -> list[str]:
        """The named moving links, and the moving links of the named points."""
        links, holders = self.mechanism.links, self.mechanism.holders
        found = [
            link
            for each in targets
            for t in self.parts(each)
            for link in ((t,) if t in links else holders[t])
        ]
        return [
            n for n in dict.fromkeys(found if targets else default) if n != self.mechanism.ground
        ]

    def _arrowed(self, order: int) -> list[str]:
        """The points whose arrows the scale must suit."""
        show, points = self.view.show, list(self.mechanism.material_points)
        own = ("velocity", "acceleration")[order - 1]
        if {"relative", "projections", "distribution"} & set(show):
            return points
        guided = guided_pairs(self.mechanism.pairs) if "coriolis" in show else []
        ground = self.mechanism.ground
        riders = [p.point for p in guided if p.rider != "wheel" and p.carrier != ground]
        # The parts of a fixed pivot's motion add up to nothing, and so tell no scale.
        riders = [point for point in riders if point in self.moving_points]
        return [*(self.chosen_points(show[own], points) if own in show else ()), *riders] or points

    def _arrow_scale(self, order: int) -> float:
        if order in self.fitted_scales:
            return self.fitted_scales[order]
        frames = self.frozen if self.is_still else self.sweep
        sizes = np.abs([self.motion.of_point(p)[order][frames] for p in self._arrowed(order)]).max(
            0
        )
        # A brief peak may overshoot, so that the arrows are not tiny for the rest of the cycle.
        longest = max(float(np.percentile(sizes, 75)), float(sizes.max()) / 1.9)
        natural = self.extent * (self.motion.pace[self.sweep].max() / self.mechanism.size) ** order
        return round_up(
            (longest if longest > ROUNDING * natural else natural or 1)
            / (_ARROW_SHARE * self.extent)
        )

    @cached_property
    def velocity_scale(self) -> float:
        """The speed that an arrow one unit long stands for."""
        return self.view.scales.get("velocity") or self._arrow_scale(1)

    @cached_property
    def acceleration_scale(self) -> float:
        return self.view.scales.get("acceleration") or self._arrow_scale(2)

    def scale(self, order: int) -> float:
        return self.velocity_scale if order == 1 else self.acceleration_scale

    def letter(self, order: int) -> str:
        return ("s", "v", self.view.a)[order]

    def is_long(self, vector: Array, share: float = 0.03) -> Array:
        """Where an arrow is long enough to be worth a label."""
        return np.abs(vector) > share * self.extent

    @cached_property
    def _length_units(self) -> list[str]:
        """For lengths, speeds and accelerations. They suit the cycle, so that a still has the
        units of the video."""
        own, usual = self.mechanism.unit, [self.mechanism.size]
        for order in (1, 2):
            rates = [self.motion.of_point(p)[order][self.sweep] for p in self.mechanism.sketch]
            largest = np.abs(rates).max(0)
            if order == 1:
                rims = (
                    abs(self.motion.omega(n)[self.sweep]) * r for n, _, r in self.mechanism.wheels
                )
                largest = np.max([largest, *rims], 0)
            size = float(np.percentile(largest, 75))
            usual.append(size if size > self.floors[order] else 0.0)
        handy = [handy_unit(own, order, size) for order, size in enumerate(usual)]
        worked = {name for step in self.view.steps for name in step.reveal}
        if self.is_handout or "acceleration-plan" in worked:
            return [common_unit(own, handy)] * 3
        if worked & {"instant-centre", "velocity-plan"}:
            return [common_unit(own, handy[:2])] * 2 + handy[2:]
        return handy

    def unit(self, dimension: Dimension) -> ShownUnit:
        return shown_unit(dimension, self.mechanism.unit, self._length_units[dimension.order])
