"""The groups of a mechanism, solved one after another for a batch of frames."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...maths.arrays import Array, Jet, Values
from ..constraints.body import GROUND, Bodies
from ..constraints.measures import Site
from .dyads import TwoBranches
from .groups import Group, make_group
from .guesses import Guess
from .system import System


class Solution(NamedTuple):
    bodies: Bodies
    # For each group: which of its two branches, and how far it is from being singular.
    signs: list[Values]
    determinants: list[Values]


class Chain:
    def __init__(
        self, system: System, grouping: Sequence[Sequence[int]], closed_forms: bool = True
    ) -> None:
        self.system, self._closed_forms = system, closed_forms
        self.groups: list[Group] = []
        known = {0}
        for links in grouping:
            self.groups.append(make_group(system, links, known, closed_forms))
            known.update(links)
        # Each point is read from the first link that places it.
        self.sites: dict[str, Site] = {}
        for link in (0, *(link for links in grouping for link in links)):
            for point, place in system.shapes[link].items():
                self.sites.setdefault(point, Site(link, place))

    def renewed(self) -> Chain:
        """The same groups, with the system's present constants."""
        return Chain(self.system, [group.links for group in self.groups], self._closed_forms)

    def solve(
        self, inputs: Sequence[Jet], guess: Guess, signs: Sequence[Values] | None
    ) -> Solution:
        """Without `signs`, each dyad takes the branch that the guess is on."""
        solution = Solution({0: GROUND}, [], [])
        with np.errstate(all="ignore"):
            for number, group in enumerate(self.groups):
                sign = signs[number] if signs else guessed_sign(group, solution.bodies, guess)
                solution.signs.append(sign)
                solution.determinants.append(
                    group.method.solve(solution.bodies, inputs, sign, guess)
                )
        return solution

    def misfit(self, bodies: Bodies, inputs: Sequence[Jet]) -> float:
        """The largest residual of any equation; NaN counts as infinite."""
        equations = (equation for group in self.groups for equation in group.equations)
        with np.errstate(all="ignore"):
            worst = np.max([np.abs(each.linearise(bodies, inputs)[0]).max() for each in equations])
        return float(worst) if worst == worst else np.inf

    def table(self, solution: Solution, count: int) -> tuple[Array, Array]:
        """A solution as states[frame, order, link] and determinants[frame, group]."""
        determinants = np.empty((count, len(self.groups)))
        for number, determinant in enumerate(solution.determinants):
            determinants[:, number] = determinant
        with np.errstate(all="ignore"):
            return self.system.states(solution.bodies, count), determinants


def guessed_sign(group: Group, bodies: Bodies, guess: Guess) -> Values:
    if not isinstance(group.method, TwoBranches):
        return 1.0
    return np.where(group.method.side(bodies, guess) < 0, -1.0, 1.0)


def signs_at(solution: Solution, frame: int) -> tuple[float, ...]:
    return tuple(float(sign[frame] if np.ndim(sign) else sign) for sign in solution.signs)
