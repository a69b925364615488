"""Letters as triangles, from the typeface that comes with Blender. Text is saved as meshes, so a
.blend needs no font and looks the same in every version."""

from __future__ import annotations

import string
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import bpy
import numpy as np
from mathutils.geometry import delaunay_2d_cdt

from ...kinematics_core.figures.markers import mitres
from ...kinematics_core.figures.text import CAP_HEIGHT, advance
from ...kinematics_core.maths.arrays import Array
from ...kinematics_core.maths.plane import as_pairs, cross, unit

# In ems. A little more weight than the regular face has carries better across a hall.
_EMBOLDEN, _HALO = 0.009, 0.085
# In ems: corners closer than this are one, in Blender's single precision.
_SAME_CORNER = 1e-5


class Shape(NamedTuple):
    corners: Array
    triangles: Array


_NOTHING = Shape(np.zeros(0, complex), np.zeros((0, 3), np.int32))


class Glyph(NamedTuple):
    """In ems, from the start of the baseline."""

    body: Shape
    halo: Shape


@cache
def glyph(char: str) -> Glyph:
    # Blender's built-in font has old Latin letters, but falls back on Inter and Noto for the rest.
    font = "Inter.woff2" if ord(char) < 0x250 else ""
    contours = [contour * (CAP_HEIGHT / _capital_height(font)) for contour in _contours(char, font)]
    if not contours:
        return Glyph(_NOTHING, _NOTHING)
    across = np.concatenate(contours).real
    squeeze, middle = (
        min(1, 0.98 * advance(char) / np.ptp(across)),
        (across.max() + across.min()) / 2,
    )
    contours = [(c.real - middle) * squeeze + advance(char) / 2 + 1j * c.imag for c in contours]
    inward = np.sign(sum(cross(c, np.roll(c, -1)).sum() for c in contours))
    body = _filled([c - mitres(c, closed=True) * inward * _EMBOLDEN for c in contours])
    return Glyph(body, _halo(*body))


def prepare() -> float | None:
    """A timer that traces the common letters while Blender is idle, since each takes 10 ms."""
    known = glyph.cache_info().currsize
    for char in string.digits + string.ascii_letters + " =/.,:-°×²−ω":
        glyph(char)
        if glyph.cache_info().currsize > known:
            return 0.03
    return None


@cache
def _capital_height(font: str) -> float:
    letter = "H" if font else "\N{CYRILLIC CAPITAL LETTER EN}"
    return float(np.concatenate(_contours(letter, font)).imag.max())


def _contours(char: str, font_name: str) -> list[Array]:
    theirs = set(bpy.data.fonts)
    curve: Any = bpy.data.curves.new("glyph", "FONT")
    obj: Any = bpy.data.objects.new("glyph", curve)
    path = Path(bpy.utils.system_resource("DATAFILES", path="fonts"), font_name)  # type: ignore[attr-defined]
    try:
        if path.is_file():
            curve.font = bpy.data.fonts.load(str(path))
        curve.body, curve.resolution_u, curve.fill_mode = char, 3, "NONE"
        mesh = obj.to_mesh()
        if mesh is None or not len(mesh.edges):
            return []
        corners = np.array([complex(*vertex.co[:2]) for vertex in mesh.vertices])
        # Each contour's corners are numbered in a run, which one edge closes.
        ends = sorted(sorted(edge.vertices) for edge in mesh.edges)
        loops = [corners[first : last + 1] for first, last in ends if last - first > 1]
        return [loop[np.abs(loop - np.roll(loop, 1)) > _SAME_CORNER] for loop in loops]
    finally:
        bpy.data.objects.remove(obj)
        bpy.data.curves.remove(curve)
        for font in set(bpy.data.fonts) - theirs:
            bpy.data.fonts.remove(font)


def _filled(contours: list[Array]) -> Shape:
    """By the non-zero rule: the strokes of a variable font overlap, which Blender's own fill
    turns into holes and webs."""
    starts = np.concatenate(contours)
    ends = np.concatenate([np.roll(contour, -1) for contour in contours])
    edges = [(k, k + len(starts)) for k in range(len(starts))]
    places = as_pairs(np.concatenate([starts, ends])).tolist()
    places, _, faces, *_ = delaunay_2d_cdt(places, edges, [], 0, _SAME_CORNER, False)
    corners, triangles = (
        np.array([complex(place.x, place.y) for place in places]),
        np.array(faces, np.int32),
    )
    middles = corners[triangles].mean(1)[:, None]
    winding = np.angle((ends - middles) * (starts - middles).conj()).sum(1)
    return Shape(corners, triangles[np.abs(winding) > 3])


def _halo(corners: Array, triangles: Array) -> Shape:
    """A pointed stroke along each edge of the outline."""
    edges = np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))
    edges, uses = np.unique(edges, axis=0, return_counts=True)
    start, end = corners[edges[uses == 1]].T
    step = _HALO * unit(end - start)
    rings = np.stack(
        [
            start - step,
            start - 1j * step,
            end - 1j * step,
            end + step,
            end + 1j * step,
            start + 1j * step,
        ],
        1,
    )
    fan = np.array([[0, 1, 5], [1, 2, 4], [1, 4, 5], [2, 3, 4]])
    return Shape(rings.ravel(), (6 * np.arange(len(rings))[:, None, None] + fan).reshape(-1, 3))
