"""`[[cam]]`: a cam with a knife-edge, a roller or a flat face on its follower."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...maths.arrays import TURN, Array
from ...maths.plane import cross, dot, heading_degrees, unit
from ...messages import Message, message, template
from ...reading.fields import Field, Table
from ...reading.roles import Role
from ..constraints.contact import FaceClearance, PointClearance
from ..constraints.equations import Equation
from ..constraints.sites import Sites
from ..geometry.cams import RISE_LAWS, Follower, Generated, Profile, Programme
from ..geometry.curves import Arcs, Curve
from ..model.guided import GuidedPair, StraightGuide, prismatic_pairs
from ..model.link import Link, MovingParts
from ..model.pair import Pair, PairCount
from .parts import Parts
from .table import PairTable
from .values import read_curve

MAX_PHASES = 64
# Relative to the largest rise: typed rises and returns that differ by less are equal.
_BALANCED = 1e-9


class Contact(NamedTuple):
    """On the cam's metal, with its outward normal and its curvature, positive where it bulges."""

    place: Array
    normal: Array
    curvature: Array


@dataclass(frozen=True)
class Cam(Pair):
    """The links are the cam and its follower. The follower's `point` is a knife-edge, a roller's
    centre, or a point of a flat face whose normal, away from the cam, is `face`."""

    centre: str
    point: str
    profile: Profile
    roller: float
    face: complex | None
    # How the follower moves against the link that carries the cam: along a direction, or else
    # about a point; or in some other way, with neither.
    slides_along: complex | None
    swings_about: str

    count = PairCount(higher=1)
    report_key = "cams"

    @property
    def link(self) -> str:
        return self.links[0]

    @property
    def follower(self) -> str:
        return self.links[1]

    @property
    def discs(self) -> tuple[str, ...]:
        return (self.link,)

    @property
    def has_sketched_outline(self) -> bool:
        return True

    def equations(self, sites: Sites) -> list[Equation]:
        """A flat face has no clearance from the outline, and a point the roller's radius."""
        tip, centre = sites.point(self.follower, self.point), sites.point(self.link, self.centre)
        if self.face is not None:
            face = FaceClearance(tip, self.face, centre, self.profile, sites.scale)
            return [Equation(self._out_by, ((1, face),))]
        point = PointClearance(tip, centre, self.profile, self.roller, sites.scale)
        clearance = (self.roller - self.profile.inset) / sites.scale
        return [Equation(self._out_by, ((1, point),), clearance)]

    def _out_by(self, gap: str) -> Message:
        return message(
            "the contact between {first} and {second} is out by {gap}",
            first=self.link,
            second=self.follower,
            gap=gap,
        )

    def contact(self, motion: MovingParts) -> Contact:
        """The metal lies `inset` within the profile's curve, so its radius of curvature is less
        by that."""
        rotation, centre = motion.of_link(self.link).rotation, motion.of_point(self.centre)[0]
        profile = self.profile
        if self.face is None:
            tip = (motion.of_point(self.point)[0] - centre) * rotation.conj()
            at = profile.under_point(tip, self.roller)
        else:
            normal = motion.of_link(self.follower).rotation * self.face * rotation.conj()
            at = profile.under_face(normal)
        place = centre + rotation * (at.place - profile.inset * at.normal)
        curvature = at.turning / (at.speed - profile.inset * at.turning)
        return Contact(place, rotation * at.normal, curvature)

    def pressure_angle(self, motion: MovingParts) -> Array | None:
        """In degrees, between the normal and the way the follower's point of action can move."""
        contact = self.contact(motion)
        if self.slides_along:
            way = motion.of_link(self.follower).rotation * self.slides_along
        elif self.swings_about:
            acting = contact.place + self.roller * contact.normal
            way = 1j * unit(acting - motion.of_point(self.swings_about)[0])
        else:
            return None
        sine, cosine = np.abs(cross(way, contact.normal)), np.abs(dot(way, contact.normal))
        return np.degrees(np.arctan2(sine, cosine))

    def report(self, motion: MovingParts) -> dict[str, Any]:
        angles, sample = self.pressure_angle(motion), self.profile.table[1]
        bulging = sample.turning > 0
        radii = sample.speed[bulging] / sample.turning[bulging]
        tip = "roller" if self.roller else "knife-edge"
        return {
            "links": list(self.links),
            "follower": tip if self.face is None else "flat",
            "base_radius": float(np.abs(self.profile.outline).min()),
            "least_radius_of_curvature": float(radii.min() - self.profile.inset),
            "greatest_pressure_angle": None if angles is None else float(angles.max()),
        }


