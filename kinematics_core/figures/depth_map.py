"""Which triangle is foremost in each pixel. A place in the picture is column + i·row."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..maths.arrays import Array
from ..maths.plane import cross
from .tolerances import TINY

# So many pixels are worked on at once, which bounds the memory.
_BATCH = 1_000_000
# A pixel's nearness and its triangle's number share one integer, with so many bits each.
_BITS = 31


def counted(counts: Array) -> tuple[Array, Array]:
    """For counts (2, 3): whose each item is, (0, 0, 1, 1, 1), and its number, (0, 1, 0, 1, 2)."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]


@dataclass(frozen=True, eq=False)
class DepthMap:
    """`seen` are the triangles' corners, as [triangle, corner]. `foremost` is [row, column], with
    −1 where there is no triangle. A pixel's middle has whole coordinates."""

    seen: Array
    foremost: Array

    @classmethod
    def of(cls, seen: Array, nearness: Array, shape: tuple[int, int]) -> DepthMap:
        """`nearness` is given at the corners, and must be linear in the picture."""
        best = np.full(shape[0] * shape[1], -1)
        nearness = nearness - nearness.min(initial=0)
        base, slope = _planes(seen, nearness * (2**_BITS / max(nearness.max(initial=0), TINY)))
        triangle, row, first, count = _spans(seen, shape)
        ends = np.searchsorted(np.cumsum(count), np.arange(_BATCH, count.sum(), _BATCH))
        for spans in np.split(np.arange(len(count)), ends):
            owner, step = counted(count[spans])
            own, start = triangle[spans], first[spans] + 1j * row[spans]
            near = (base[own] + (slope[own] * start).real)[owner] + slope[own].real[owner] * step
            keys = np.clip(near, 0, 2**_BITS).astype(np.int64) << _BITS | own[owner]
            np.maximum.at(best, (row[spans] * shape[1] + first[spans])[owner] + step, keys)
        return cls(seen, np.where(best < 0, -1, best & (2**_BITS - 1)).reshape(shape))

    def blended(self, values: Array, empty: float) -> Array:
        """In each pixel, what lies between the values at its triangle's corners."""
        base, slope = _planes(self.seen, values)
        row, column = np.nonzero(self.foremost >= 0)
        own, found = self.foremost[row, column], np.full(self.foremost.shape, empty)
        found[row, column] = base[own] + slope[own].real * column - slope[own].imag * row
        return found


def _planes(seen: Array, values: Array) -> tuple[Array, Array]:
    """For each triangle, b and s such that b + Re(s·p) has these values at its corners p."""
    (u, v), (du, dv) = ((each[:, 1:] - each[:, :1]).T for each in (seen, values))
    area = cross(u, v)
    slope = np.conj(1j * (dv * u - du * v)) / np.where(area == 0, np.inf, area)
    return values[:, 0] - (slope * seen[:, 0]).real, slope


def _spans(seen: Array, shape: tuple[int, int]) -> tuple[Array, Array, Array, Array]:
    """Each run of pixels in a row that a triangle covers: the triangle, the row, the first column
    and the length."""
    rising: Array = np.take_along_axis(seen, np.argsort(seen.imag, 1), 1)
    bottom, top = np.clip(np.ceil(rising[:, ::2].imag), 0, shape[0]).astype(int).T
    triangle, step = counted(top - bottom)
    row = bottom[triangle] + step
    low, middle, high = np.moveaxis(rising[triangle], 1, 0)
    is_lower = row < middle.imag

    def crossing(start: Array, end: Array) -> Array:
        x = start.real + (row - start.imag) * (end - start).real / (end - start).imag
        return np.clip(np.ceil(x), 0, shape[1]).astype(int)

    long = crossing(low, high)
    short = crossing(np.where(is_lower, low, middle), np.where(is_lower, middle, high))
    return triangle, row, np.minimum(long, short), np.abs(long - short)
