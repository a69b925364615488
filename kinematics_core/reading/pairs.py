"""The `[[slider]]`, `[[slot]]`, `[[roll]]` and `[[gear]]` tables."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ..model.mechanism import Link
from ..model.pairs import ArcSlot, CircleRoll, Gear, Guide, LineRoll, Pair, Slider, Slot
from ..plane import heading_degrees
from .fields import Field, Table

MAX_TEETH = 1000


@dataclass(frozen=True)
class Parts:
    """The points and links that pairs and drives refer to, by the names that the file uses."""

    sketch: Mapping[str, complex]
    links: Mapping[str, Link]

    def link(self, field: Field) -> Link:
        return self.links[field.choice("link", self.links)]

    def carrier(self, keys: Table, rider: Link | None = None) -> Link:
        field = keys.get("on", "ground")
        carrier = self.link(field)
        if carrier is rider:
            raise field.fault(f"{carrier.name} cannot move against itself; name another link")
        return carrier

    def point_of(self, link: Link, field: Field) -> str:
        point = field.choice("point", self.sketch)
        if point not in link.shape:
            raise field.fault(f"{point} is not a point of {link.name}; add it to that link")
        return point

    def holder(self, field: Field, apart_from: Link) -> tuple[str, Link]:
        """A point that is to move against a link, and one link that holds it."""
        point = field.choice("point", self.sketch)
        if point in apart_from.shape:
            raise field.fault(f"{point} is a point of {apart_from.name} and cannot move against it")
        for link in self.links.values():
            if point in link.shape:
                return point, link
        raise field.fault(f"{point} belongs to no link")

    def guide(self, keys: Table, carrier: Link, through: complex, lift: float = 0) -> Guide:
        """The straight guide of a table; one given by angle passes `lift` right of `through`."""
        if keys.one_of("angle", "along") == "angle":
            direction = heading_degrees(keys["angle"].number())
            return Guide(carrier.name, through - 1j * direction * lift, direction)
        start, end = (carrier.shape[self.point_of(carrier, f)] for f in keys["along"].items(2))
        if start == end:
            raise keys["along"].fault("these points coincide, so they give no direction")
        return Guide(carrier.name, start, (end - start) / abs(end - start))

    def distance(self, first: str, second: str) -> float:
        """Exact where one link holds both points, else as drawn."""
        shapes = (link.shape for link in self.links.values())
        places = next((s for s in shapes if first in s and second in s), self.sketch)
        return abs(places[first] - places[second])


def _slider(field: Field, parts: Parts) -> Pair:
    keys = field.table("link", "on", "angle", "along")
    link = parts.link(keys["link"])
    carrier = parts.carrier(keys, link)
    if not link.points:
        raise keys["link"].fault(f"{link.name} has no point to ride the guide")
    point = link.points[0]
    return Slider(link.name, point, parts.guide(keys, carrier, parts.sketch[point]))


def _slot(field: Field, parts: Parts) -> Pair:
    keys = field.table("point", "on", "angle", "along", "around", "radius")
    carrier = parts.carrier(keys)
    point, link = parts.holder(keys["point"], carrier)
    if keys.one_of("angle", "along", "around") != "around":
        keys.forbid("for a straight slot", "radius")
        return Slot(link.name, point, parts.guide(keys, carrier, parts.sketch[point]))
    around = parts.point_of(carrier, keys["around"])
    radius = keys.get("radius", parts.distance(point, around)).positive()
    return ArcSlot(link.name, point, carrier.name, around, radius)


def _roll(field: Field, parts: Parts) -> Pair:
    keys = field.table(
        "link", "centre", "radius", "on", "angle", "along", "around", "inside", "track_radius"
    )
    link = parts.link(keys["link"])
    carrier = parts.carrier(keys, link)
    centre, radius = parts.point_of(link, keys["centre"]), keys["radius"].positive()
    inside = keys.get("inside", False).flag()
    if keys.one_of("angle", "along", "around") != "around":
        keys.forbid("for a straight track", "track_radius", *["inside"] * inside)
        guide = parts.guide(keys, carrier, parts.sketch[centre], radius)
        return LineRoll(link.name, centre, radius, guide)
    around = parts.point_of(carrier, keys["around"])
    apart = parts.distance(centre, around)
    track = apart + radius if inside else apart - radius
    if "track_radius" in keys:
        track = keys["track_radius"].positive()
    elif track <= 0:
        raise keys["radius"].fault(
            f"a wheel of radius {radius:g} leaves no room for a track about {around}, "
            f"which is {apart:g} from its centre"
        )
    if not apart or (inside and track == radius):
        raise keys["around"].fault("the wheel and its track need different centres")
    return CircleRoll(link.name, centre, radius, carrier.name, around, track, inside)


def _gear(field: Field, parts: Parts) -> Pair:
    keys = field.table("links", "centres", "teeth", "internal")
    first, second = (parts.link(item) for item in keys["links"].items(2))
    if first is second:
        raise keys["links"].fault(f"{first.name} cannot mesh with itself")
    hubs = keys["centres"].items(2)
    centres = parts.point_of(first, hubs[0]), parts.point_of(second, hubs[1])
    if not parts.distance(*centres):
        raise keys["centres"].fault("gears in mesh need different centres")
    pinion, wheel = (item.whole(1, MAX_TEETH) for item in keys["teeth"].items(2))
    internal = keys.get("internal", False).flag()
    if internal and wheel <= pinion:
        raise keys["teeth"].fault("the ring, listed second, needs more teeth than the gear in it")
    return Gear(
        (first.name, second.name), centres, (pinion, wheel), internal, parts.distance(*centres)
    )


PAIR_READERS: Mapping[str, Callable[[Field, Parts], Pair]] = {
    "slider": _slider,
    "slot": _slot,
    "roll": _roll,
    "gear": _gear,
}
