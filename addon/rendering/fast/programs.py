"""The shaders, whose sources are in the folder beside this file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import gpu
from gpu.types import GPUShaderCreateInfo, GPUStageInterfaceInfo


def _source(*names: str) -> str:
    folder = Path(__file__).with_name("shaders")
    return "\n".join((folder / f"{name}.glsl").read_text("utf-8") for name in names)


def _defined(info: Any, constants: Mapping[str, object]) -> None:
    for name, value in constants.items():
        info.define(name, str(value))


def mesh_program(fragment: str, with_normals: bool, **constants: object) -> Any:
    """Its push constants keep within the 128 bytes that every graphics card has."""
    info: Any = GPUShaderCreateInfo()
    _defined(info, {"WITH_NORMALS": int(with_normals), **constants})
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
    info.fragment_out(0, "VEC4", "result")
    info.vertex_source(_source("mesh"))
    info.fragment_source(_source(fragment))
    return gpu.shader.create_from_info(info)


def picture_program(
    sources: Sequence[str], textures: Sequence[str], outputs: Sequence[str] = ("result",),
    **constants: object,
) -> Any:  # fmt: skip
    """One that runs once for each pixel, and knows the shot's `Setting`."""
    info: Any = GPUShaderCreateInfo()
    _defined(info, constants)
    info.typedef_source(_source("setting"))
    info.uniform_buf(0, "Setting", "setting")
    info.vertex_in(0, "VEC2", "place")
    for slot, name in enumerate(textures):
        info.sampler(slot, "FLOAT_2D", name)
    for slot, name in enumerate(outputs):
        info.fragment_out(slot, "VEC4", name)
    info.vertex_source(_source("picture"))
    info.fragment_source(_source("view", *sources))
    return gpu.shader.create_from_info(info)
