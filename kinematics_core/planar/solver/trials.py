"""Closing a mechanism on a chosen branch at many positions of its drive, as far as it will go."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...maths.arrays import Array
from ..constraints.body import GROUND, Bodies
from ..model.mechanism import Mechanism
from .assembly import close_directly
from .chain import guessed_sign
from .dyads import TwoBranches
from .groups import Group, split
from .guesses import Guess
from .loops import Loops
from .system import System

# By a dyad's links: the sign that tells its two closures apart.
Branch = Mapping[tuple[str, ...], float]


class Trials(NamedTuple):
    """For each position: how many groups close in turn, whether the sketch by itself would choose
    their branch, and the poses."""

    closed: Array
    is_as_drawn: Array
    poses: Array


@dataclass(frozen=True)
class Groups:
    """A mechanism's groups in solving order, as its sketch shows them."""

    system: System
    groups: tuple[Group, ...]

    @classmethod
    def of(cls, mechanism: Mechanism) -> Groups:
        system = System(mechanism)
        with np.errstate(all="ignore"):
            return cls(system, tuple(split(system, system.sketch_poses())))

    def names(self, group: Group) -> tuple[str, ...]:
        return tuple(self.system.names[link] for link in group.links)

    def branch(self, poses: Array) -> Branch:
        bodies, guess = self.system.posed(poses), Guess.at(poses[None])
        return {
            self.names(group): float(np.ravel(guessed_sign(group, bodies, guess))[0])
            for group in self.groups
            if isinstance(group.method, TwoBranches)
        }

    def tried(self, inputs: Array, branch: Branch) -> Trials:
        """At inputs[position, drive]. Wheels and gears slip, as they do while assembling."""
        system, count = self.system, len(inputs)
        guess = Guess.at(np.repeat(system.sketch_poses()[None], count, 0))
        held = [(values, 0.0, 0.0) for values in inputs.T]
        bodies: Bodies = {0: GROUND}
        closed, is_as_drawn = np.zeros(count, int), np.ones(count, bool)
        with np.errstate(all="ignore"):
            for number, group in enumerate(self.groups):
                if isinstance(group.method, Loops):
                    equations = [each for each in group.equations if not each.is_phase]
                    loops = Loops(system, group.links, equations, hang=False)
                    left = loops.settle(bodies, held, guess).max(0, initial=0)
                    closes = left <= system.tolerance
                else:
                    drawn = guessed_sign(group, bodies, guess)
                    sign = branch.get(self.names(group), drawn)
                    is_as_drawn &= (sign == drawn) | (closed < number)
                    closes = close_directly(group, bodies, held, sign, guess) > 0
                closed += (closed == number) & closes
                if closed.max() <= number:
                    break
            return Trials(closed, is_as_drawn, system.states(bodies, count)[:, 0])
