"""Grashof's rule, for each loop of four pinned links through the ground."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...continuation.guesses import Poses
from ..solver.solver import Solver
from ..solver.system import at_unrelated_rates

# Two pinned links are one body if, at so many poses, their rates differ by no more than this.
_PROBES, _RIGID = 16, 1e-10
# Relative: as closely as a change point must close for the solver to pass it.
_EQUAL_SUMS = 1e-9


@dataclass(frozen=True)
class FourBar:
    """The ground, a side link, the coupler and the other side link, with their lengths."""

    links: tuple[str, ...]
    lengths: tuple[float, ...]

    @property
    def sums(self) -> tuple[float, float]:
        """Shortest plus longest, and the other two."""
        s, p, q, l = sorted(self.lengths)  # noqa: E741 (the letters of every textbook)
        return s + l, p + q

    @property
    def grashof_class(self) -> str:
        extremes, middles = self.sums
        if abs(extremes - middles) <= _EQUAL_SUMS * middles:
            return "change-point"
        if extremes > middles:
            return "non-Grashof triple rocker"
        shortest = self.lengths.index(min(self.lengths))
        return ("double crank", "crank-rocker", "double rocker", "crank-rocker")[shortest]


def four_bars(solver: Solver) -> Iterator[FourBar]:
    """Links that are braced into a truss count as one, which goes by the name of the ground, or
    else of a link that holds its two pins."""
    mechanism, body_of = solver.mechanism, _rigid_bodies(solver)
    places = solver.system.posed(solver.track.seed.state[0])
    place = {
        point: complex(np.ravel(site.place(places))[0]) * solver.system.scale
        for point, site in solver.chain.sites.items()
    }
    ground = body_of[mechanism.ground]
    pins: dict[str, list[tuple[str, str]]] = {body: [] for body in body_of.values()}
    for point, holders in mechanism.holders.items():
        for own, other in itertools.permutations(
            dict.fromkeys(map(body_of.__getitem__, holders)), 2
        ):
            pins[own].append((other, point))
    pivots = dict(pins[ground])

    def bar(body: str, start: str, end: str) -> tuple[str, float]:
        own = [n for n in mechanism.holders[start] if body_of[n] == body]
        whole = next((n for n in own if end in mechanism.links[n].shape), None)
        shape = mechanism.links[whole].shape if whole else place
        return ground if body == ground else whole or own[0], abs(shape[start] - shape[end])

    for coupler in (body for body in pins if body != ground and body not in pivots):
        sides = [(side, point) for side, point in pins[coupler] if side in pivots]
        order = list(mechanism.links[coupler].points)
        sides.sort(key=lambda side: order.index(side[1]) if side[1] in order else len(order))
        for (first, a), (second, b) in itertools.combinations(sides, 2):
            corners = itertools.pairwise((pivots[second], pivots[first], a, b, pivots[second]))
            loop = zip((ground, first, coupler, second), corners, strict=True)
            links, lengths = zip(*(bar(body, *ends) for body, ends in loop), strict=True)
            if first != second and all(lengths):
                yield FourBar(links, lengths)


def _rigid_bodies(solver: Solver) -> dict[str, str]:
    """For each link, the first of those that it is pinned to for good, whatever the drives do."""
    system, track = solver.system, solver.track
    s = track.grid[np.linspace(0, len(track.grid) - 1, _PROBES + 2).astype(int)[1:-1]]
    inputs = at_unrelated_rates([q for q, _, _ in track.path.inputs((s, 1.0, 0.0))])
    solution = solver.chain.solve(inputs, Poses(track.states(s)[:, 0]), None)
    omega = np.nan_to_num(solver.chain.table(solution, len(s))[0][:, 1, :, 2])
    still = _RIGID * np.maximum(np.abs(omega).max(1), 1)
    body = np.arange(len(system.names))
    for holders in system.holders.values():
        for a, b in itertools.combinations(holders, 2):
            if np.all(np.abs(omega[:, a] - omega[:, b]) <= still):
                body[body == max(body[a], body[b])] = min(body[a], body[b])
    return {name: system.names[first] for name, first in zip(system.names, body, strict=True)}