def _read(keys: Table, parts: Parts) -> Cam:
    cam, follower = parts.link(keys["link"]), parts.link(keys["follower"])
    if cam is follower:
        raise keys["follower"].fault(message("{link} cannot follow itself", link=cam.name))
    centre, point = parts.point_of(cam, keys["centre"]), parts.point_of(follower, keys["point"])
    tip = follower.shape[point] - cam.shape[centre]
    roller = keys["roller"].positive() if "roller" in keys else 0.0
    normal = None
    if "face" in keys:
        keys.forbid(message("has no meaning for a flat face"), "roller")
        normal = 1j * heading_degrees(keys["face"].number())
        normal *= math.copysign(1, dot(tip, normal))
    if abs(tip if normal is None else dot(tip, normal)) <= roller:
        raise keys["point"].fault(
            message("the follower reaches {point}, which leaves no room for a cam", point=centre)
        )
    sense = -1 if keys.get("clockwise", parts.senses.get(cam.name, 1) < 0).flag() else 1
    shape = keys.one_of("circles", "points", "motion")
    if shape != "circles":
        keys.forbid(message("has no meaning without 'circles'"), "flank")
    mounting = _Mounting.of(parts, cam, centre, follower)
    if shape == "motion":
        moved = mounting.moving(keys["motion"], point, normal)
        programme = _programme(keys["motion"], swings=moved.pivot is not None)
        profile = Profile(Generated(programme, moved, sense), roller)
    else:
        profile = Profile(_outline(keys, parts, cam, cam.shape[centre]))
    _check(keys[shape], profile, roller, normal, cmath.phase(normal or tip), sense)
    direction = mounting.slider.guide.direction if mounting.slider else None
    pivot = next((each for each, _ in mounting.pivots), "")
    return Cam((cam.name, follower.name), centre, point, profile, roller, normal, direction, pivot)


class _Mounting(NamedTuple):
    """How a follower is held by the `frames`, which are the links that carry the cam's centre."""

    follower: Link
    centre: str
    frames: Mapping[str, Link]
    slider: GuidedPair[StraightGuide] | None
    pivots: list[tuple[str, Link]]

    @classmethod
    def of(cls, parts: Parts, cam: Link, centre: str, follower: Link) -> _Mounting:
        frames = {k.name: k for k in parts.links.values() if centre in k.shape and k is not cam}
        sliders = (
            pair
            for pair in prismatic_pairs(parts.pairs)
            if pair.link == follower.name and pair.carrier in frames
        )
        pivots = [(p, k) for p in follower.points for k in frames.values() if p in k.shape]
        return cls(follower, centre, frames, next(sliders, None), pivots)

    def moving(self, field: Field, point: str, normal: complex | None) -> Follower:
        """From the cam's centre. It rises away from the cam."""
        shape = self.follower.shape
        if slider := self.slider:
            guide = slider.guide
            along = guide.direction
            aside = 1j * along * cross(along, guide.origin - shape[slider.point])
            tip = shape[point] + aside - self.frames[guide.carrier].shape[self.centre]
            return Follower(tip, along * math.copysign(1, dot(along, normal or tip)), None, normal)
        for pivot, frame in self.pivots:
            if pivot != point:
                axle = frame.shape[pivot] - frame.shape[self.centre]
                arm = shape[point] - shape[pivot]
                rising = math.copysign(1, cross(-axle if normal else arm, normal or axle + arm))
                return Follower(axle + arm, rising, axle, normal)
        raise field.fault(
            message(
                "{link} must slide on, or swing about a point of, the link that carries {point}",
                link=self.follower.name,
                point=self.centre,
            )
        )


def _outline(keys: Table, parts: Parts, cam: Link, hub: complex) -> Curve:
    if "points" in keys:
        return read_curve(keys["points"], closed=True, origin=hub)
    circles = []
    for item in keys["circles"].tables()[:MAX_PHASES]:
        circle = item.table(*_CIRCLE_KEYS)
        given = circle["centre"]
        is_named = isinstance(given.value, str)
        centre = cam.shape[parts.point_of(cam, given)] if is_named else given.vector()
        circles.append((centre - hub, circle["radius"].positive()))
    if not 0 < len(keys["circles"].tables()) <= MAX_PHASES:
        raise keys["circles"].fault(message("give from 1 to {most} circles", most=MAX_PHASES))
    flank = keys["flank"].positive() if "flank" in keys else None
    with keys["circles"].blamed():
        return Arcs(circles, flank)


