"""The picture in squares. Without a graphics card each pass over it is dear, so what was drawn is
kept from frame to frame, and only the tiles in which something has changed are drawn again."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from gpu.types import GPUBatch

from ....kinematics_core.maths.arrays import Array
from .meshes import vertex_buffer
from .targets import Size

# In pixels.
_SIDE = 16
# In tiles: a pixel, for the graphics card's rounding.
_SLACK = 1 / _SIDE
# So few are not worth sifting.
_FEW = 16


class Tiles:
    """They are numbered in rows from the bottom left. A choice of them is a flag for each."""

    def __init__(self, size: Size) -> None:
        self._size = np.array(size)
        rows, columns = np.indices(-(-self._size[::-1] // _SIDE))
        self._middles = columns + 0.5 + 1j * (rows + 0.5)
        self._numbers = np.arange(rows.size).reshape(rows.shape)

    def choice(self, of_all: bool) -> Array:
        return np.full(self._numbers.size, of_all)

    def touched(self, seen: Array) -> Array:
        """The numbers of those that a shape may touch: within a box round it, and a band along it.
        Its corners are projected columns of (x, y, z, w)."""
        if not (seen[3].min() > 0 and np.isfinite(seen).all()):
            return self._numbers.ravel()
        x, y = both = (seen[:2] / seen[3] + 1) * (self._size[:, None] / (2 * _SIDE))
        box = tuple(
            slice(max(int(low - _SLACK), 0), max(int(high + _SLACK + 1), 0))
            for low, high in zip(both.min(1).tolist(), both.max(1).tolist(), strict=True)
        )[::-1]
        tiles = self._numbers[box]
        if tiles.size <= _FEW:
            return tiles.ravel()
        places = x + 1j * y
        back = np.exp(-0.5j * np.angle(((places - places.mean()) ** 2).sum()))
        across, middles = (places * back).imag, (self._middles[box] * back).imag
        reach = math.sqrt(0.5) + _SLACK
        return tiles[(middles > across.min() - reach) & (middles < across.max() + reach)]

    def near(self, texels: Array) -> Array:
        """The choice of those whose pixels may blend in one of the flagged texels, of a texture
        that spans the picture. A texel counts for less than two texels from its middle."""
        counts = texels
        for side, tiles in zip(self._size[::-1], self._numbers.shape, strict=True):
            edges = np.arange(tiles + 1) * (_SIDE * len(counts) / side)
            first = np.clip(np.floor(edges[:-1] - 2), 0, len(counts)).astype(int)
            beyond = np.clip(np.ceil(edges[1:] + 2), 0, len(counts)).astype(int)
            totals = np.zeros((len(counts) + 1, counts.shape[1]), np.int32)
            np.cumsum(counts, 0, out=totals[1:])
            counts = (totals[beyond] - totals[first]).T
        return counts.ravel() > 0

    def box(self, numbers: Array, grid: int) -> list[int]:
        """The left, bottom, width and height of a box round them, with so many samples along a
        pixel's side."""
        places = np.array(np.divmod(numbers, self._numbers.shape[1]))[::-1]
        low, high = places.min(1) * _SIDE, np.minimum((places.max(1) + 1) * _SIDE, self._size)
        return (np.concatenate([low, high - low]) * grid).tolist()

    def area(self, chosen: Array) -> Any:
        """To draw: a rectangle for each run of them in a row."""
        flags = chosen.reshape(self._numbers.shape)
        rows, ends = np.nonzero(np.diff(flags, prepend=False, append=False))
        x = ends.reshape(-1, 2)[:, [0, 1, 1, 0, 1, 0]]
        y = rows[::2, None] + [0, 0, 1, 0, 1, 1]
        corners = np.stack([x, y], -1).reshape(-1, 2) * (2 * _SIDE / self._size) - 1
        return GPUBatch(type="TRIS", buf=vertex_buffer(place=corners))
