"""Grashof's rule, for each loop of four pinned links through the ground."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from ..model.mechanism import Mechanism


@dataclass(frozen=True)
class FourBar:
    """The ground, a side link, the coupler and the other side link, with their lengths."""

    links: tuple[str, str, str, str]
    lengths: tuple[float, ...]

    @property
    def sums(self) -> tuple[float, float]:
        """Shortest plus longest, and the other two."""
        s, p, q, l = sorted(self.lengths)  # noqa: E741 (the letters of every textbook)
        return s + l, p + q

    @property
    def grashof_class(self) -> str:
        extremes, middles = self.sums
        if abs(extremes - middles) <= 1e-9 * middles:
            return "change-point"
        if extremes > middles:
            return "non-Grashof triple rocker"
        shortest = self.lengths.index(min(self.lengths))
        return ("double crank", "crank-rocker", "double rocker", "crank-rocker")[shortest]


def four_bars(mechanism: Mechanism) -> Iterator[FourBar]:
    ground, links, holders = mechanism.ground, mechanism.links, mechanism.holders
    pivots = {name: point for point in links[ground].points for name in holders[point][1:]}
    for coupler in mechanism.moving_links:
        sides = [
            (side, point)
            for point in links[coupler].points
            for side in holders[point]
            if side in pivots and coupler not in pivots
        ]
        for (first, a), (second, b) in itertools.combinations(sides, 2):
            loop = (ground, first, coupler, second)
            corners = (pivots[second], pivots[first], a, b, pivots[second])
            lengths = tuple(
                abs(links[name].shape[start] - links[name].shape[end])
                for name, (start, end) in zip(loop, itertools.pairwise(corners), strict=True)
            )
            if first != second and all(lengths):
                yield FourBar(loop, lengths)
