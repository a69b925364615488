"""How the axes of two gears lie to each other over the motion."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ....messages import Message, message, template, unit_symbol
from ...pairs.gear import Gear
from ...solver.motion import Motion
from .model import OFF, ToothedWheel, wheels_meant

_FEWEST_TEETH, _FEWEST_ON_A_WORM = 4, 6
_LEAST_CROSSING = np.radians(29)


def dot(first: Array, second: Array) -> Array:
    return np.einsum("...i,...i", first, second)


class Setting:
    """`centres` and `axes` are in the world, for each frame. A bevel gear's axis points to the side
    of its pitch cone that its metal is on, which for an internal one is away from its centre."""

    def __init__(self, sweep: Motion, pair: Gear) -> None:
        self.pair, self.unit = pair, unit_symbol(sweep.mechanism.unit)
        self.motions = [sweep.of_link(link) for link in pair.links]
        links = [sweep.mechanism.links[link] for link in pair.links]
        self.named = [link.shape[at] for link, at in zip(links, pair.centres, strict=True)]
        is_ring = pair.internal and pair.form == "bevel"
        self.own_axes = [pair.axes[0], -pair.axes[1] if is_ring else pair.axes[1]]
        self.centres = [self.motions[side].place(self.named[side]) for side in (0, 1)]
        self.axes = [self.motions[side].direction(self.own_axes[side]) for side in (0, 1)]
        self.between = self.centres[1] - self.centres[0]
        self.normal = np.cross(self.axes[0], self.axes[1])
        self.angles = np.arctan2(space.length(self.normal), dot(self.axes[0], self.axes[1]))

    @cached_property
    def feet(self) -> list[Array]:
        """How far along each axis from its centre it is nearest to the other: (d × a)·n/n², for d
        from centre to centre, the other axis a, and n = a₁ × a₂."""
        square = np.maximum(dot(self.normal, self.normal), np.finfo(float).eps)
        return [dot(np.cross(self.between, axis), self.normal) / square for axis in self.axes[::-1]]

    def foot(self, side: int) -> Array:
        """That place at the start, in its link's frame."""
        return self.named[side] + self.feet[side][0] * self.own_axes[side]

    @cached_property
    def across(self) -> Array:
        """The shortest way from the first axis to the second."""
        if self.pair.form == "spur":
            return self.between - space.scaled(self.axes[0], dot(self.between, self.axes[0]))
        first, second = map(space.scaled, self.axes, self.feet)
        return self.between + second - first

    def known(self, side: int, wheels: list[ToothedWheel]) -> list[ToothedWheel]:
        return wheels_meant(self.pair, side, self.named[side], wheels)

    def straying(self, module: float, radius: float) -> list[Message]:
        """Teeth are cut for the axes as they are at the start, but the solver lets those move. A
        change of their angle counts at a `radius`."""
        gaps = space.length(self.across)
        strays = [gaps if self.pair.form == "bevel" else gaps - gaps[0]]
        strays.append(radius * (self.angles - self.angles[0]))
        if self.pair.form != "spur":
            strays += [foot - foot[0] for foot in self.feet]
        if (most := float(np.abs(strays).max())) <= OFF * module:
            return []
        return [
            message(
                "the axes of {first} and {second} stray by {gap:.3g} {unit} from where their teeth "
                "mesh, so these part or pass through each other",
                first=self.pair.links[0],
                second=self.pair.links[1],
                gap=most,
                unit=self.unit,
            )
        ]

    def crudeness(self) -> list[Message]:
        """If there are too few teeth for them to be cut, or a worm lies nearly along its wheel."""
        teeth, is_worm = self.pair.teeth, self.pair.form == "worm"
        if is_worm and np.sin(self.angles[0]) < np.sin(_LEAST_CROSSING):
            fault = template(
                "{first} and {second} cross at too small an angle, so their teeth may overlap"
            )
        elif is_worm and teeth[0] > teeth[1]:
            fault = template(
                "{first} is taken for the worm, since it is listed first, but it has more starts "
                "than {second} has teeth"
            )
        elif teeth[1] < _FEWEST_ON_A_WORM if is_worm else min(teeth) < _FEWEST_TEETH:
            fault = template(
                "{first} and {second} have too few teeth to mesh truly, so these may overlap"
            )
        else:
            return []
        return [message(fault, first=self.pair.links[0], second=self.pair.links[1])]

    def other_module(self, module: float) -> list[Message]:
        """If the file names one that is not this."""
        given = self.pair.cutter.module
        if not given or abs(given - module) * max(self.pair.teeth) / 2 <= OFF * module:
            return []
        return [
            message(
                "the module {given:.6g} {unit} does not fit {first} and {second} where they are; "
                "their teeth are drawn with {module:.6g} {unit}",
                given=given,
                module=module,
                unit=self.unit,
                first=self.pair.links[0],
                second=self.pair.links[1],
            )
        ]

    def backlash(self, module: float) -> tuple[float, list[Message]]:
        """The file's, or none if it would leave no teeth."""
        if (given := self.pair.cutter.backlash) <= module:
            return given, []
        fault = message(
            "the backlash of {first} and {second}, {backlash:g}, is more than their module, "
            "{module:.6g}; they are drawn with none",
            first=self.pair.links[0],
            second=self.pair.links[1],
            backlash=given,
            module=module,
        )
        return 0.0, [fault]


def in_trains(settings: list[Setting]) -> list[list[Setting]]:
    """Meshes that are joined by wheels in common. In each train, every one but the first has a
    wheel of an earlier one."""

    def wheels(each: Setting) -> set[tuple[str, str, int]]:
        return set(zip(each.pair.links, each.pair.centres, each.pair.teeth, strict=True))

    waiting, trains = list(settings), []
    while waiting:
        train = [waiting.pop(0)]
        for each in train:
            joined = [other for other in waiting if wheels(other) & wheels(each)]
            waiting = [other for other in waiting if other not in joined]
            train += joined
        trains.append(train)
    return trains
