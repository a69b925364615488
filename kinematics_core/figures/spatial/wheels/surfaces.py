"""Ways to close a surface that the wheels have in common. Their axis is z, and a contour's corners
are r + iz."""

from __future__ import annotations

import math

import numpy as np

from ....maths import space
from ....maths.arrays import TURN, Array
from ....maths.plane import cross, heading, unit
from ...shells import SHARP, Shell, bands, creased
from ...solids.parts import OWN

ENAMEL = f"{OWN}.enamel"
# Round a wheel's rim, which is seen larger than a shaft.
ROUND = 72


def about_z(contour: Array, angles: Array) -> Array:
    return space.lifted(contour.real * heading(angles), contour.imag)


def outwards(corners: Array, triangles: Array, ink: str) -> Shell:
    """The shell of a welded surface whose triangles are all wound one way, but perhaps inwards."""
    a, b, c = np.moveaxis((corners - corners.mean(0))[triangles], 1, 0)
    is_inside_out = (np.cross(a, b) * c).sum() < 0
    return creased(corners, triangles[:, ::-1] if is_inside_out else triangles, ink)


def lofted(sections: Array, ink: str) -> Shell:
    """Through convex sections, as [section, corner, xyz]."""
    count, sides = sections.shape[:2]
    fan = np.stack([np.zeros(sides - 2, int), np.arange(1, sides - 1), np.arange(2, sides)], 1)
    triangles = np.concatenate([fan[:, ::-1], bands(count, sides), fan + (count - 1) * sides])
    return outwards(sections.reshape(-1, 3), triangles, ink)


def stripe(contour: Array, bearing: float, width: float, ink: str) -> Shell:
    """The slice of a convex contour's body of revolution that spans an angle about a bearing."""
    angles = bearing + width * np.linspace(-0.5, 0.5, math.ceil(width / TURN * ROUND) + 1)
    return lofted(about_z(contour, angles[:, None]), ink)


def counter_clockwise(contour: Array) -> Array:
    return contour if cross(contour, np.roll(contour, -1)).sum() > 0 else contour[::-1]


def softened(contour: Array, chamfer: float, closed: bool = True) -> Array:
    """With its sharp corners cut off, but for any on the axis and the ends of an open one."""
    contour = contour[contour != np.roll(contour, 1)]
    before, after = np.roll(contour, 1) - contour, np.roll(contour, -1) - contour
    is_cut = (np.abs(np.angle(-after * before.conj())) > SHARP) & (contour.real > 0)
    is_cut[[0, -1]] &= closed
    cut = is_cut * np.minimum(chamfer, 0.3 * np.minimum(np.abs(before), np.abs(after)))
    both = np.stack([contour + cut * unit(before), contour + cut * unit(after)], 1)
    return both[np.stack([np.ones(len(cut), bool), is_cut], 1)]


def rectangle(inner: float, outer: float, low: float, high: float) -> Array:
    return np.array([inner, outer, outer, inner]) + 1j * np.array([low, low, high, high])
