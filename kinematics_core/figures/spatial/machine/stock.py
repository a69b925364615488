"""The shells that parts are made of, with softened edges."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ....maths import space
from ....maths.arrays import TURN, Array
from ....maths.plane import heading
from ....maths.plane import unit as unit_in_plane
from ...markers import mitres
from ...shells import Shell, bands, creased, revolved
from ...solids.parts import OWN
from .sizes import BEVEL
from .vectors import Line, across, cross, frame

ENAMEL = f"{OWN}.enamel"
# The longest step along a bar that twists, in radians.
_TWIST_STEP = 0.12


def rounded(corners: Array, radius: float | Array, steps: int = 3) -> Array:
    """A closed outline with each corner replaced by a curve that starts so far before it."""
    before, after = np.roll(corners, 1) - corners, np.roll(corners, -1) - corners
    reach = np.minimum(radius, 0.48 * np.minimum(np.abs(before), np.abs(after)))
    share = np.linspace(0, 1, steps + 1)
    curves = np.outer(reach * unit_in_plane(before), (1 - share) ** 2)
    curves += np.outer(reach * unit_in_plane(after), share**2)
    return (corners[:, None] + curves).ravel()


def oblong(half_width: float, half_height: float, radius: float, steps: int = 3) -> Array:
    corners = half_width * np.array([1, -1, -1, 1]) + 1j * half_height * np.array([1, 1, -1, -1])
    return rounded(corners, radius, steps)


def turned(line: Line, profile: Array, ink: str, bevel: float = BEVEL) -> Shell:
    """A body of revolution. Its counter-clockwise `profile` has corners r + i·station."""
    lowest = float(profile.imag.min())
    shell = _turned(tuple(np.round(profile - 1j * lowest, 6).tolist()), ink, bevel)
    return shell.placed(line.at(lowest), frame(line.axis))


@lru_cache(256)
def _turned(corners: tuple[complex, ...], ink: str, bevel: float) -> Shell:
    profile = np.array(corners)
    radius = profile.real.max()
    if bevel:
        profile = rounded(profile, bevel * (profile.real > 0))
    return revolved(profile, ink, 24 if radius < 1.05 else 32 if radius < 3 else 72)


def cylinder(
    line: Line, start: float, end: float, radius: float, ink: str, bore: float = 0.0
) -> Shell:
    low, high = sorted((start, end))
    profile = np.array([bore, radius, radius, bore]) + 1j * np.array([low, low, high, high])
    return turned(line, profile, ink, min(BEVEL, (radius - bore) / 4, (high - low) / 3))


def meridian(radius: float, start: float, end: float) -> Array:
    """Corners r + iz on a sphere, between two angles from the pole at −z."""
    angles = np.linspace(start, end, 2 + int(abs(end - start) / 0.2))
    return np.round(-1j * radius * heading(angles), 9)


def sphere(centre: Array, radius: float, ink: str, axis: Array | None = None) -> Shell:
    line = Line(centre, np.eye(3)[2] if axis is None else axis)
    return turned(line, meridian(radius, 0, math.pi), ink, 0.0)


def lofted(rings: Array, ink: str, is_hollow: bool = False) -> Shell:
    """Through convex rings of corners, each counter-clockwise about the way to the next. It is
    closed by flat ends, or if it `is_hollow` by going on to its first ring."""
    count, sides = rings.shape[:2]
    if is_hollow:
        return creased(rings.reshape(-1, 3), bands(count + 1, sides) % (count * sides), ink)
    fan = np.stack([np.zeros(sides - 2, int), np.arange(1, sides - 1), np.arange(2, sides)], 1)
    triangles = np.vstack([fan[:, ::-1], bands(count, sides), fan + (count - 1) * sides])
    return creased(rings.reshape(-1, 3), triangles, ink)


def slab(
    origin: Array,
    axes: Array,
    outline: Array,
    span: tuple[float, float],
    ink: str,
    bevel: float = BEVEL,
    hole: Array | None = None,
) -> Shell:
    """A convex outline in the x and y of some axes, over a span of their z. A `hole` has as many
    corners."""
    low, high = sorted(span)
    inwards = mitres(outline, closed=True)
    inwards *= np.sign(((outline.mean() - outline) * inwards.conj()).real.sum())
    turn = np.linspace(0, TURN / 4, 4 if bevel else 1)
    edge = list(zip(bevel * (1 - np.sin(turn)), bevel * (1 - np.cos(turn)), strict=True))
    rings = [space.lifted(outline + inset * inwards, low + rise) for inset, rise in edge]
    rings += [space.lifted(outline + inset * inwards, high - rise) for inset, rise in edge[::-1]]
    if hole is not None:
        rings += [space.lifted(hole, high), space.lifted(hole, low)]
    return lofted(np.array(rings), ink, hole is not None).placed(origin, axes)


def fluted(
    origin: Array, axes: Array, outline: Array, span: tuple[float, float], ink: str
) -> Shell:
    """As a `slab`, of an outline that need only be seen whole from its origin."""
    low, high = span
    levels = (0.1, low), (1, low), (1, high), (0.1, high)
    rings = [space.lifted(share * outline, z) for share, z in levels]
    return lofted(np.array(rings), ink, is_hollow=True).placed(origin, axes)


def hexagon(line: Line, start: float, end: float, radius: float, ink: str) -> Shell:
    outline = radius * heading(np.arange(6) * TURN / 6)
    return slab(line.origin, frame(line.axis), outline, (start, end), ink, 0.0)


def swept(
    path: Array,
    section: Array,
    ink: str,
    faces: tuple[Array | None, Array | None] = (None, None),
    spread: tuple[float, float] = (1.0, 1.0),
) -> Shell:
    """A bar along a path. The y of its `section` is along the `faces` at the ends that have one,
    and it twists evenly between them. Its width at the ends is so many times the section's."""
    first, last = faces
    if first is None and last is not None:
        return swept(path[::-1], section, ink, (last, None), spread[::-1])
    tangents, normals = _carried(path, first)
    twist = 0.0
    if last is not None:
        twist = math.atan2(cross(normals[-1], last) @ tangents[-1], normals[-1] @ last)
        twist = (twist + TURN / 4) % (TURN / 2) - TURN / 4
    run = np.append(0, space.length(np.diff(path, axis=0)).cumsum())
    if abs(twist) > _TWIST_STEP:
        longest = run[-1] * _TWIST_STEP / abs(twist) / 2
        counts = np.ceil(np.diff(run) / longest).astype(int)
        parts = zip(run[:-1], run[1:], counts, strict=True)
        finer = np.append(np.concatenate([np.linspace(*p, endpoint=False) for p in parts]), run[-1])
        path, run = np.stack([np.interp(finer, run, part) for part in path.T], 1), finer
        tangents, normals = _carried(path, first)
    share = run / run[-1]
    wide = np.outer(spread[0] + (spread[1] - spread[0]) * share, section.real) + 1j * section.imag
    wide = wide * heading(twist * share**2 * (3 - 2 * share))[:, None]
    sides = np.cross(normals, tangents)
    rings = wide.real[..., None] * sides[:, None] + wide.imag[..., None] * normals[:, None]
    return lofted(path[:, None] + rings, ink)


def _carried(path: Array, face: Array | None) -> tuple[Array, Array]:
    """A path's tangents, and a normal that is carried along it without twist. A long straight
    keeps its own direction up to the bend."""
    steps = np.diff(path, axis=0)
    tangents = space.unit(np.vstack([steps[0], steps[:-1] + steps[1:], steps[-1]]))
    normals = [across(tangents[0]) if face is None else across(tangents[0], face)]
    for tangent in tangents[1:]:
        normals.append(across(tangent, normals[-1]))
    return tangents, np.array(normals)
