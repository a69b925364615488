"""A link's points, and the lengths between them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ..maths import space
from ..messages import message, template
from .fields import Field, Table
from .names import unknown

# Relative: lengths that differ by less agree, as closely as the solver closes its loops.
_EXACT = 1e-9
# Relative: what rounding leaves of a coordinate.
_ROUNDING = 1e-15
_NOT_AS_FIXED = template(
    "is {length:.10g}, but the ground's points are exact and make it {actual:.10g}"
)
_NOT_AS_GIVEN = template("is {length:.10g}, but the other dimensions make it {actual:.10g}")


@dataclass(frozen=True)
class Length:
    ends: tuple[str, str]
    value: float
    field: Field

    def other(self, point: str) -> str:
        return self.ends[self.ends[0] == point]


def read_points(
    keys: Table, known: Collection[str], grounded: bool
) -> tuple[list[str], list[Length]]:
    listed = keys.get("points", []) if grounded else keys["points"]
    points = [item.choice("point", known) for item in listed.items()]
    if not points and not grounded:
        raise listed.fault(
            message("a moving link needs at least one point; the fixed one is called 'ground'")
        )
    if len(set(points)) < len(points):
        raise listed.fault(message("{point} is listed twice", point=max(points, key=points.count)))
    return points, [_length(key, entry, points) for key, entry in keys.get("lengths", {}).entries()]


def check_lengths(lengths: Iterable[Length], shape: Mapping[str, Any], grounded: bool) -> None:
    for length in lengths:
        first, second = (shape[end] for end in length.ends)
        actual = float(space.length(second - first))
        if abs(actual - length.value) > _EXACT * length.value + _ROUNDING * space.length(first):
            cause = _NOT_AS_FIXED if grounded else _NOT_AS_GIVEN
            raise length.field.fault(message(cause, length=length.value, actual=actual))


def _length(key: str, field: Field, points: list[str]) -> Length:
    # Names may hold hyphens themselves, so try every place to split.
    splits = [(key[:at].strip(), key[at + 1 :].strip()) for at, c in enumerate(key) if c == "-"]
    for first, second in splits:
        if first in points and second in points and first != second:
            return Length((first, second), field.positive(), field)
    strangers = [end for ends in splits[:1] for end in ends if end not in points]
    if strangers:
        raise field.fault(unknown("point on this link named", strangers[0], points))
    raise field.fault(
        message("name two different points of the link with a hyphen between, as in A-B")
    )