def _programme(field: Field, swings: bool) -> Programme:
    phases = []
    for item in field.items(most=MAX_PHASES):
        keys = item.table(*_PHASE_KEYS)
        kind = keys.one_of("rise", "return", "dwell")
        if kind == "dwell":
            reason = message("has no meaning for a dwell, whose value is its angle")
            keys.forbid(reason, "over", "law")
            phases.append((math.radians(keys["dwell"].positive()), 0.0, "harmonic"))
            continue
        change = math.radians(keys[kind].positive()) if swings else keys[kind].positive()
        law = keys.get("law", "cycloidal").choice("law", RISE_LAWS)
        span = math.radians(keys["over"].positive())
        phases.append((span, change if kind == "rise" else -change, law))
    total, left = sum(phase[0] for phase in phases), abs(sum(phase[1] for phase in phases))
    if not math.isclose(total, TURN):
        raise field.fault(
            message("the phases take {angle:g}° together, not 360°", angle=math.degrees(total))
        )
    if left > _BALANCED * max(abs(phase[1]) for phase in phases):
        shown = math.degrees(left) if swings else left
        raise field.fault(message("the rises and the returns differ by {value:g}", value=shown))
    return Programme(tuple(phases))


_FACE_UNDERCUT = template(
    "the cam is undercut from a cam angle of {angle:.1f}°; use a larger base circle or a gentler "
    "law"
)
_FACE_HOLLOW = template(
    "the face cannot follow the cam from a cam angle of {angle:.1f}°; a flat face needs an outline "
    "that bulges everywhere"
)
_ROLLER_UNDERCUT = template(
    "the cam is undercut from a cam angle of {angle:.1f}°; use a smaller roller, a larger base "
    "circle or a gentler law"
)
_ROLLER_HOLLOW = template(
    "the roller does not fit the cam's hollow, an undercut, from a cam angle of {angle:.1f}°; use "
    "a smaller roller"
)
_OVERHANG = template(
    "the outline overhangs its centre from a cam angle of {angle:.1f}°; the follower would jam "
    "there"
)


def _check(
    field: Field, profile: Profile, roller: float, normal: complex | None, toward: float, sense: int
) -> None:
    """The curve that lies d outside one of curvature κ has a cusp where 1 + κd = 0. Neither the
    metal nor the path of the roller's centre may have one."""
    u, sample = profile.table
    generated, lift = isinstance(profile.curve, Generated), roller - profile.inset
    pitch = sample.place + lift * sample.normal
    if normal is None:
        faults = {
            _ROLLER_UNDERCUT: sample.speed - profile.inset * sample.turning <= 0,
            _ROLLER_HOLLOW: sample.speed + lift * sample.turning <= 0,
            _OVERHANG: dot(unit(pitch), sample.normal) <= 0,
        }
    else:
        sharp = (sample.speed <= 0) | (sample.turning <= 0)
        faults = {_FACE_UNDERCUT if generated else _FACE_HOLLOW: sharp}
    for fault, where in faults.items():
        if np.any(where):
            facing = np.angle(pitch if normal is None else sample.normal)
            angles = np.degrees(-sense * u if generated else sense * (toward - facing)) % 360
            raise field.fault(message(fault, angle=float(angles[where].min())))


def _role_of_rise(definition: Any, table: Any) -> Role:
    """A length for a follower that slides, and an angle for one that swings."""
    sliders = definition.get("slider")
    slides = isinstance(sliders, list) and any(
        isinstance(each, Mapping) and each.get("link") == table.get("follower") for each in sliders
    )
    return Role.LENGTH if slides else Role.ANGLE


_CIRCLE_KEYS = {"centre": Role.PLACE, "radius": Role.LENGTH}
_PHASE_KEYS: dict[str, Any] = {
    "rise": _role_of_rise,
    "return": _role_of_rise,
    "dwell": Role.ANGLE,
    "over": Role.ANGLE,
    "law": Role.KEYWORD,
}
TABLE = PairTable(
    "cam",
    _read,
    {
        "link": Role.LINK,
        "centre": Role.POINT,
        "follower": Role.LINK,
        "point": Role.POINT,
        "roller": Role.LENGTH,
        "face": Role.ANGLE,
        "flank": Role.LENGTH,
        "clockwise": Role.FLAG,
        "circles": Role.TABLES,
        "points": Role.PLACE,
        "motion": Role.TABLES,
    },
    inner_keys=_CIRCLE_KEYS | _PHASE_KEYS,
    is_read_last=True,
    labels={
        # Translators: the radius of a follower's roller.
        "roller": template("{name} roller"),
        # Translators: the angle of a flat follower's face.
        "face": template("{name} face"),
        # Translators: the radius of a cam's flank.
        "flank": template("{name} flank"),
        "radius": template("{name} radius"),
        "rise": template("{name} rise"),
        "return": template("{name} return"),
        "dwell": template("{name} dwell"),
        # Translators: the angle over which a cam rises or returns.
        "over": template("{name} over"),
    },
)
