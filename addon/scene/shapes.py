"""The mesh of each kind of primitive. Overlays are modelled in sheet units.

An arrow, a dashed line or a circle is stretched by its object's scale. Its `rigid` attribute is
the part of each corner that must not stretch; see `nodes`.
"""

from __future__ import annotations

import itertools

import numpy as np

from ...kinematics_core.figures import markers, text
from ...kinematics_core.figures.depth import COAT
from ...kinematics_core.figures.numbers import MINUS
from ...kinematics_core.figures.polylines import DASH, DASH_PERIOD
from ...kinematics_core.figures.primitives import (
    Arrow,
    Circle,
    Curve,
    Fill,
    Label,
    Line,
    Marker,
    Number,
    Solid,
)
from ...kinematics_core.figures.theme import finish
from ...kinematics_core.maths import space
from ...kinematics_core.maths.arrays import Array
from . import machined
from .glyphs import glyph
from .mesh_data import MeshData, strips

# Longer than any frame's diagonal.
_DASHED_LENGTH = 300
# The corner of a clipping box that holds every frame.
_UNCLIPPED = 1e9 + 1e9j
# Beyond any number that is shown, and still a float in single precision.
_HUGE = 1e30


def solid(drawn: Solid) -> MeshData:
    data = MeshData()
    for shell in drawn.shells:
        data.add_smooth(shell.corners, shell.normals, shell.triangles, shell.ink)
    for coil in drawn.coils:
        machined.add_coil(data, coil)
    for prism in drawn.prisms:
        if finish(prism.ink) or prism.axes is not None:
            machined.add_prism(data, prism)
            continue
        if prism.is_thin and all(len(contour) == 4 for contour in prism.contours):
            # Hatching: strokes that need no triangulating.
            corners = np.array(prism.contours)[:, [3, 2, 0, 1]].ravel()
            data.add(corners, prism.front, strips(2, len(prism.contours)), prism.ink)
        else:
            data.polygon(prism.contours, prism.front, prism.ink)
        if not prism.is_thin:
            side = prism.side_ink
            data.underside(prism.back, side)
            for contour in prism.contours:
                data.band(contour, contour, (prism.front, prism.back), side, closed=True)
        for contour in prism.contours if prism.outline else ():
            inner = contour + markers.mitres(contour, closed=True) * prism.outline
            level = prism.front + 0.1 * prism.outline
            data.band(inner, contour, (level, level), "outline", closed=True)
    return data


def line(drawn: Line) -> MeshData:
    data, half = MeshData(), 0.5j * drawn.weight
    if not drawn.dashed:
        data.band(np.array([0, 1]) + half, np.array([0, 1]) - half, (0, 0), drawn.ink, closed=False)
        return data
    starts = np.arange(0, _DASHED_LENGTH, DASH_PERIOD)[:, None]
    rigid = (starts + np.array([half, DASH + half, -half, DASH - half])).ravel()
    data.add(np.zeros(len(rigid), complex), 0, strips(2, len(starts)), drawn.ink, rigid=rigid)
    return data


def arrow(drawn: Arrow) -> MeshData:
    data, (shares, rigid, least) = MeshData(), drawn.outline
    triangles = np.array([[0, 1, 5], [0, 5, 6], [1, 2, 3], [1, 3, 5], [5, 3, 4]])
    data.add(shares, 0, triangles, drawn.ink, rigid=rigid, least=least)
    return data


def _clip(drawn: Circle | Curve) -> dict[str, complex]:
    return {"low": drawn.clip.low, "high": drawn.clip.high} if drawn.clip else {}


def circle(drawn: Circle) -> MeshData:
    data, rim = MeshData(), drawn.rim
    rigid = np.concatenate([-rim, rim]) * drawn.weight / 2
    data.band(rim, rim, (0, 0), drawn.ink, closed=not drawn.arc, rigid=rigid, **_clip(drawn))
    return data


def curve(drawn: Curve, length_scale: float) -> MeshData:
    data = MeshData()
    # Lines of one length, such as dashes, are made all at once.
    for count, lines in itertools.groupby(sorted(drawn.lines, key=len), key=len):
        spines = np.array(list(lines)) / length_scale
        side = markers.mitres(spines) * (drawn.weight / 2)
        corners = np.concatenate([spines + side, spines - side], 1).ravel()
        share = (
            {"share": np.tile(np.linspace(0, 1, count), 2 * len(spines))}
            if np.ndim(drawn.drawn)
            else {}
        )
        data.add(corners, 0, strips(count, len(spines)), drawn.ink, **share, **_clip(drawn))
    return data


