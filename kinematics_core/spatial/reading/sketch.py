"""The drawn points, each of which may be defined through others."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...maths.arrays import Array
from ...reading.directions import between, named_points, read_direction, read_vector
from ...reading.fields import Field, Table
from ...reading.parameters import in_order


@dataclass(frozen=True)
class Offset:
    """A point at a `distance` from another, `toward` a third or else along an `axis`."""

    keys: Table
    # The point that it starts from, and then those that give its direction.
    needs: tuple[str, ...]

    def place(self, places: Mapping[str, Array]) -> Array:
        if "toward" in self.keys:
            direction = between(self.keys.field, self.needs[0], self.needs[1], places)
        else:
            direction = read_direction(self.keys["axis"], places)
        return places[self.needs[0]] + self.keys["distance"].number() * direction


@dataclass(frozen=True)
class Sketch:
    places: Mapping[str, Array]
    offsets: Mapping[str, Offset]


def read_sketch(table: Field, is_partial: bool = False) -> Sketch:
    """A partial one leaves out the points that are drawn from others which are not there yet."""
    fields = dict(table.entries())
    places: dict[str, Array] = {}
    offsets: dict[str, Offset] = {}
    for name, field in fields.items():
        if isinstance(field.value, Mapping):
            keys = field.table("from", "toward", "axis", "distance")
            key = keys.one_of("toward", "axis")
            needs = keys["from"], *([keys[key]] if key == "toward" else named_points(keys[key]))
            if not is_partial or all(str(each.value) in fields for each in needs):
                offsets[name] = Offset(keys, tuple(each.choice("point", fields) for each in needs))
        else:
            places[name] = read_vector(field)
    for name in in_order({name: offset.needs for name, offset in offsets.items()}, fields):
        if name in offsets and places.keys() >= set(offsets[name].needs):
            places[name] = offsets[name].place(places)
    for place in places.values():
        place.flags.writeable = False
    return Sketch({name: places[name] for name in fields if name in places}, offsets)
