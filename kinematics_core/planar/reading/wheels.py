"""The `[[gear]]`, `[[rack]]`, `[[belt]]` and `[[ellipses]]` tables."""

from __future__ import annotations

import math

import numpy as np

from ...maths.arrays import TURN
from ...maths.plane import cross
from ...maths.units import METRES
from ...reading.fields import Field, Table
from ..geometry.curves import Curve, FormulaCurve, Spline
from ..model.mechanism import Link
from ..model.meshes import mesh_geometry
from ..model.pairs import Belt, Cutter, Ellipses, Gear, Pair, Rack
from .parts import Parts

MAX_TEETH = 1000
MAX_CURVE_POINTS = 1000
_CUTTER = ("module", "diametral_pitch", "pressure_angle", "shift", "backlash")


def _two_wheels(keys: Table, parts: Parts) -> tuple[tuple[Link, Link], tuple[str, str], float]:
    first, second = (parts.link(item) for item in keys["links"].items(2))
    if first is second:
        raise keys["links"].fault(f"{first.name} cannot drive itself")
    hubs = keys["centres"].items(2)
    centres = parts.point_of(first, hubs[0]), parts.point_of(second, hubs[1])
    if not (distance := parts.distance(*centres)):
        raise keys["centres"].fault("the two wheels need different centres")
    return (first, second), centres, distance


def _within(field: Field, least: float, most: float) -> float:
    if not least <= (value := field.number()) <= most:
        raise field.fault(f"must be from {least:g} to {most:g}, not {value:g}")
    return value


def _cutter(keys: Table, parts: Parts, shifts: list[Field]) -> Cutter:
    module = None
    if "module" in keys or "diametral_pitch" in keys:
        given = keys[keys.one_of("module", "diametral_pitch")]
        module = (
            given.positive()
            if "module" in keys
            else METRES["in"] / METRES[parts.unit] / given.positive()
        )
    first, second = (*(_within(shift, -1.5, 1.5) for shift in shifts), 0.0)[:2]
    backlash = keys.get("backlash", 0).number()
    if backlash < 0:
        raise keys["backlash"].fault("cannot be negative")
    pressure = math.radians(_within(keys.get("pressure_angle", 20), 10, 30))
    return Cutter(module, pressure, (first, second), backlash)


def read_gear(field: Field, parts: Parts) -> Pair:
    keys = field.table("links", "centres", "teeth", "internal", "profile", *_CUTTER)
    (first, second), centres, distance = _two_wheels(keys, parts)
    pinion, wheel = (item.whole(1, MAX_TEETH) for item in keys["teeth"].items(2))
    internal = keys.get("internal", False).flag()
    if internal and wheel <= pinion:
        raise keys["teeth"].fault("the ring, listed second, needs more teeth than the gear in it")
    profile = None
    if "profile" in keys:
        keys.forbid("beside a profile of your own", *_CUTTER)
        profile = read_curve(keys["profile"], closed=False)
    cutter = _cutter(keys, parts, keys.get("shift", [0, 0]).items(2))
    gear = Gear(
        (first.name, second.name), centres, (pinion, wheel), internal, distance, cutter, profile
    )
    if parts.holds_both(*centres):
        with field.blamed():
            mesh_geometry(gear, distance, parts.unit)
    return gear


def read_rack(field: Field, parts: Parts) -> Pair:
    keys = field.table("link", "centre", "teeth", "on", "angle", "along", *_CUTTER)
    link = parts.link(keys["link"])
    carrier, centre = parts.carrier(keys, link), parts.point_of(link, keys["centre"])
    teeth, cutter = keys["teeth"].whole(3, MAX_TEETH), _cutter(keys, parts, [keys.get("shift", 0)])
    if cutter.module is None:
        keys.one_of("module", "diametral_pitch")
    radius = teeth * (cutter.module or 0) / 2
    return Rack(
        link.name,
        centre,
        teeth,
        radius,
        parts.guide(keys, carrier, parts.sketch[centre], radius),
        cutter,
    )


def read_belt(field: Field, parts: Parts) -> Pair:
    keys = field.table("links", "centres", "radii", "crossed")
    (first, second), centres, distance = _two_wheels(keys, parts)
    near, far = (item.positive() for item in keys["radii"].items(2))
    if near + far >= distance:
        raise keys["radii"].fault(
            f"pulleys of radii {near:g} and {far:g} do not fit {distance:g} apart"
        )
    if not (frame := parts.holds_both(*centres)):
        raise keys["centres"].fault("a belt keeps its length only if one link holds both centres")
    return Belt(
        (first.name, second.name),
        centres,
        (near, far),
        keys.get("crossed", False).flag(),
        frame.name,
    )


def read_ellipses(field: Field, parts: Parts) -> Pair:
    keys = field.table("links", "centres", "eccentricity", "angle")
    (first, second), centres, distance = _two_wheels(keys, parts)
    if not parts.holds_both(*centres):
        raise keys["centres"].fault("the wheels keep in touch only if one link holds both centres")
    axis = math.radians(keys["angle"].number()) if "angle" in keys else first.angle
    return Ellipses(
        (first.name, second.name), centres, _within(keys["eccentricity"], 0, 0.95), distance, axis
    )


def read_curve(field: Field, closed: bool, origin: complex = 0j) -> Curve:
    """Points `[x, y]` in the sketch or, for an open curve, `{ x, y, from, to }` with formulas in
    t."""
    if isinstance(field.value, dict) and not closed:
        keys = field.table("x", "y", "from", "to")
        x, y = (keys[axis].expression([*field.parameters, "t"]) for axis in "xy")
        curve = FormulaCurve(x, y, keys["from"].number(), keys["to"].number(), field.parameters)
        if not np.isfinite(curve.sample(np.linspace(0, TURN, 201))).all():
            raise field.fault(
                "the curve must have a place and a direction for every t of its range"
            )
        return curve
    points = [item.vector() - origin for item in field.items()]
    if closed and len(points) > 1 and points[0] == points[-1]:
        points.pop()
    if not 2 + closed <= len(points) <= MAX_CURVE_POINTS:
        raise field.fault(f"give from {2 + closed} to {MAX_CURVE_POINTS} points")
    if closed and cross(np.array(points), np.roll(points, -1)).sum() < 0:
        points.reverse()
    with field.blamed():
        return Spline(points, closed)
