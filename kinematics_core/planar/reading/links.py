"""A link's exact shape, from the sketch and its lengths."""

from __future__ import annotations

import cmath
import math

from ...errors import InputError
from ...maths.plane import cross
from ...messages import message
from ...reading.fields import Field
from ...reading.links import Length, check_lengths, read_points
from ...reading.names import unknown
from ..model.link import Link
from .sketch import Sketch
from .styling import STYLING_KEYS

# Relative: lengths that differ by less agree, as closely as the solver closes its loops.
_EXACT = 1e-9
# Relative: what rounding leaves of a flat triangle's slack, and of its area.
_NO_SLACK, _NO_AREA = 1e-13, 1e-12


def read_link(name: str, field: Field, sketch: Sketch, is_draft: bool = False) -> Link:
    keys = field.table("points", "lengths", "discs", *STYLING_KEYS)
    grounded = name == "ground"
    points, lengths = read_points(keys, sketch.places, grounded)
    shape, unmet = {point: sketch.places[point] for point in points}, {}
    try:
        exact = shape if grounded else _shape(points, lengths, sketch)
        check_lengths(lengths, exact, grounded)
        shape = exact
    except InputError:
        if not is_draft:
            raise
        if len(points) > 1 and not grounded:
            unmet[points[0], points[1]] = abs(shape[points[1]] - shape[points[0]])
        for length in lengths:
            unmet.pop((length.ends[1], length.ends[0]), None)
            unmet[length.ends] = length.value
    discs = {}
    for point, entry in keys.get("discs", {}).entries():
        if point not in points:
            raise entry.fault(unknown("point on this link named", point, points))
        discs[point] = entry.positive()
    if grounded:
        keys.forbid(message("has no meaning for the ground"), "discs")
    if grounded or len(points) == 1:
        return Link(name, shape, 0.0, discs, unmet=unmet)
    base = shape[points[1]] - shape[points[0]]
    if not base:
        raise keys["points"].fault(
            message(
                "{first} and {second} coincide, so the link has no direction; move one of them",
                first=points[0],
                second=points[1],
            )
        )
    return Link(name, shape, cmath.phase(base), discs, unmet=unmet)


def _shape(points: list[str], lengths: list[Length], sketch: Sketch) -> dict[str, complex]:
    held = set(points)
    tied = {
        point: offset
        for point in points
        if (offset := sketch.offsets.get(point)) and offset.toward and held >= set(offset.needs)
    }
    shape: dict[str, complex] = {}
    waiting = list(points)
    while waiting:
        point = next(p for p in waiting if p not in tied or shape.keys() >= set(tied[p].needs))
        waiting.remove(point)
        if point in tied:
            shape[point] = tied[point].place(shape)
        else:
            known = [each for each in lengths if point in each.ends and each.other(point) in shape]
            shape[point] = _placed(point, known, shape, sketch)
    return {point: shape[point] for point in points}


def _placed(point: str, known: list[Length], shape: dict[str, complex], sketch: Sketch) -> complex:
    """With the lengths r₁ and r₂ from a and b, in units of |b − a|, it lies (1 + r₁² − r₂²)/2 of
    the way from a to b, and off that line on the side where it is drawn."""
    drawn = sketch.places
    if not known:
        return drawn[point]
    first, a = known[0], known[0].other(point)
    second = next((each for each in known if shape[each.other(point)] != shape[a]), None)
    if second is None:
        direction = drawn[point] - drawn[a]
        if not direction:
            raise first.field.fault(
                message(
                    "{first} and {second} are drawn at one place; draw them apart",
                    first=a,
                    second=point,
                )
            )
        return shape[a] + direction * (first.value / abs(direction))
    b = second.other(point)
    span = shape[b] - shape[a]
    near, far = first.value / abs(span), second.value / abs(span)
    slack = min(near + far - 1, 1 - abs(near - far))
    if slack < -_EXACT:
        raise second.field.fault(
            message(
                "no triangle has the sides {a}-{point} = {first:g}, {b}-{point} = {second:g} and "
                "{a}-{b} = {base:g}",
                a=a,
                b=b,
                point=point,
                first=first.value,
                second=second.value,
                base=abs(span),
            )
        )
    along = (1 + near**2 - far**2) / 2
    if slack < _NO_SLACK:
        return shape[a] + span * along
    side = cross(drawn[b] - drawn[a], drawn[point] - drawn[a])
    if abs(side) <= _NO_AREA * abs(span) ** 2 and slack > _EXACT:
        raise second.field.fault(
            message(
                "{point} is drawn on the line {a}-{b}, but its lengths put it off that line; "
                "draw it on the side where it belongs",
                point=point,
                a=a,
                b=b,
            )
        )
    across = math.sqrt(max(near**2 - along**2, 0))
    return shape[a] + span * complex(along, math.copysign(across, side))
