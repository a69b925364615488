"""The shaders, whose sources are in the folder beside this file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import gpu
import numpy as np
from gpu.types import GPUBatch, GPUShaderCreateInfo, GPUStageInterfaceInfo, GPUUniformBuf
from mathutils import Matrix

from ....kinematics_core.maths.arrays import Array
from ... import compat
from .meshes import vertex_buffer
from .shot import Piece


class Programs:
    """Each is compiled when it is first run. Constants become the source's macros."""

    def __init__(self) -> None:
        self._compiled: dict[Any, Any] = {}
        self._setting: Any = None
        corners = np.array([[-1, -1], [3, -1], [-1, 3]])
        self._whole = GPUBatch(type="TRIS", buf=vertex_buffer(place=corners))

    def use_setting(self, packed: Any) -> None:
        self._setting = GPUUniformBuf(packed)

    def draw(
        self, fragment: str, piece: Piece, to_picture: Array, view: Array | None = None,
        paint: Sequence[float] = (), **constants: object,
    ) -> None:  # fmt: skip
        """With the camera's `view`, the shader has normals in its space."""
        program = self._bound(_for_meshes, fragment, view is not None, **constants)
        program.uniform_float("to_picture", Matrix(to_picture.tolist()))
        if paint:
            program.uniform_float("paint", paint)
        if view is not None:
            turn = (view @ piece.matrix)[:3, :3]
            back: Any = Matrix((turn / np.abs(turn).max()).tolist()).inverted_safe()
            for axis, row in zip("xyz", back.col, strict=True):
                program.uniform_float(f"normal_{axis}", (*row, 0))
        if piece.is_closed:
            # A projection mirrors, and so may the object's own scale.
            gpu.state.face_culling_set("BACK" if np.linalg.det(to_picture) < 0 else "FRONT")
        piece.triangles.batch(piece.slot, view is not None).draw(program)
        gpu.state.face_culling_set("NONE")

    def run(
        self, sources: str, textures: Mapping[str, Any], area: Any = None, **constants: object
    ) -> None:
        """Once for each pixel of an `area`, or else of the whole target. `sources` are names
        joined by +."""
        program = self._bound(_for_pixels, sources, tuple(textures), **constants)
        if _knows_setting(sources):
            program.uniform_block("setting", self._setting)
        for name, texture in textures.items():
            program.uniform_sampler(name, texture)
        (area or self._whole).draw(program)

    def _bound(self, describe: Any, *arguments: object, **constants: object) -> Any:
        if (key := (arguments, *constants.items())) not in self._compiled:
            info: Any = GPUShaderCreateInfo()
            for name, value in constants.items():
                info.define(name, str(value))
            info.fragment_out(0, "VEC4", "result")
            describe(info, *arguments)
            self._compiled[key] = gpu.shader.create_from_info(info)
        self._compiled[key].bind()
        return self._compiled[key]


def _source(names: str) -> str:
    folder = Path(__file__).with_name("shaders")
    return "\n".join((folder / f"{name}.glsl").read_text("utf-8") for name in names.split("+"))


@cache
def _knows_setting(sources: str) -> bool:
    return "setting." in _source(sources)


def _for_meshes(info: Any, fragment: str, with_normals: bool) -> None:
    """The push constants keep within the 128 bytes that every graphics card has."""
    info.define("WITH_NORMALS", str(int(with_normals)))
    info.vertex_in(0, "VEC3", "place")
    info.push_constant("MAT4", "to_picture")
    info.push_constant("VEC4", "paint")
    if with_normals:
        info.vertex_in(1, "VEC3", "normal")
        for axis in "xyz":
            info.push_constant("VEC4", f"normal_{axis}")
        between: Any = GPUStageInterfaceInfo("between")
        between.smooth("VEC3", "facing")
        info.vertex_out(between)
    info.vertex_source(_source("mesh"))
    info.fragment_source(_source(fragment))


def _for_pixels(info: Any, sources: str, textures: Sequence[str]) -> None:
    info.vertex_in(0, "VEC2", "place")
    if _knows_setting(sources):
        info.typedef_source(_source("setting"))
        info.uniform_buf(0, "Setting", "setting")
    for slot, name in enumerate(textures):
        info.sampler(slot, "FLOAT_2D", name)
    code = _source(sources)
    if "gl_FragDepth" in code:
        compat.let_write_depth(info)
    info.vertex_source(_source("picture"))
    info.fragment_source(code)
