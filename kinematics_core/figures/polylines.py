"""Cutting, thinning and dashing of fixed polylines, in a plane or in space."""

from __future__ import annotations

import numpy as np

from ..maths import space
from ..maths.arrays import Array
from ..maths.plane import cross
from .tolerances import TINY

DASH, DASH_PERIOD = 1.3, 2.1


def lengths(line: Array) -> Array:
    """The distance along the line to each corner."""
    return np.concatenate([[0], space.length(line[1:] - line[:-1]).cumsum()])


def along(line: Array, distances: Array) -> Array:
    run = lengths(line)
    if space.is_spatial(line):
        return np.stack([np.interp(distances, run, part) for part in line.T], -1)
    return np.interp(distances, run, line)


def runs(keep: Array) -> list[slice]:
    """The stretches in which a mask is true."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], keep, [0]]).astype(int)))
    return [slice(start, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True)]


def span_within(first: Array, last: Array) -> tuple[Array, Array]:
    """The shares of a straight edge between which no margin is negative; reversed or empty if
    there are none. The margins at its two ends run along the last axis."""
    slope = last - first
    slope[slope == 0] = TINY
    zero, rises = -first / slope, slope > 0
    enter, leave = np.where(rises, zero, 0).max(-1), np.where(rises, 1, zero).min(-1)
    return np.minimum(np.maximum(enter, 0), 1), np.minimum(np.maximum(leave, 0), 1)


def within(line: Array, margins: Array) -> list[Array]:
    """The pieces of a line on which none of margins[corner, margin] is negative."""
    if margins.min() >= 0:
        return [line]
    start, step = line[:-1], np.diff(line, axis=0)
    enter, leave = span_within(margins[:-1], margins[1:])
    starts, ends = start + space.scaled(step, enter), start + space.scaled(step, leave)
    pieces = []
    for run in runs(enter < leave):
        breaks = run.start + 1 + np.flatnonzero(leave[run][:-1] < 1)
        for first, stop in zip([run.start, *breaks], [*breaks, run.stop], strict=True):
            pieces.append(np.concatenate([starts[first : first + 1], ends[first:stop]]))
    return pieces


def clipped(line: Array, low: Array, high: Array) -> list[Array]:
    """The pieces of a line that lie inside the box between two corners in space."""
    corners = space.lifted(line)
    return within(line, np.concatenate([corners - low, high - corners], 1))


def thinned(line: Array, tolerance: float) -> Array:
    """Without the corners that a viewer could not tell from a straight edge."""
    length, product = space.length, np.cross if space.is_spatial(line) else cross
    line = line[np.append(True, length(line[1:] - line[:-1]) > tolerance / 100)]
    for _ in range(5):
        before, here, after = line[:-2:2], line[1:-1:2], line[2::2]
        chord, area = length(after - before), product(here - before, after - before)
        flat = (length(area) if area.ndim > 1 else np.abs(area)) <= tolerance * chord
        flat &= length(here - before) + length(after - here) <= chord + tolerance
        if not flat.any():
            break
        line = np.delete(line, 1 + 2 * np.flatnonzero(flat), 0)
    return line


def dashes(line: Array, length_scale: float) -> list[Array]:
    total = lengths(line)[-1]
    count = max(round(total / (DASH_PERIOD * length_scale)), 1)
    marks = np.arange(count)[:, None] + np.array([0, 0.5, 1]) * (DASH / DASH_PERIOD)
    return list(along(line, marks * (total / count)))


def subdivided(line: Array, longest: float) -> Array:
    """The same line, with further corners so that no edge is longer than `longest`."""
    distances = lengths(line)
    return along(line, np.union1d(distances, np.arange(longest / 3, distances[-1], longest)))
