"""Conditions as a linear system in some unknowns: its rank, and the rows that solve it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...maths.arrays import Array
from .linear import Linear

# With rows and columns scaled to 1: a smaller pivot would need more digits than a page can show.
SINGULAR = 1e-5
# Of the best pivot: an earlier row is preferred while it is this good.
_GOOD_ENOUGH = 0.5


class System:
    """`gaps` must be 0. `columns` are those of the unknowns, and `scales` their usual sizes."""

    def __init__(self, gaps: Sequence[Linear], columns: Sequence[int], scales: Array) -> None:
        wanted, empty = [0, *columns], np.zeros((0, 1 + len(columns)))
        rows = np.concatenate([empty, *(gap.rows[:, wanted] for gap in gaps)])
        self.matrix, self.right = rows[:, 1:], -rows[:, 0]
        self._bounds = np.concatenate(
            [empty, *(np.tile(gap.bound[wanted], (len(gap.rows), 1)) for gap in gaps)]
        )
        sizes = self._bounds[:, 1:] * scales
        self._row_scales = 1 / _or_one(sizes.max(1, initial=0))[:, None]
        self._column_scales = scales / _or_one((sizes * self._row_scales).max(0, initial=0))
        self._scaled = self.matrix * self._row_scales * self._column_scales

    @cached_property
    def pivots(self) -> list[int]:
        """Independent rows, as many as there are, by Gram and Schmidt's method."""
        left, chosen = self._scaled.copy(), []
        while (sizes := np.linalg.norm(left, axis=1)).max(initial=0) > SINGULAR:
            chosen.append(row := int(np.argmax(sizes >= _GOOD_ENOUGH * sizes.max())))
            along = left[row] / sizes[row]
            left -= np.outer(left @ along, along)
        return sorted(chosen)

    @property
    def is_determined(self) -> bool:
        return len(self.pivots) == self.matrix.shape[1]

    @property
    def sensitivity(self) -> float:
        """By how much the rounding of the coefficients may grow in the solution."""
        if not self.pivots:
            return 1.0
        return 1 / float(np.linalg.svd(self._scaled[self.pivots], compute_uv=False).min(initial=1))

    def solution(self) -> Array:
        """By least squares, if the rows leave some play."""
        rows = self.pivots
        inverse = np.linalg.pinv(self._scaled[rows]) * self._row_scales[rows].T
        inverse *= self._column_scales[:, None]
        found = inverse @ self.right[rows]
        bound = np.abs(inverse) @ self._term_sizes(found)[rows]
        return np.array(Linear(found, bound).tidied().rows)

    def misfit(self, solution: Array) -> float:
        """The most that any row is out, relative to its terms."""
        gaps = np.abs(self.matrix @ solution - self.right)
        return float((gaps / _or_one(self._term_sizes(solution))).max(initial=0))

    def _term_sizes(self, solution: Array) -> Array:
        return self._bounds @ np.abs(np.append(1, solution))


def _or_one(sizes: Array) -> Array:
    return np.where(sizes > 0, sizes, 1.0)
