"""Drawing over the viewport. Places are complex, in the region's pixels, and colours are sRGB."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import blf
import numpy as np
from bpy_extras.view3d_utils import location_3d_to_region_2d
from mathutils import Vector

from ...kinematics_core.figures.box import Box
from ...kinematics_core.figures.text import Text
from ...kinematics_core.maths.arrays import Array

_OFF_SCREEN = (-1e4, -1e4)


def pixel_of(matrix: Any, region: Any, view: Any, place: complex, z: float = 0.0) -> complex:
    """Of a place of the mechanism whose root has this world matrix."""
    world = matrix @ Vector((place.real, place.imag, z))
    found: Any = location_3d_to_region_2d(region, view, world, default=_OFF_SCREEN)
    return complex(*found)


def _draw(name: str, kind: Any, places: Array, colour: Sequence[float], **uniforms: Any) -> None:
    # Neither can be imported where Blender has no window.
    import gpu
    from gpu_extras.batch import batch_for_shader

    shader = gpu.shader.from_builtin(name)
    shader.bind()
    for key, value in {"color": (*colour, 1.0)[:4], **uniforms}.items():
        shader.uniform_float(key, value)
    corners: Any = np.zeros((len(places), 3), np.float32)
    corners[:, 0], corners[:, 1] = places.real, places.imag
    gpu.state.blend_set("ALPHA")
    batch_for_shader(shader, kind, {"pos": corners}).draw(shader)
    gpu.state.blend_set("NONE")


def fill(corners: Array, colour: Sequence[float]) -> None:
    """An outline that is seen whole from its middle."""
    fan = np.stack([np.full(len(corners), corners.mean()), corners, np.roll(corners, -1)], 1)
    _draw("UNIFORM_COLOR", "TRIS", fan.ravel(), colour)


def fill_box(low: complex, high: complex, radius: float, colour: Sequence[float]) -> None:
    """With round corners."""
    centres = Box(low, high).trimmed(radius, radius, radius, radius).corners
    quarters = np.arange(2, 6)[:, None] + np.linspace(0, 1, 7)
    fill(np.ravel(centres[:, None] + radius * 1j**quarters), colour)


def stroke(line: Array, colour: Sequence[float], width: float, closed: bool = False) -> None:
    import gpu

    places, size = np.append(line, line[:1]) if closed else line, gpu.state.viewport_get()[2:]
    _draw(
        "POLYLINE_UNIFORM_COLOR", "LINE_STRIP", places, colour, viewportSize=size, lineWidth=width
    )


def write(text: str, at: complex, colour: Sequence[float]) -> None:
    """From the left end of its baseline, in the size that was last set."""
    blf.color(0, *(*colour, 1.0)[:4])
    blf.position(0, round(at.real), round(at.imag), 0)
    blf.draw(0, text)


def letter(words: Text, middle: complex, size: float, colour: Sequence[float]) -> None:
    """With its subscripts."""
    widths = []
    for run in words:
        blf.size(0, size * run.size)
        widths.append(blf.dimensions(0, run.text)[0])
    x = middle.real - sum(widths) / 2
    for run, width in zip(words, widths, strict=True):
        blf.size(0, size * run.size)
        write(run.text, complex(x, middle.imag + size * (run.rise - 0.35)), colour)
        x += width


def free_box(area: Any, beside_redo_panel: bool = False) -> Box:
    """The pixels of a viewport that its headers, toolbar and sidebar leave."""
    own = next(region for region in area.regions if region.type == "WINDOW")
    left, bottom, right, top = 0, 0, own.width, own.height
    sides = ("TOOLS", "UI", *["HUD"] * beside_redo_panel)
    for region in (each for each in area.regions if min(each.width, each.height) > 1):
        x, y = region.x - own.x, region.y - own.y
        if region.type in sides and x + region.width / 2 < own.width / 2:
            left = max(left, x + region.width)
        elif region.type in sides:
            right = min(right, x)
        elif region.type in ("HEADER", "TOOL_HEADER") and y < own.height / 2:
            bottom = max(bottom, y + region.height)
        elif region.type in ("HEADER", "TOOL_HEADER"):
            top = min(top, y)
    return Box(complex(left, bottom), complex(right, top))
