"""What is seen on a grid of samples in each pixel, before any lighting.

Without a graphics card, each pass over the picture is dear. So the samples are kept from frame to
frame, and only the tiles in which something has changed are drawn again.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

import gpu
import numpy as np
from gpu.types import GPUBatch

from ....kinematics_core.maths.arrays import Array
from .meshes import vertex_buffer
from .palette import INK, Palette
from .programs import Programs
from .shot import Piece, Shot
from .surfaces import Rgb, to_srgb
from .targets import Size, Target, depth_texture

FINEST_GRID = 4
# Beyond so many samples, at eight bytes each, a picture makes do with 2 by 2 in a pixel.
_MOST_SAMPLES = 80e6
# In pixels.
_TILE = 16
# Where more than this share of the tiles has changed, it is quicker to start afresh.
_WORTH_KEEPING = 0.6
# In tiles: a pixel, for the graphics card's rounding.
_SLACK = 1 / _TILE
_FEW_TILES = 16


class Samples:
    def __init__(self, programs: Programs, size: Size, count: int) -> None:
        affordable = max(int(math.sqrt(_MOST_SAMPLES / (size[0] * size[1]))), 2)
        possible = max(gpu.capabilities.max_texture_size_get() // max(size), 1)
        # The samples along a pixel's side.
        self.grid = min(math.ceil(math.sqrt(count)), FINEST_GRID, affordable, possible)
        fine = self.grid * size[0], self.grid * size[1]
        self.target = Target(fine, "RGBA8", depth_texture(fine))
        self._programs, self._size = programs, np.array(size)
        rows, columns = np.indices(-(-self._size[::-1] // _TILE))
        self._middles = columns + 0.5 + 1j * (rows + 0.5)
        self._numbers = np.arange(rows.size).reshape(rows.shape)
        # The numbers of the tiles of each thing that is drawn.
        self._drawn: dict[Any, Array] = {}

    def update(self, shot: Shot, pieces: list[Piece], palette: Palette, anew: bool) -> Any:
        """Returns the area that has changed, or None."""
        to_picture = shot.projection @ shot.view
        before, self._drawn, orders = self._drawn, {}, []
        for piece in pieces:
            matrix, entry = to_picture @ piece.matrix, palette.entry(piece.surface)
            key = piece.triangles, piece.slot, piece.surface, entry, matrix.tobytes()
            self._drawn[key] = before[key] if key in before else self._tiles(piece, matrix)
            orders.append((piece, matrix, entry, self._drawn[key]))
        changed = np.full(self._numbers.size, anew)
        for key in before.keys() ^ self._drawn.keys():
            changed[before[key] if key in before else self._drawn[key]] = True
        if not changed.any():
            return None
        if anew := changed.mean() > _WORTH_KEEPING:
            area, changed[:] = self._programs.whole, True
        else:
            with self.target.drawn_on():
                self._programs.run("nothing", {}, area := self._area(changed))
        # Of two at one depth the first stays, so to draw a piece over itself changes nothing.
        with self.target.drawn_on("LESS", (0, 0, 0, 0) if anew else ()):
            for piece, matrix, entry, tiles in orders:
                if changed[tiles].any():
                    self._draw(piece, matrix, shot.view if entry != INK else None, entry)
        return area

    def _draw(self, piece: Piece, matrix: Array, view: Array | None, entry: int) -> None:
        colour, opacity = piece.surface.colour, piece.surface.opacity
        # The whole part of the last number is the opacity, and the rest is half the alpha to write.
        paint = *_srgb(colour), round(255 * opacity) + entry / (2 * INK)
        self._programs.draw(
            "samples", piece, matrix, view, paint, SEE_THROUGH=int(opacity < 1), GRID=self.grid
        )

    def _tiles(self, piece: Piece, matrix: Array) -> Array:
        """Those that it may touch: within a box round it, and a band along it."""
        seen = matrix @ piece.triangles.hull
        if not (seen[3].min() > 0 and np.isfinite(seen).all()):
            return np.arange(self._middles.size)
        x, y = (seen[:2] / seen[3] + 1) * (self._size[:, None] / (2 * _TILE))
        rows, columns = (
            slice(max(int(v.min() - _SLACK), 0), max(int(v.max() + _SLACK + 1), 0)) for v in (y, x)
        )
        tiles = self._numbers[rows, columns]
        if tiles.size <= _FEW_TILES:
            return tiles.ravel()
        places = x + 1j * y
        back = np.exp(-0.5j * np.angle(((places - places.mean()) ** 2).sum()))
        across, middles = (places * back).imag, (self._middles[rows, columns] * back).imag
        reach = math.sqrt(0.5) + _SLACK
        return tiles[(middles > across.min() - reach) & (middles < across.max() + reach)]

    def _area(self, tiles: Array) -> Any:
        """A rectangle for each run of tiles in a row."""
        tiles = tiles.reshape(self._numbers.shape)
        rows, ends = np.nonzero(np.diff(tiles, prepend=False, append=False))
        x = ends.reshape(-1, 2)[:, [0, 1, 1, 0, 1, 0]]
        y = rows[::2, None] + [0, 0, 1, 0, 1, 1]
        corners = np.stack([x, y], -1).reshape(-1, 2) * (2 * _TILE / self._size) - 1
        return GPUBatch(type="TRIS", buf=vertex_buffer(place=corners))


@lru_cache(maxsize=1024)
def _srgb(colour: Rgb) -> list[float]:
    return to_srgb(np.array(colour)).tolist()
