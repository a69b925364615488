"""Draws shots. It lives only as long as the graphics context that it was made in.

Meshes are drawn on a grid of samples in each pixel, with no lighting. Shadows and occlusion are
found apart, on coarser texels. Each pixel is then lit and averaged in one go.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

import gpu
import numpy as np
from gpu.types import Buffer, GPUBatch, GPUFrameBuffer, GPUTexture, GPUUniformBuf
from mathutils import Matrix

from ....kinematics_core.maths.arrays import Array
from ...scene import lighting
from . import setting
from .meshes import vertex_buffer
from .programs import mesh_program, picture_program
from .shot import Piece, Shot
from .surfaces import Surface, to_srgb

_FINEST_GRID = 4
# Beyond so many samples, at eight bytes each, a picture makes do with 2 by 2 in a pixel.
_MOST_SAMPLES = 80e6
# A sample's alpha tells lit surfaces apart by the values between those for nothing and for ink.
_INK = 255
# In place of a surface's tilt; see shaders/view.glsl.
_ON_FLOOR = 9.0


class _Target:
    """Textures to draw on."""

    def __init__(self, size: tuple[int, int], *formats: Any, has_depth: bool = False) -> None:
        self.textures = [GPUTexture(size, format=each) for each in formats]
        self.depth = GPUTexture(size, format="DEPTH_COMPONENT32F") if has_depth else None
        depth: Any = {"depth_slot": self.depth} if has_depth else {}
        self.buffer: Any = GPUFrameBuffer(color_slots=tuple(self.textures), **depth)
        self.size = size

    @contextmanager
    def drawn_on(self, cleared: Sequence[float] | None = None) -> Iterator[None]:
        with self.buffer.bind():
            gpu.state.viewport_set(0, 0, *self.size)
            gpu.state.depth_mask_set(bool(self.depth))
            gpu.state.depth_test_set("LESS_EQUAL" if self.depth else "NONE")
            if cleared:
                self.buffer.clear(color=cleared, **({"depth": 1.0} if self.depth else {}))
            yield


class Painter:
    def __init__(self, size: tuple[int, int], samples: int, transparent: bool) -> None:
        self._size, self._transparent = size, transparent
        self._grid = grid = _grid(size, samples)
        # The finest grid also has shadows and occlusion for each pixel, and not for each 2 by 2.
        self._is_fine = grid == _FINEST_GRID
        self._shadow_side = 2048 if self._is_fine else 1024 if size[1] > 720 else 768
        self._programs: dict[Any, Any] = {}
        self._targets: dict[str, _Target] = {}
        self._samples = _Target((grid * size[0], grid * size[1]), "RGBA8", has_depth=True)
        self._picture = _Target(size, "RGBA8")
        corners = np.array([[-1, -1], [3, -1], [-1, 3]])
        self._whole = GPUBatch(type="TRIS", buf=vertex_buffer(place=corners))

    def paint(self, shot: Shot) -> Array:
        """Rows of sRGB and alpha from the bottom up, in bytes. Colours are times their alpha."""
        gpu.state.blend_set("NONE")
        gpu.state.face_culling_set("NONE")
        pieces = [piece for piece in shot.pieces if piece.surface.opacity > 0]
        seen = [piece for piece in pieces if piece.is_seen]
        palette = _Palette([piece.surface for piece in seen if piece.surface.lit])
        solids = [piece for piece in pieces if piece.surface.lit and piece.surface.opacity > 0.5]
        casters = [piece for piece in solids if piece.casts_shadow]
        shadows = setting.shadow_map(shot, casters)
        numbers: Any = setting.packed(
            shot, self._size, self._transparent, shadows, self._shadow_side
        )
        self._setting = GPUUniformBuf(numbers)
        self._draw_samples(shot, seen, palette)
        samples = self._samples.textures[0]
        if not palette.surfaces:
            with self._picture.drawn_on():
                self._run(("inks",), {"samples": samples}, HAS_SOLIDS=0)
            return self._pixels()
        shadow_map = self._draw_shadow_map(shadows.matrix, casters)
        occlusion, shade = self._occlusion(shot, [p for p in solids if p.is_seen], shadow_map)
        with self._picture.drawn_on():
            self._run(("inks",), {"samples": samples, "floor_shade": shade}, HAS_SOLIDS=1)
            gpu.state.blend_set("ADDITIVE_PREMULT")
            textures = {"samples": samples, "depths": self._samples.depth, "occlusion": occlusion}
            lamps = min(len(shot.lamps), setting.LAMPS)
            self._run(("light", "solids"), textures | {"palette": palette.texture()}, LAMPS=lamps)
        return self._pixels()

    def _draw_samples(self, shot: Shot, pieces: list[Piece], palette: _Palette) -> None:
        with self._samples.drawn_on((0, 0, 0, 0)):
            for piece in pieces:
                surface = piece.surface
                kind = palette.entry(surface) if surface.lit else _INK
                # The whole part of the last number is the opacity, and the rest is half the kind.
                paint = *_srgb(surface.colour), round(255 * surface.opacity) + kind / 510
                constants = {"SEE_THROUGH": int(surface.opacity < 1), "GRID": self._grid}
                self._draw(piece, shot, "samples", surface.lit, paint, **constants)

    def _draw_shadow_map(self, matrix: Array, casters: list[Piece]) -> Any:
        target = self._target("shadows", (self._shadow_side,) * 2, "R32F", has_depth=True)
        program = self._program(mesh_program, "depth", False)
        with target.drawn_on((1, 1, 1, 1)):
            program.bind()
            for piece in casters:
                program.uniform_float("to_picture", Matrix((matrix @ piece.matrix).tolist()))
                piece.triangles.batch(piece.slot, False).draw(program)
        return target.textures[0]

    def _occlusion(self, shot: Shot, solids: list[Piece], shadow_map: Any) -> list[Any]:
        """The light that reaches the solids, and the shade on the floor."""
        width, height = (side if self._is_fine else (side + 1) // 2 for side in self._size)
        seen = self._target("solids", (width, height), "RGBA32F", has_depth=True)
        noisy = self._target("noisy", (width, height), "RGBA32F")
        blurred = self._target("blurred", (width, height), "RGBA32F", "RGBA8")
        with seen.drawn_on((0, 0, 1, 1)):
            for piece in solids:
                self._draw(piece, shot, "depth", True)
        with noisy.drawn_on((1, 1, 0, _ON_FLOOR)):
            self._run(
                ("occlusion",), {"solids": seen.textures[0], "shadow_map": shadow_map},
                TAPS=24 if self._is_fine else 8, SHADOW_SIDE=self._shadow_side, ON_FLOOR=_ON_FLOOR,
                FLOOR_FADE=lighting.FLOOR_FADE, FLOOR_GRAZING=lighting.FLOOR_GRAZING,
            )  # fmt: skip
        with blurred.drawn_on():
            textures = {"noisy": noisy.textures[0], "solids": seen.textures[0]}
            self._run(("blur",), textures, ("result", "floor_result"), ON_FLOOR=_ON_FLOOR)
        return blurred.textures

    def _draw(
        self, piece: Piece, shot: Shot, fragment: str, with_normals: bool,
        paint: Sequence[float] = (), **constants: object,
    ) -> None:  # fmt: skip
        program = self._program(mesh_program, fragment, with_normals, **constants)
        program.bind()
        to_view = shot.view @ piece.matrix
        program.uniform_float("to_picture", Matrix((shot.projection @ to_view).tolist()))
        if paint:
            program.uniform_float("paint", paint)
        if with_normals:
            # Unlike the inverse, the pseudo-inverse exists for an object that is scaled flat.
            normals = np.linalg.pinv(to_view[:3, :3]).T
            for axis, row in zip("xyz", normals / np.abs(normals).max(), strict=True):
                program.uniform_float(f"normal_{axis}", (*row, 0))
        piece.triangles.batch(piece.slot, with_normals).draw(program)

    def _run(
        self, sources: tuple[str, ...], textures: dict[str, Any],
        outputs: tuple[str, ...] = ("result",), **constants: object,
    ) -> None:  # fmt: skip
        program = self._program(
            picture_program, sources, tuple(textures), outputs, GRID=self._grid, **constants
        )
        program.bind()
        program.uniform_block("setting", self._setting)
        for name, texture in textures.items():
            program.uniform_sampler(name, texture)
        self._whole.draw(program)

    def _program(self, make: Any, *arguments: object, **constants: object) -> Any:
        if (key := (arguments, *constants.items())) not in self._programs:
            self._programs[key] = make(*arguments, **constants)
        return self._programs[key]

    def _target(
        self, name: str, size: tuple[int, int], *formats: str, has_depth: bool = False
    ) -> _Target:
        if name not in self._targets:
            self._targets[name] = _Target(size, *formats, has_depth=has_depth)
        return self._targets[name]

    def _pixels(self) -> Array:
        width, height = self._size
        flat: Any = Buffer("UBYTE", width * height * 4)
        with self._picture.drawn_on():
            self._picture.buffer.read_color(0, 0, width, height, 4, 0, "UBYTE", data=flat)
        return np.frombuffer(flat, np.uint8).reshape(height, width, 4).copy()


def _grid(size: tuple[int, int], samples: int) -> int:
    """The samples along a pixel's side."""
    affordable = max(int(math.sqrt(_MOST_SAMPLES / (size[0] * size[1]))), 2)
    possible = max(gpu.capabilities.max_texture_size_get() // max(size), 1)
    return min(math.ceil(math.sqrt(samples)), _FINEST_GRID, affordable, possible)


@lru_cache(maxsize=1024)
def _srgb(colour: tuple[float, ...]) -> list[float]:
    return to_srgb(np.array(colour)).tolist()


class _Palette:
    """Numbers a frame's lit surfaces from 1. Once it is full, a further one gets the nearest."""

    def __init__(self, surfaces: list[Surface]) -> None:
        self.surfaces = list(dict.fromkeys(surfaces))[: _INK - 1]
        self._rows = np.array([_row(surface) for surface in self.surfaces])

    def entry(self, surface: Surface) -> int:
        return 1 + int(np.abs(self._rows - _row(surface)).sum(1).argmin())

    def texture(self) -> Any:
        """Colour and roughness in its first row, and metallic in its second."""
        values: Any = np.zeros((2, _INK, 4), np.float32)
        values[0, 1 : len(self._rows) + 1] = self._rows[:, :4]
        values[1, 1 : len(self._rows) + 1] = self._rows[:, 4:]
        data = Buffer("FLOAT", values.size, values.ravel())
        return GPUTexture((_INK, 2), format="RGBA32F", data=data)


def _row(surface: Surface) -> tuple[float, ...]:
    return *surface.colour, surface.roughness, surface.metallic
