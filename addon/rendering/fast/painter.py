"""Draws shots. It lives only as long as the graphics context that it was made in."""

from __future__ import annotations

from typing import Any

import gpu

from ....kinematics_core.maths.arrays import Array
from . import setting
from .palette import Palette
from .programs import Programs
from .samples import FINEST_GRID, Samples
from .shadows import Shadows, map_side
from .shot import Shot
from .targets import Size, Target, Watched, depth_texture
from .tiles import Tiles

# What is less opaque casts no shadow.
_SOLID = 0.5


class Painter:
    """A picture depends only on its shot, although earlier ones may make it quicker."""

    def __init__(self, size: Size, samples: int, transparent: bool) -> None:
        self._size, self._transparent = size, transparent
        self._programs = Programs()
        self._tiles = Tiles(size)
        self._samples = Samples(self._programs, self._tiles, size, samples)
        self._is_fine = samples >= FINEST_GRID**2
        self._shadows: Shadows | None = None
        # The depths mark the pixels that have something lit in them.
        marks = depth_texture(size)
        self._inks, self._picture = (Target(size, "RGBA8", marks) for _ in range(2))
        # What the last picture was drawn with.
        self._ground: object = None
        self._numbers, self._watched = b"", (Watched(), Watched())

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
        numbers = setting.packed(shot, self._size, self._transparent, shadow_map, side)
        programs.use_setting(numbers)
        before, self._ground = self._ground, (shot.paper, bool(palette))
        changed = samples.update(shot, seen, palette, anew=before != self._ground)
        if changed.any():
            with self._inks.drawn_on():
                found, area = {"samples": samples.target.texture}, self._tiles.area(changed)
                programs.run("inks" if palette else "flat", found, area, GRID=samples.grid)
        if not palette:
            return self._inks.read()
        self._shadows = self._shadows or Shadows(programs, self._size, self._is_fine)
        shade = self._shadows.cast(shot, [p for p in solids if p.is_seen], casters, shadow_map)
        for watched, target in zip(self._watched, shade, strict=True):
            changed |= self._tiles.near(watched.changes(target))
        changed |= numbers != self._numbers
        self._numbers = numbers
        if changed.any():
            self._light(self._tiles.area(changed), palette, len(shot.lamps), *shade)
        return self._picture.read()

    def _light(
        self, area: Any, palette: Palette, lamps: int, solids: Target, floor: Target
    ) -> None:
        programs, samples = self._programs, self._samples
        textures = {"samples": samples.target.texture, "depths": samples.target.depth}
        textures |= {"occlusion": solids.texture, "palette": palette.texture()}
        with self._picture.drawn_on("GREATER"):
            gpu.state.depth_test_set("NONE")
            programs.run("paper", {"inks": self._inks.texture, "floor_light": floor.texture}, area)
            gpu.state.depth_test_set("GREATER")
            gpu.state.blend_set("ADDITIVE_PREMULT")
            lamps = min(lamps, setting.LAMPS)
            programs.run("view+light+solids", textures, area, GRID=samples.grid, LAMPS=lamps)
