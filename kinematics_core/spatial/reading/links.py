"""A link's exact shape, from the sketch and its lengths."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from types import MappingProxyType

import numpy as np

from ...maths import space
from ...maths.arrays import Array
from ...planar.reading.styling import read_colour
from ...reading.directions import between
from ...reading.fields import Field
from ...reading.links import Length, check_lengths, read_points
from ..model.link import Link
from .sketch import Sketch

# Relative: spheres whose centres are nearer than this to a line or a plane have them in it.
_FLAT = 1e-9


def read_link(name: str, field: Field, sketch: Sketch) -> Link:
    keys, grounded = field.table("points", "lengths", "colour"), name == "ground"
    points, lengths = read_points(keys, sketch.places, grounded)
    shape = {p: sketch.places[p] for p in points} if grounded else _shape(points, lengths, sketch)
    check_lengths(lengths, shape, grounded)
    colour = read_colour(keys["colour"]) if "colour" in keys else ""
    return Link(name, MappingProxyType(shape), colour)


def _shape(points: Sequence[str], lengths: Sequence[Length], sketch: Sketch) -> dict[str, Array]:
    """A point that is drawn from others stays so where the link holds them all."""
    tied = {
        point: offset
        for point in points[1:]
        if (offset := sketch.offsets.get(point))
        and len(offset.needs) > 1
        and set(points) >= set(offset.needs)
    }
    shape: dict[str, Array] = {}
    waiting = list(points)
    while waiting:
        point = next(p for p in waiting if p not in tied or shape.keys() >= set(tied[p].needs))
        waiting.remove(point)
        known = [each for each in lengths if point in each.ends and each.other(point) in shape]
        if point in tied:
            shape[point] = tied[point].place(shape)
        else:
            shape[point] = _placed(point, known, shape, sketch.places)
    return {point: shape[point] for point in points}


def _placed(
    point: str, known: Sequence[Length], shape: Mapping[str, Array], drawn: Mapping[str, Array]
) -> Array:
    """With one length, along the line that it is drawn on. With more, where their spheres meet
    nearest to that: a place x from the first centre has 2x·c = r₁² − r² + c² for each other centre
    c, and takes the rest of r₁ square to those."""
    if not known:
        return drawn[point]
    first, start = known[0], known[0].other(point)
    direction = between(first.field, start, point, drawn)
    if len(known) == 1:
        return shape[start] + first.value * direction
    centres = np.array([shape[each.other(point)] - shape[start] for each in known[1:]])
    radii = np.array([each.value for each in known[1:]])
    inverse = np.linalg.pinv(centres, _FLAT)
    foot = inverse @ (first.value**2 - radii**2 + (centres**2).sum(1)) / 2
    square = np.eye(3) - inverse @ centres
    aside = square @ direction
    if space.length(aside) < _FLAT:
        aside = square[space.length(square).argmax()]
    height = np.sqrt(max(first.value**2 - foot @ foot, 0.0))
    return shape[start] + foot + (height * space.unit(aside) if np.trace(square) > 0.5 else 0.0)
