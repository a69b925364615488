"""Split a mechanism into the smallest groups of links that can be solved one after another."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ...maths.arrays import Array
from ..constraints.body import Bodies
from ..constraints.equations import Equation
from .dyads import ClosedForm
from .loops import Loops
from .recognition import closed_form
from .system import System, at_rest

# Singular values below this count as zero; the Jacobian's entries are of order 1.
RANK_TOLERANCE = 1e-6
# A link's share of a unit motion that is below this is only the error of that rank.
NO_PLAY = 1e-5
# The most links that are ever treated as one system, which takes cubic time.
MAX_WHOLE = 100


@dataclass(frozen=True)
class Group:
    links: tuple[int, ...]
    equations: tuple[Equation, ...]
    method: ClosedForm | Loops

    @property
    def surplus(self) -> int:
        """How many more equations it has than coordinates."""
        return sum(equation.rows for equation in self.equations) - 3 * len(self.links)


def make_group(
    system: System, links: Sequence[int], known: Collection[int], closed_forms: bool = True
) -> Group:
    equations = system.equations(links, known)
    method = closed_form(system, links, equations) if closed_forms else None
    return Group(tuple(links), tuple(equations), method or Loops(system, links, equations))


def jacobian_of(
    system: System, links: Sequence[int], equations: Sequence[Equation], bodies: Bodies
) -> Array:
    """At one pose, with three columns for each link: x, y and turn."""
    loops = Loops(system, links, equations, hang=False)
    inputs = at_rest(np.zeros(len(system.mechanism.drives)))
    return np.nan_to_num(loops.linearise(bodies, inputs, 1)[1][..., 0])


def freedoms(
    system: System, links: Sequence[int], equations: Sequence[Equation], bodies: Bodies
) -> Array:
    """The small motions that the equations allow, as [motion, link, (x, y, turn)]."""
    jacobian = jacobian_of(system, links, equations, bodies)
    _, values, vectors = np.linalg.svd(np.vstack([jacobian, np.zeros(3 * len(links))]))
    return vectors[np.count_nonzero(values > RANK_TOLERANCE) :].reshape(-1, len(links), 3)


def split(system: System, poses: Array) -> list[Group]:
    """The groups in order of solving. Links that the drives leave loose are in none."""
    return _Splitter(system, poses).run()


class _Splitter:
    def __init__(self, system: System, poses: Array) -> None:
        self.system, self.bodies = system, system.posed(poses)
        self.known = {0}

    def run(self) -> list[Group]:
        groups: list[Group] = []
        # Only a link next to a newly solved one can have become solvable.
        touched = dict.fromkeys(self.unknown_neighbours([0]))
        driven = [self.system.index[drive.link] for drive in self.system.mechanism.drives]
        touched = {**dict.fromkeys(link for link in driven if link), **touched}
        queue = list(reversed(touched))
        while len(self.known) < len(self.system.names):
            group = None
            while queue and not group:
                group = self.small_group(queue.pop())
            group = group or self.large_group(groups[-1].links if groups else (0,))
            if not group:
                break
            groups.append(group)
            self.known.update(group.links)
            queue += reversed(self.unknown_neighbours(group.links))
        return groups

    def unknown_neighbours(self, links: Sequence[int]) -> list[int]:
        around = {other for link in links for other in self.system.neighbours(link)}
        return sorted(around - self.known - set(links))

    def exact_group(self, links: Sequence[int]) -> Group | None:
        equations = self.system.equations(links, self.known)
        if sum(equation.rows for equation in equations) < 3 * len(links):
            return None
        method = closed_form(self.system, links, equations)
        if not method and len(freedoms(self.system, links, equations, self.bodies)):
            return None
        return Group(tuple(links), tuple(equations), method or Loops(self.system, links, equations))

    def small_group(self, link: int) -> Group | None:
        if link in self.known:
            return None
        if single := self.exact_group([link]):
            return single
        pairs = []
        for other in self.unknown_neighbours([link]):
            if pair := self.exact_group([link, other]):
                if not isinstance(pair.method, Loops):
                    return pair
                pairs.append(self.exact_group([other]) or pair)
        return next(iter(pairs), None)

    def determined(self, links: Sequence[int]) -> list[int]:
        """The largest part of these links that can be solved by itself."""
        while links:
            equations = self.system.equations(links, self.known)
            loose = np.abs(freedoms(self.system, links, equations, self.bodies)).sum((0, 2))
            firm = [link for link, play in zip(links, loose, strict=True) if play < NO_PLAY]
            if len(firm) == len(links):
                break
            links = firm
        return list(links)

    def large_group(self, latest: Sequence[int]) -> Group | None:
        # Look near the latest group first, so that a long chain costs linear time.
        region: list[int] = []
        links: list[int] = []
        while not links:
            wider = self.unknown_neighbours([*latest, *region])
            wider = wider or sorted(set(self.system.moving) - self.known - set(region))
            if not wider or len(region) > MAX_WHOLE:
                return None
            region = sorted(region + wider)
            links = self.determined(region)
        for spare in list(links):
            if spare in links:
                links = self.determined([link for link in links if link != spare]) or links
        return make_group(self.system, links, self.known)
