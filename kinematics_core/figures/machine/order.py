"""An order of layers, from back to front, in which no shaft is cut.

A shaft runs through every layer between those that it joins, so a layer that sweeps over it must
lie behind them all or before them all. Whether that holds for the next layer depends only on the
set of those that are placed already. So a beam search over such sets finds the order.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...maths.arrays import Array

# The cost of a cut shaft, which outweighs any preference.
CUT = 10_000.0
_BEAMS = (1, 48, 600)


class Crossing(NamedTuple):
    ends: frozenset[int]
    crosser: int

    def cuts(self, rank: Sequence[int]) -> bool:
        ranks = [rank[end] for end in self.ends]
        return min(ranks) < rank[self.crosser] < max(ranks)


def best_order(
    crossings: Sequence[Crossing], costs: Array, is_hasty: bool = False
) -> tuple[list[int], float]:
    """With its cost. costs[a, b] is that of laying a anywhere behind b."""
    shafts = list(dict.fromkeys(crossing.ends for crossing in crossings))
    joins, crosses = np.zeros((2, len(shafts), len(costs)), np.float32)
    for number, ends in enumerate(shafts):
        joins[number, list(ends)] = 1
    for ends, crosser in crossings:
        crosses[shafts.index(ends), crosser] = CUT
    best: tuple[list[int], float] = [], np.inf
    for beam in _BEAMS[1:2] if is_hasty else _BEAMS:
        best = min(best, _search(joins, crosses, costs, beam), key=lambda found: found[1])
        if not best[1] or (beam > 1 and best[1] < CUT):
            break
    return best


def _search(joins: Array, crosses: Array, costs: Array, beam: int) -> tuple[list[int], float]:
    count = len(costs)
    # Sums of these tell sets apart.
    tokens = np.random.default_rng(0).integers(2**56, size=count)
    placed, spent = np.zeros((1, count), np.float32), np.zeros(1)
    orders, names = np.zeros((1, 0), int), np.zeros(1, np.int64)
    for _ in range(count):
        begun = placed @ joins.T
        is_open = ((begun > 0) & (begun < joins.sum(1))).astype(np.float32)
        totals = spent[:, None] + is_open @ crosses + (1 - placed) @ costs.T
        states, layers = np.nonzero(placed == 0)
        ranked = np.argsort(totals[states, layers], kind="stable")
        states, layers = states[ranked], layers[ranked]
        kept = np.sort(np.unique(names[states] + tokens[layers], return_index=True)[1])[:beam]
        states, layers = states[kept], layers[kept]
        placed, spent, names = (
            placed[states],
            totals[states, layers],
            names[states] + tokens[layers],
        )
        placed[np.arange(len(layers)), layers] = 1
        orders = np.column_stack([orders[states], layers])
    return orders[0].tolist(), float(spent[0])
