"""The `[[slider]]`, `[[slot]]` and `[[roll]]` tables, and the list of all kinds of pair."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from ...reading.fields import Field
from ..model.pairs import ArcSlot, CircleRoll, LineRoll, Pair, Slider, Slot
from ..pairs import PAIR_TABLES as PAIR_TABLES
from .parts import Parts
from .wheels import read_belt, read_ellipses, read_gear, read_rack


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


# Cams are read after these, since they need to know their followers' guides.
PAIR_READERS: Mapping[str, Callable[[Field, Parts], Pair]] = {
    "slider": _slider,
    "slot": _slot,
    "roll": _roll,
    "gear": read_gear,
    "rack": read_rack,
    "belt": read_belt,
    "ellipses": read_ellipses,
}
