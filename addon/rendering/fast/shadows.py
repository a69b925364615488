"""Soft shadows and occlusion. They vary slowly, so they are found on texels coarser than pixels."""

from __future__ import annotations

import math

from ...scene import floor
from .programs import Programs
from .setting import ShadowMap
from .shot import Piece, Shot
from .targets import Size, Target, depth_texture

# The pixels along the side of a texel: for solids, and for the floor. In a picture of more
# pixels than these, texels grow with it, since shadows gain nothing from more of them.
_SOLID_TEXEL, _FLOOR_TEXEL = 2, 4
_USUAL_PIXELS = 1920 * 1080


def map_side(size: Size, is_fine: bool) -> int:
    return 2048 if is_fine else 1024 if size[1] > 720 else 768


class Shadows:
    """If it `is_fine`, its texels are half as wide, and look in more directions."""

    def __init__(self, programs: Programs, size: Size, is_fine: bool) -> None:
        fineness = (1 + is_fine) * min(1, math.sqrt(_USUAL_PIXELS / math.prod(size)))

        def texels(side: int) -> Size:
            width, height = (math.ceil(each * fineness / side) for each in size)
            return width, height

        self._programs, self._taps = programs, 24 if is_fine else 8
        square = (map_side(size, is_fine),) * 2
        self._map = Target(square, "R8", depth_texture(square))
        depth = depth_texture(texels(_SOLID_TEXEL))
        self._solids, self._noisy, self._blurred = (
            Target(texels(_SOLID_TEXEL), "RGBA32F", depth) for _ in range(3)
        )
        self._noisy_floor, self._floor = (Target(texels(_FLOOR_TEXEL), "RGBA8") for _ in range(2))

    def cast(
        self, shot: Shot, solids: list[Piece], casters: list[Piece], shadow_map: ShadowMap
    ) -> tuple[Target, Target]:
        """The light that reaches the solids, and what is left of the paper's."""
        programs, to_picture = self._programs, shot.projection @ shot.view
        with self._map.drawn_on("LESS", (1, 1, 1, 1)):
            for piece in casters:
                programs.draw("depth", piece, shadow_map.matrix @ piece.matrix)
        with self._solids.drawn_on("LESS", (0, 0, 1, 1)):
            for piece in solids:
                programs.draw("depth", piece, to_picture @ piece.matrix, shot.view)
        seen = {"solids": self._solids.texture}
        depths, side = seen | {"shadow_map": self._map.depth}, self._map.size[0]
        with self._noisy.drawn_on("GREATER", (1, 1, 0, 0)):
            programs.run("view+reaching+on_solids", depths, TAPS=self._taps, SHADOW_SIDE=side)
        with self._blurred.drawn_on("GREATER", (1, 1, 0, 0)):
            programs.run("view+blur_solids", seen | {"noisy": self._noisy.texture})
        if shot.floor is None:
            with self._floor.drawn_on(cleared=(1, 1, 1, 1)):
                return self._blurred, self._floor
        with self._noisy_floor.drawn_on():
            programs.run(
                "view+reaching+on_floor", depths, TAPS=self._taps, SHADOW_SIDE=side,
                WIDTH=self._floor.size[0], HEIGHT=self._floor.size[1],
                FADE=floor.FADE, GRAZING=floor.GRAZING,
            )  # fmt: skip
        with self._floor.drawn_on():
            programs.run("blur_floor", {"noisy": self._noisy_floor.texture}, AGAIN=0)
        with self._noisy_floor.drawn_on():
            programs.run("blur_floor", {"noisy": self._floor.texture}, AGAIN=1)
        return self._blurred, self._noisy_floor
