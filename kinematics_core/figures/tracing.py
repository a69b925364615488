"""Many polylines at once: joining edges into them, tracing them round pixels, and thinning them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..maths.arrays import Array
from ..maths.plane import dot
from .tolerances import TINY


class Strands(NamedTuple):
    """The complex corners of all lines in a row, and for each a number that tells its line from the
    next."""

    corners: Array
    lines: Array

    @property
    def starts(self) -> Array:
        return np.flatnonzero(np.diff(self.lines, prepend=self.lines[:1] - 1))

    def split(self) -> list[Array]:
        return np.split(self.corners, self.starts[1:]) if len(self.corners) else []


def chained(tails: Array, heads: Array) -> tuple[Array, Array]:
    """An order of the edges between numbered corners in which each follows on from the last if it
    can, and the number of each one's chain."""
    by_tail, by_head = np.argsort(tails, kind="stable"), np.argsort(heads, kind="stable")
    ends = heads[by_head]
    # The k-th edge to arrive at a corner goes on with the k-th to leave it.
    at = np.searchsorted(tails[by_tail], ends) + np.arange(len(ends)) - np.searchsorted(ends, ends)
    follower = np.append(by_tail, -1)[np.minimum(at, len(ends))]
    following = np.empty(len(ends), int)
    following[by_head] = np.where(tails[follower] == ends, follower, -1)
    is_first = np.ones(len(ends), bool)
    is_first[following[following >= 0]] = False
    after, left = following.tolist(), [True] * len(ends) + [False]
    order, lengths = [], [0]
    for edge in (*np.flatnonzero(is_first).tolist(), *range(len(ends))):
        if left[edge]:
            while left[edge]:
                order.append(edge)
                left[edge], edge = False, after[edge]
            lengths.append(len(order))
    return np.array(order, int), np.repeat(np.arange(len(lengths) - 1), np.diff(lengths))


def borders(labels: Array) -> tuple[Strands, Array]:
    """Closed lines round the regions of pixels with one label, but for −1; and each line's label.
    They run through the middles of the pixels' sides, which takes the steps out of a slope."""
    padded = np.pad(labels, 1, constant_values=-1)
    inner, width = padded[1:-1, 1:-1], labels.shape[1] + 1
    sides = []
    for out, beyond in (
        (1, padded[1:-1, 2:]), (1j, padded[2:, 1:-1]), (-1, padded[1:-1, :-2]),
        (-1j, padded[:-2, 1:-1]),
    ):  # fmt: skip
        row, column = np.nonzero((inner != beyond) & (inner >= 0))
        sides.append(
            (column + 1j * row + out / 2, np.full(len(row), 0.5j * out), inner[row, column])
        )
    middles, halves, owners = map(np.concatenate, zip(*sides, strict=True))

    def numbered(corners: Array) -> Array:
        place = (corners.imag + 0.5) * width + corners.real + 0.5
        return owners.astype(np.int64) * padded.size + place.astype(np.int64)

    order, lines = chained(numbered(middles - halves), numbered(middles + halves))
    strands = Strands(middles[order], lines)
    return strands, owners[order][strands.starts]


def thinned(strands: Strands, tolerance: float) -> Strands:
    """Douglas and Peucker's method, on all stretches between kept corners at once."""
    corners, kept = strands.corners, np.zeros(len(strands.corners), bool)
    kept[strands.starts] = kept[strands.starts - 1] = True
    doubtful = np.flatnonzero(~kept)
    while len(doubtful):
        posts = np.flatnonzero(kept)
        stretch = np.searchsorted(posts, doubtful)
        start = corners[posts[stretch - 1]]
        chord, own = corners[posts[stretch]] - start, corners[doubtful] - start
        share = np.clip(dot(own, chord) / np.maximum(dot(chord, chord), TINY), 0, 1)
        errors = np.abs(own - share * chord)
        is_new = np.diff(stretch, prepend=-1) > 0
        worst = np.maximum.reduceat(errors, np.flatnonzero(is_new))[np.cumsum(is_new) - 1]
        furthest = np.flatnonzero((errors == worst) & (worst > tolerance))
        kept[doubtful[furthest[np.diff(stretch[furthest], prepend=-1) > 0]]] = True
        doubtful = doubtful[(worst > tolerance) & ~kept[doubtful]]
    return Strands(corners[kept], strands.lines[kept])
