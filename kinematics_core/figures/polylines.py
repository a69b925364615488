"""Cutting, thinning and dashing of fixed polylines."""

from __future__ import annotations

import numpy as np

from ..maths.arrays import Array
from ..maths.plane import cross
from .box import Box

DASH, DASH_PERIOD = 1.3, 2.1


def lengths(line: Array) -> Array:
    """The distance along the line to each corner."""
    return np.concatenate([[0], np.abs(line[1:] - line[:-1]).cumsum()])


def along(line: Array, distances: Array) -> Array:
    return np.interp(distances, lengths(line), line)


def runs(keep: Array) -> list[slice]:
    """The stretches in which a mask is true."""
    edges = np.flatnonzero(np.diff(np.concatenate([[0], keep, [0]]).astype(int)))
    return [slice(start, stop) for start, stop in zip(edges[::2], edges[1::2], strict=True)]


def clipped(line: Array, box: Box) -> list[Array]:
    """The pieces of a line that lie inside a box."""
    if box.holds(line).all():
        return [line]
    start, step = line[:-1], np.diff(line)
    enter, leave = box.span(start, step)
    enter, leave = np.maximum(enter, 0), np.minimum(leave, 1)
    pieces = []
    for run in runs(enter < leave):
        breaks = run.start + 1 + np.flatnonzero(leave[run][:-1] < 1)
        for first, stop in zip([run.start, *breaks], [*breaks, run.stop], strict=True):
            ends = start[first:stop] + step[first:stop] * leave[first:stop]
            pieces.append(np.append(start[first] + step[first] * enter[first], ends))
    return pieces


def thinned(line: Array, tolerance: float) -> Array:
    """Without the corners that a viewer could not tell from a straight edge."""
    line = line[np.append(True, np.abs(np.diff(line)) > tolerance / 100)]
    for _ in range(5):
        before, here, after = line[:-2:2], line[1:-1:2], line[2::2]
        chord = np.abs(after - before)
        flat = np.abs(cross(here - before, after - before)) <= tolerance * chord
        flat &= np.abs(here - before) + np.abs(after - here) <= chord + tolerance
        if not flat.any():
            break
        line = np.delete(line, 1 + 2 * np.flatnonzero(flat))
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
