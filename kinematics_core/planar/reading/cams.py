"""The `[[cam]]` tables."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

import numpy as np

from ...maths.arrays import TURN, Array
from ...maths.plane import cross, dot, heading_degrees, unit
from ...reading.fields import Field, Table
from ..geometry.cams import RISE_LAWS, Follower, Generated, Profile, Programme
from ..geometry.curves import Arcs, Curve
from ..model.mechanism import Link
from ..model.pairs import Cam, Pair, Slider
from .parts import Parts
from .wheels import read_curve

_SHAPES = ("circles", "points", "motion")
MAX_PHASES = 64


def read_cam(field: Field, parts: Parts, pairs: Sequence[Pair], senses: dict[str, int]) -> Pair:
    """`senses` tells which way the drives turn their links."""
    keys = field.table(
        "link", "centre", "follower", "point", "roller", "face", "flank", "clockwise", *_SHAPES
    )
    cam, follower = parts.link(keys["link"]), parts.link(keys["follower"])
    if cam is follower:
        raise keys["follower"].fault(f"{cam.name} cannot follow itself")
    centre, point = parts.point_of(cam, keys["centre"]), parts.point_of(follower, keys["point"])
    hub = cam.shape[centre]
    tip = follower.shape[point] - hub
    roller = keys["roller"].positive() if "roller" in keys else 0.0
    normal = None
    if "face" in keys:
        keys.forbid("for a flat face", "roller")
        normal = 1j * heading_degrees(keys["face"].number())
        normal *= math.copysign(1, dot(tip, normal))
    if abs(tip if normal is None else dot(tip, normal)) <= roller:
        raise keys["point"].fault(f"the follower reaches {centre}, which leaves no room for a cam")
    sense = -1 if keys.get("clockwise", senses.get(cam.name, 1) < 0).flag() else 1
    shape = keys.one_of(*_SHAPES)
    if shape != "circles":
        keys.forbid("without 'circles'", "flank")
    if shape == "motion":
        moved = _follower(keys, parts, pairs, follower, point, centre, hub, normal)
        profile = Profile(
            Generated(_programme(keys["motion"], moved.pivot is not None), moved, sense), roller
        )
    else:
        profile = Profile(_shape(keys, parts, cam, hub))
    _check(keys[shape], profile, roller, normal, cmath.phase(normal or tip), sense)
    return Cam(cam.name, centre, follower.name, point, profile, roller, normal)


def _shape(keys: Table, parts: Parts, cam: Link, hub: complex) -> Curve:
    if "points" in keys:
        return read_curve(keys["points"], closed=True, origin=hub)
    circles = []
    for item in keys["circles"].tables()[:MAX_PHASES]:
        circle = item.table("centre", "radius")
        named = isinstance(circle["centre"].value, str)
        centre = (
            cam.shape[parts.point_of(cam, circle["centre"])] if named else circle["centre"].vector()
        )
        circles.append((centre - hub, circle["radius"].positive()))
    if not 0 < len(keys["circles"].tables()) <= MAX_PHASES:
        raise keys["circles"].fault(f"give from 1 to {MAX_PHASES} circles")
    flank = keys["flank"].positive() if "flank" in keys else None
    with keys["circles"].blamed():
        return Arcs(circles, flank)


def _programme(field: Field, swings: bool) -> Programme:
    phases = []
    for item in field.items(most=MAX_PHASES):
        keys = item.table("rise", "return", "dwell", "over", "law")
        kind = keys.one_of("rise", "return", "dwell")
        if kind == "dwell":
            keys.forbid("for a dwell, whose value is its angle", "over", "law")
            phases.append((math.radians(keys["dwell"].positive()), 0.0, "harmonic"))
            continue
        change = math.radians(keys[kind].positive()) if swings else keys[kind].positive()
        law = keys.get("law", "cycloidal").choice("law", RISE_LAWS)
        phases.append(
            (
                math.radians(keys["over"].positive()),
                change if kind == "rise" else -change,
                law,
            )
        )
    total, left = sum(phase[0] for phase in phases), sum(phase[1] for phase in phases)
    if not math.isclose(total, TURN):
        raise field.fault(f"the phases take {math.degrees(total):g}° together, not 360°")
    if abs(left) > 1e-9 * max(abs(phase[1]) for phase in phases):
        raise field.fault(
            "the rises and the returns differ by "
            f"{math.degrees(abs(left)) if swings else abs(left):g}"
        )
    return Programme(tuple(phases))


def _follower(
    keys: Table,
    parts: Parts,
    pairs: Sequence[Pair],
    link: Link,
    point: str,
    centre: str,
    hub: complex,
    normal: complex | None,
) -> Follower:
    """How the follower moves against the link that carries the cam. It rises away from the cam."""
    frames = {
        each.name: each
        for each in parts.links.values()
        if centre in each.shape and each.name != keys["link"].value
    }
    for pair in pairs:
        if isinstance(pair, Slider) and pair.link == link.name and pair.guide.carrier in frames:
            guide, frame = pair.guide, frames[pair.guide.carrier]
            aside = (
                1j * guide.direction * cross(guide.direction, guide.origin - link.shape[pair.point])
            )
            tip = link.shape[point] + aside - frame.shape[centre]
            return Follower(
                tip,
                guide.direction * math.copysign(1, dot(guide.direction, normal or tip)),
                None,
                normal,
            )
    for frame in frames.values():
        for pivot in link.points:
            if pivot in frame.shape and pivot != point:
                axle, arm = (
                    frame.shape[pivot] - frame.shape[centre],
                    link.shape[point] - link.shape[pivot],
                )
                lever = -axle if normal else arm
                return Follower(
                    axle + arm, math.copysign(1, cross(lever, normal or axle + arm)), axle, normal
                )
    raise keys["motion"].fault(
        f"{link.name} must slide on, or swing about a point of, the link that carries {centre}"
    )


def _check(
    field: Field, profile: Profile, roller: float, normal: complex | None, toward: float, sense: int
) -> None:
    u, sample = profile.table
    generated = isinstance(profile.curve, Generated)
    pitch = sample.place + (roller - profile.inset) * sample.normal

    def refuse(bad: Array, cause: str, remedy: str) -> None:
        if np.any(bad):
            facing = np.angle(pitch if normal is None else sample.normal)
            angles = np.degrees(-sense * u if generated else sense * (toward - facing)) % 360
            raise field.fault(f"{cause} from a cam angle of {angles[bad].min():.1f}°; {remedy}")

    if normal is not None:
        sharp = (sample.speed <= 0) | (sample.turning <= 0)
        remedy = (
            "use a larger base circle or a gentler law"
            if generated
            else "a flat face needs an outline that bulges everywhere"
        )
        refuse(
            sharp, "the cam is undercut" if generated else "the face cannot follow the cam", remedy
        )
        return
    refuse(
        sample.speed - profile.inset * sample.turning <= 0,
        "the cam is undercut",
        "use a smaller roller, a larger base circle or a gentler law",
    )
    hollow = sample.speed + (roller - profile.inset) * sample.turning <= 0
    refuse(hollow, "the roller does not fit the cam's hollow, an undercut,", "use a smaller roller")
    refuse(
        dot(unit(pitch), sample.normal) <= 0,
        "the outline overhangs its centre",
        "the follower would jam there",
    )
