"""Parameters and drawn points, each of which may be defined through others."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...maths.plane import heading_degrees
from ...messages import message
from ...reading.fields import Field
from ...reading.parameters import in_order


@dataclass(frozen=True)
class Offset:
    """A point at `step` from another; with `toward`, +x is the direction toward that point."""

    base: str
    toward: str | None
    step: complex
    field: Field

    def place(self, places: Mapping[str, complex]) -> complex:
        if self.toward is None:
            return places[self.base] + self.step
        span = places[self.toward] - places[self.base]
        if not span:
            raise self.field.fault(
                message(
                    "{first} and {second} coincide: they give no direction",
                    first=self.base,
                    second=self.toward,
                )
            )
        return places[self.base] + self.step * span / abs(span)

    @property
    def needs(self) -> tuple[str, ...]:
        return (self.base,) if self.toward is None else (self.base, self.toward)


@dataclass(frozen=True)
class Sketch:
    places: Mapping[str, complex]
    offsets: Mapping[str, Offset]


def read_sketch(table: Field) -> Sketch:
    fields = dict(table.entries())
    places: dict[str, complex] = {}
    offsets: dict[str, Offset] = {}
    for name, field in fields.items():
        if not isinstance(field.value, Mapping):
            x, y = field.items(2)
            places[name] = complex(x.number(), y.number())
            continue
        keys = field.table("from", "toward", "distance", "angle")
        toward = keys["toward"].choice("point", fields) if "toward" in keys else None
        angle = (keys.get("angle", 0) if toward else keys["angle"]).number()
        step = keys["distance"].number() * heading_degrees(angle)
        offsets[name] = Offset(keys["from"].choice("point", fields), toward, step, field)
    for name in in_order({name: offset.needs for name, offset in offsets.items()}, fields):
        if name in offsets:
            places[name] = offsets[name].place(places)
    return Sketch({name: places[name] for name in fields}, offsets)
