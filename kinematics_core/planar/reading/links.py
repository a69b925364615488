"""A link's exact shape, from the sketch and its lengths."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass

from ...maths.plane import cross
from ...messages import message, template
from ...reading.fields import Field
from ...reading.names import unknown
from ..model.link import Link
from .sketch import Sketch
from .styling import STYLING_KEYS

# Relative: lengths that differ by less agree, as closely as the solver closes its loops.
_EXACT = 1e-9
# Relative: what rounding leaves of a coordinate, of a flat triangle's slack, and of its area.
_ROUNDING, _NO_SLACK, _NO_AREA = 1e-15, 1e-13, 1e-12
_NOT_AS_FIXED = template(
    "is {length:.10g}, but the ground's points are exact and make it {actual:.10g}"
)
_NOT_AS_GIVEN = template("is {length:.10g}, but the other dimensions make it {actual:.10g}")


@dataclass(frozen=True)
class _Length:
    ends: tuple[str, str]
    value: float
    field: Field

    def other(self, point: str) -> str:
        return self.ends[self.ends[0] == point]


def read_link(name: str, field: Field, sketch: Sketch) -> Link:
    keys = field.table("points", "lengths", "discs", *STYLING_KEYS)
    grounded = name == "ground"
    listed = keys.get("points", []) if grounded else keys["points"]
    points = [item.choice("point", sketch.places) for item in listed.items()]
    if not points and not grounded:
        raise listed.fault(
            message("a moving link needs at least one point; the fixed one is called 'ground'")
        )
    if len(set(points)) < len(points):
        raise listed.fault(message("{point} is listed twice", point=max(points, key=points.count)))
    lengths = [_length(key, entry, points) for key, entry in keys.get("lengths", {}).entries()]
    if grounded:
        shape = {point: sketch.places[point] for point in points}
    else:
        shape = _shape(points, lengths, sketch)
    for length in lengths:
        first, second = (shape[end] for end in length.ends)
        actual = abs(second - first)
        if abs(actual - length.value) > _EXACT * length.value + _ROUNDING * abs(first):
            cause = _NOT_AS_FIXED if grounded else _NOT_AS_GIVEN
            raise length.field.fault(message(cause, length=length.value, actual=actual))
    discs = {}
    for point, entry in keys.get("discs", {}).entries():
        if point not in points:
            raise entry.fault(unknown("point on this link named", point, points))
        discs[point] = entry.positive()
    if grounded:
        keys.forbid(message("has no meaning for the ground"), "discs")
    if grounded or len(points) == 1:
        return Link(name, shape, 0.0, discs)
    base = shape[points[1]] - shape[points[0]]
    if not base:
        raise listed.fault(
            message(
                "{first} and {second} coincide, so the link has no direction; move one of them",
                first=points[0],
                second=points[1],
            )
        )
    return Link(name, shape, cmath.phase(base), discs)


def _length(key: str, field: Field, points: list[str]) -> _Length:
    # Names may hold hyphens themselves, so try every place to split.
    splits = [(key[:at].strip(), key[at + 1 :].strip()) for at, c in enumerate(key) if c == "-"]
    for first, second in splits:
        if first in points and second in points and first != second:
            return _Length((first, second), field.positive(), field)
    strangers = [end for ends in splits[:1] for end in ends if end not in points]
    if strangers:
        raise field.fault(unknown("point on this link named", strangers[0], points))
    raise field.fault(
        message("name two different points of the link with a hyphen between, as in A-B")
    )


def _shape(points: list[str], lengths: list[_Length], sketch: Sketch) -> dict[str, complex]:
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


def _placed(point: str, known: list[_Length], shape: dict[str, complex], sketch: Sketch) -> complex:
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
