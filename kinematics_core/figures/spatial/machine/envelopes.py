"""The room that a part takes, as a few drums.

A *drum* is a row: centre (3), unit axis (3), half-length, inner and outer radius, and a margin all
round. With no radii it is a capsule. A *bead* is a sphere in a drum: centre (3) and radius. Two
parts are compared by the distances of one's beads from the other's drums.
"""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ....maths import space
from ....maths.arrays import TURN, Array
from ....maths.plane import heading
from ...outlines import edges_of
from .vectors import UP, Line, frame

# The greatest distance between beads, and the radius of those that fill a sharp-edged drum.
_SPACING, _BEAD = 0.9, 0.4
# The thickness of the slices of a profile, of which those that differ so little are one.
_SLICE, _ALIKE = 0.3, 0.25
# The side of a cell of beads.
_CLUSTER = 6.0


def drum(line: Line, start: float, end: float, radius: float, bore: float = 0.0) -> Array:
    middle, half = line.at((start + end) / 2), abs(end - start) / 2
    return np.array([[*middle, *line.axis, half, bore, radius, 0.0]])


def globe(centre: Array, radius: float) -> Array:
    return np.array([[*centre, *UP, 0.0, 0.0, 0.0, radius]])


def capsules(starts: Array, ends: Array, radius: float) -> Array:
    steps = np.atleast_2d(ends - starts)
    lengths = space.length(steps)
    rows = np.zeros((len(steps), 10))
    rows[:, :3], rows[:, 6], rows[:, 9] = (starts + ends) / 2, lengths / 2, radius
    rows[:, 3:6] = np.where(lengths[:, None] > 0, steps / np.maximum(lengths, 1e-12)[:, None], UP)
    return rows


def sheet(origin: Array, axes: Array, outline: Array, half: float) -> Array:
    """A convex plate in the x and y of some axes, as capsules side by side."""
    low, high = outline.imag.min() + half / 2, outline.imag.max() - half / 2
    levels = np.linspace(low, high, 2 + int((high - low) / 1.2))
    left, right = _crossings(outline, levels)
    inset = np.minimum(half / 2, (right - left) / 2)
    starts, ends = (
        origin + space.lifted(x + 1j * levels) @ axes for x in (left + inset, right - inset)
    )
    return capsules(starts, ends, half)


def sliced(line: Line, profile: Array) -> Array:
    """A body of revolution, whose `profile` has corners r + i·station."""
    low, high = profile.imag.min(), profile.imag.max()
    cuts = np.linspace(low, high, 2 + min(int((high - low) / _SLICE), 60))
    inner, outer = _crossings(profile, (cuts[:-1] + cuts[1:]) / 2)
    rows, first = [], 0
    for after in range(1, len(cuts)):
        run = slice(first, after + 1)
        if after == len(inner) or max(np.ptp(inner[run]), np.ptp(outer[run])) > _ALIKE:
            bore, radius = inner[first:after].min(), outer[first:after].max()
            rows.append(drum(line, cuts[first], cuts[after], radius, bore))
            first = after
    return np.vstack(rows)


def _crossings(outline: Array, levels: Array) -> tuple[Array, Array]:
    """The least and the greatest x of an outline at each of some y."""
    starts, ends = edges_of([outline])
    rise = (ends - starts).imag
    share = (levels[:, None] - starts.imag) / np.where(rise == 0, np.inf, rise)
    x, is_met = (
        starts.real + share * (ends - starts).real,
        (share >= 0) & (share <= 1) & (rise != 0),
    )
    return np.where(is_met, x, np.inf).min(1), np.where(is_met, x, -np.inf).max(1)


def beads_of(drums: Array) -> Array:
    beads = []
    for row in drums:
        half, bore, radius, margin = (round(each, 2) for each in row[6:].tolist())
        own = _beads(half, bore, radius, margin)
        placed = own.copy()
        placed[:, :3] = row[:3] + (
            own[:, :3] @ frame(row[3:6]) if radius else own[:, 2:3] * row[3:6]
        )
        beads.append(placed)
    return np.vstack(beads).astype(np.float32)


@lru_cache(4096)
def _beads(half: float, bore: float, radius: float, margin: float) -> Array:
    def spread(low: float, high: float) -> Array:
        return np.linspace(low, high, 1 + max(math.ceil((high - low) / _SPACING - 0.05), 0))

    is_thin = not bore and radius < _SPACING <= 2 * half
    size = min(radius, half) if is_thin else min(half, (radius - bore) / 2, _BEAD)
    rings = [np.zeros(1, complex)] if not bore else []
    for ring in spread(bore + size, radius - size) if radius and not is_thin else ():
        count = max(math.ceil(TURN * ring / _SPACING), 6) if ring > 0.6 or radius < 1.3 else 0
        rings.append(ring * heading(np.arange(count) * TURN / max(count, 1)))
    places = space.lifted(np.concatenate(rings)[:, None], spread(size - half, half - size))
    return np.column_stack([places.reshape(-1, 3), np.full(places.size // 3, size + margin)])


def clusters_of(beads: Array) -> tuple[Array, list[Array]]:
    """Beads by the cells of a grid, and for each cell a large bead that holds its own."""
    cells = np.floor((beads[:, :3] - beads[:, :3].min(0)) / _CLUSTER) @ 4096.0 ** np.arange(3)
    order = cells.argsort()
    groups = np.split(beads[order], np.flatnonzero(np.diff(cells[order])) + 1)
    middles = [each[:, :3].mean(0) for each in groups]
    spheres = [
        [*middle, (space.length(each[:, :3] - middle) + each[:, 3]).max()]
        for middle, each in zip(middles, groups, strict=True)
    ]
    return np.array(spheres, np.float32), groups


def gaps(drums: Array, beads: Array) -> Array:
    """The distance of each drum from the nearest bead, which is negative if that enters it."""
    return distances(drums, beads).min(0) - drums[:, 9]


def distances(drums: Array, beads: Array) -> Array:
    """As [bead, drum], without the drums' margins."""
    # From among the beads, so that single precision is enough however far the origin is.
    centres, places = drums[:, :3] - beads[0, :3], beads[:, :3] - beads[0, :3]
    axes, (half, bore, radius) = drums[:, 3:6], drums[:, 6:9].T
    along = places @ axes.T - np.einsum("ij,ij->i", centres, axes)
    off = places @ (-2 * centres.T) + np.einsum("ij,ij->i", centres, centres)
    off += np.einsum("ij,ij->i", places, places)[:, None] - along * along
    off = np.sqrt(np.abs(off, out=off), out=off)
    off = np.maximum(np.maximum(off - radius, bore - off), 0)
    along = np.maximum(np.abs(along) - half, 0)
    return np.sqrt(off * off + along * along) - beads[:, 3:]
