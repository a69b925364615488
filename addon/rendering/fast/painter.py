"""Draws shots. It lives only as long as the graphics context that it was made in."""

from __future__ import annotations

from typing import Any

import gpu
import numpy as np
from gpu.types import Buffer

from ....kinematics_core.maths.arrays import Array
from . import setting
from .palette import Palette
from .programs import Programs
from .samples import FINEST_GRID, Samples
from .shadows import Shadows, map_side
from .shot import Shot
from .targets import Size, Target, depth_texture

# What is less opaque casts no shadow.
_SOLID = 0.5


class Painter:
    """A picture depends only on its shot, although earlier ones may make it quicker."""

    def __init__(self, size: Size, samples: int, transparent: bool) -> None:
        self._size, self._transparent = size, transparent
        self._programs = Programs()
        self._samples = Samples(self._programs, size, samples)
        self._is_fine = samples >= FINEST_GRID**2
        self._shadows: Shadows | None = None
        # The depths mark the pixels that have something lit in them.
        marks = depth_texture(size)
        self._inks, self._picture = (Target(size, "RGBA8", marks) for _ in range(2))
        self._ground: object = None

    def paint(self, shot: Shot) -> Array:
        """Rows of sRGB and alpha from the bottom up, in bytes. Colours are times their alpha."""
        gpu.state.blend_set("NONE")
        gpu.state.face_culling_set("NONE")
        pieces = [piece for piece in shot.pieces if piece.surface.opacity > 0]
        seen = [piece for piece in pieces if piece.is_seen]
        solids = [piece for piece in pieces if piece.surface.lit and piece.surface.opacity > _SOLID]
        casters = [piece for piece in solids if piece.casts_shadow]
        palette, shadow_map = Palette(p.surface for p in seen), setting.shadow_map(shot, casters)
        programs, samples, side = self._programs, self._samples, map_side(self._size, self._is_fine)
        programs.use_setting(setting.packed(shot, self._size, self._transparent, shadow_map, side))
        before, self._ground = self._ground, (shot.paper, bool(palette))
        found = {"samples": samples.target.texture}
        if changed := samples.update(shot, seen, palette, anew=before != self._ground):
            with self._inks.drawn_on():
                programs.run("inks" if palette else "flat", found, changed, GRID=samples.grid)
        if not palette:
            return _pixels(self._inks)
        self._shadows = self._shadows or Shadows(programs, self._size, self._is_fine)
        solids = [piece for piece in solids if piece.is_seen]
        occlusion, floor = self._shadows.cast(shot, solids, casters, shadow_map)
        found |= {"depths": samples.target.depth, "occlusion": occlusion}
        found["palette"], lamps = palette.texture(), min(len(shot.lamps), setting.LAMPS)
        with self._picture.drawn_on("GREATER"):
            gpu.state.depth_test_set("NONE")
            programs.run("paper", {"inks": self._inks.texture, "floor_light": floor})
            gpu.state.depth_test_set("GREATER")
            gpu.state.blend_set("ADDITIVE_PREMULT")
            programs.run("view+light+solids", found, GRID=samples.grid, LAMPS=lamps)
        return _pixels(self._picture)


def _pixels(target: Target) -> Array:
    width, height = target.size
    flat: Any = Buffer("UBYTE", width * height * 4)
    with target.buffer.bind():
        target.buffer.read_color(0, 0, width, height, 4, 0, "UBYTE", data=flat)
    return np.frombuffer(flat, np.uint8).reshape(height, width, 4)