def curve_in_space(drawn: Curve, length_scale: float) -> MeshData:
    data = MeshData()
    for count, lines in itertools.groupby(sorted(drawn.lines, key=len), key=len):
        spines = space.lifted(np.array(list(lines))) / length_scale
        beyond = 2 * spines[:, [0, -1]] - spines[:, [1, -2]]
        share = np.tile(np.linspace(0, 1, count), 2 * len(spines))
        _strokes(
            data, drawn, np.concatenate([beyond[:, :1], spines, beyond[:, 1:]], 1), share=share
        )
    return data


def circle_in_space(drawn: Circle) -> MeshData:
    data, rim = MeshData(), drawn.rim
    before, after = (
        (rim[:1] ** 2 / rim[1], rim[-1:] ** 2 / rim[-2]) if drawn.arc else (rim[-1:], rim[:2])
    )
    _strokes(data, drawn, space.lifted(np.concatenate([before, rim, after]))[None])
    return data


def _strokes(data: MeshData, drawn: Curve | Circle, spines: Array, **more: Array) -> None:
    """Strips of no width, which `facing` opens out. spines[line, corner] has a further corner at
    each end, which only gives the direction there."""
    number, count = len(spines), spines.shape[1] - 2
    before, here, after = (
        np.tile(spines[:, k : k + count], (1, 2, 1)).reshape(-1, 3) for k in range(3)
    )
    side = np.tile(np.repeat([0.5, -0.5], count), number) * drawn.weight
    clip = _clip(drawn) or {"low": -_UNCLIPPED, "high": _UNCLIPPED}
    attributes = {"before": before, "after": after, "side": side, **clip, **more}
    data.add(space.in_plane(here), here[:, 2], strips(count, number), drawn.ink, **attributes)


def fill(drawn: Fill) -> MeshData:
    data = MeshData()
    data.polygon([drawn.corners], 0, drawn.ink)
    return data


def marker(drawn: Marker) -> MeshData:
    data = MeshData()
    for level, (contours, ink) in enumerate(markers.glyph(drawn.glyph)):
        data.polygon(contours, level * COAT, ink or drawn.ink)
    return data


def label(drawn: Label) -> MeshData:
    data = MeshData()
    origin = complex(-drawn.align * text.width(drawn.text), -text.CAP_HEIGHT / 2)
    for run, start, _ in text.placed(drawn.text):
        for char in run.text:
            body, halo = glyph(char)
            for shape, height, ink in ((body, COAT, drawn.ink), (halo, 0, drawn.halo)):
                if ink and len(shape.triangles):
                    corners = _slanted(shape.corners) if run.italic else shape.corners
                    corners = origin + complex(start, run.rise) + corners * run.size
                    data.add(corners * drawn.size, height, shape.triangles, ink)
            start += text.advance(char) * run.size
    return data


def _slanted(corners: Array) -> Array:
    return corners + text.SLANT * (corners.imag - text.CAP_HEIGHT / 3)


def number(drawn: Number) -> MeshData:
    """Every digit in every place. A glyph shows if its `digit` is the one of that `weight`, and
    the number, counted in its last place, is from `least` to below `most`. Minus is digit −1."""
    data, digits = MeshData(), drawn.digits
    right = -0.5j * text.CAP_HEIGHT
    units = 10.0**digits.decimals

    def put(
        char: str, end: complex, weight: float, digit: int, least: float, most: float = _HUGE
    ) -> None:
        body = glyph(char).body
        corners = (end - text.advance(char) + body.corners) * drawn.size
        data.add(
            corners,
            0,
            body.triangles,
            drawn.ink,
            weight=weight,
            digit=digit,
            least=least,
            most=most,
            units=units,
        )

    for place in range(digits.decimals + digits.whole):
        if place == digits.decimals and place:
            put(digits.point, right, _HUGE, 0, 0)
            right -= text.advance(digits.point)
        weight = 10.0**place
        least = weight if place > digits.decimals else 0
        for digit in range(10):
            put(str(digit), right, weight, digit, least)
        right -= text.DIGIT_WIDTH
        if digits.signed and place >= digits.decimals:
            put(MINUS, right, weight, -1, least, 10 * weight)
    return data
