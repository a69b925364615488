"""What is seen on a grid of samples in each pixel, before any lighting."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import Any

import gpu
import numpy as np

from ....kinematics_core.maths.arrays import Array
from .palette import INK, Palette
from .programs import Programs
from .shot import Piece, Shot
from .surfaces import Rgb, to_srgb
from .targets import Size, Target, depth_texture
from .tiles import Tiles

FINEST_GRID = 4
# Beyond so many samples, at eight bytes each, a picture makes do with 2 by 2 in a pixel.
_MOST_SAMPLES = 80e6
# Where more than this share of the tiles has changed, it is quicker to start afresh.
_WORTH_KEEPING = 0.6


class Samples:
    def __init__(self, programs: Programs, tiles: Tiles, size: Size, count: int) -> None:
        affordable = max(int(math.sqrt(_MOST_SAMPLES / (size[0] * size[1]))), 2)
        possible = max(gpu.capabilities.max_texture_size_get() // max(size), 1)
        # The samples along a pixel's side.
        self.grid = min(math.ceil(math.sqrt(count)), FINEST_GRID, affordable, possible)
        fine = self.grid * size[0], self.grid * size[1]
        self.target = Target(fine, "RGBA8", depth_texture(fine))
        self._programs, self._tiles = programs, tiles
        # The numbers of the tiles of each thing that is drawn.
        self._drawn: dict[Any, Array] = {}

    def update(self, shot: Shot, pieces: list[Piece], palette: Palette, anew: bool) -> Array:
        """Returns the choice of tiles that have changed."""
        to_picture = shot.projection @ shot.view
        before, self._drawn, orders = self._drawn, {}, []
        for piece in pieces:
            matrix, entry = to_picture @ piece.matrix, palette.entry(piece.surface)
            key = piece.triangles, piece.slot, piece.surface, entry, matrix.tobytes()
            tiles = before.get(key)
            if tiles is None:
                tiles = self._tiles.touched(matrix @ piece.triangles.hull)
            self._drawn[key] = tiles
            orders.append((piece, matrix, entry, tiles))
        changed = self._tiles.choice(anew)
        for key in before.keys() ^ self._drawn.keys():
            changed[before[key] if key in before else self._drawn[key]] = True
        if anew := changed.mean() > _WORTH_KEEPING:
            changed[:] = True
        elif changed.any():
            with self.target.drawn_on():
                self._programs.run("nothing", {}, self._tiles.area(changed))
        # Of two at one depth the first stays, so to draw a piece over itself changes nothing.
        with self.target.drawn_on("LESS", (0, 0, 0, 0) if anew else ()):
            for piece, matrix, entry, tiles in orders:
                if not len(wanted := tiles[changed[tiles]]):
                    continue
                # A solid may be large, and changed in only a few places.
                if is_cut := entry != INK and len(wanted) < len(tiles):
                    gpu.state.scissor_set(*self._tiles.box(wanted, self.grid))
                    gpu.state.scissor_test_set(True)
                self._draw(piece, matrix, shot.view if entry != INK else None, entry)
                if is_cut:
                    gpu.state.scissor_set(0, 0, *self.target.size)
                    gpu.state.scissor_test_set(False)
        return changed

    def _draw(self, piece: Piece, matrix: Array, view: Array | None, entry: int) -> None:
        colour, opacity = piece.surface.colour, piece.surface.opacity
        # The whole part of the last number is the opacity, and the rest is half the alpha to write.
        paint = *_srgb(colour), round(255 * opacity) + entry / (2 * INK)
        self._programs.draw(
            "samples", piece, matrix, view, paint, SEE_THROUGH=int(opacity < 1), GRID=self.grid
        )


@lru_cache(maxsize=1024)
def _srgb(colour: Rgb) -> list[float]:
    return to_srgb(np.array(colour)).tolist()
