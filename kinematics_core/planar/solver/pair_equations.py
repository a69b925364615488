"""The equations of each kind of pair."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from ...maths.arrays import TURN
from ..constraints.contact import EllipticLead, FaceClearance, PointClearance
from ..constraints.equations import Equation
from ..constraints.measures import Angle, Bearing, Distance, Site, Travel
from ..model.pairs import (
    ArcSlot,
    Belt,
    Cam,
    CircleRoll,
    Ellipses,
    Gear,
    Guide,
    LineRoll,
    Pair,
    Rack,
    Slider,
    Slot,
)

if TYPE_CHECKING:
    from .system import System


def pair_equations(system: System, pair: Pair, holder: Callable[[str], Site]) -> list[Equation]:
    """`holder` finds a pinned point on whichever of its links is at hand."""
    site, scale = system.site, system.scale
    first, second = (Angle(system.index[name]) for name in pair.links)
    between = f"between {pair.links[0]} and {pair.links[1]}"
    travel = partial(_travel, system)
    match pair:
        case Slider():
            label, across = (
                f"the guide of {pair.link}",
                travel(site(pair.link, pair.point), pair.guide, 1j),
            )
            aligned = Equation(label, ((1, first), (-1, second)), is_angle=True)
            return [Equation(label, ((1, across),)), aligned]
        case Slot():
            return [
                Equation(
                    f"the slot of {pair.point}", ((1, travel(holder(pair.point), pair.guide, 1j)),)
                )
            ]
        case ArcSlot():
            arm = Distance(holder(pair.point), site(pair.carrier, pair.around))
            return [Equation(f"the slot of {pair.point}", ((1, arm),), pair.radius / scale)]
        case LineRoll() | Rack():
            label, r = f"the track of {pair.link}", pair.radius / scale
            height, run = (
                travel(site(pair.link, pair.centre), pair.guide, turn) for turn in (1j, 1)
            )
            no_slip = Equation(label, ((1, run), (r, first), (-r, second)), is_phase=True)
            return (
                [no_slip]
                if isinstance(pair, Rack)
                else [Equation(label, ((1, height),), r), no_slip]
            )
        case CircleRoll():
            label, ends = (
                f"the track of {pair.link}",
                (site(pair.link, pair.centre), site(pair.carrier, pair.around)),
            )
            r = -pair.radius if pair.inside else pair.radius
            apart = Equation(label, ((1, Distance(*ends)),), abs(pair.track_radius + r) / scale)
            return [apart, _willis(label, (r, first), (pair.track_radius, second), Bearing(*ends))]
        case Cam():
            tip, centre = site(pair.follower, pair.point), site(pair.link, pair.centre)
            if pair.face is not None:
                return [
                    Equation(
                        f"the contact {between}",
                        ((1, FaceClearance(tip, pair.face, centre, pair.profile, scale)),),
                    )
                ]
            clearance = PointClearance(tip, centre, pair.profile, pair.roller, scale)
            return [
                Equation(
                    f"the contact {between}",
                    ((1, clearance),),
                    (pair.roller - pair.profile.inset) / scale,
                )
            ]
    centres = Bearing(site(pair.links[1], pair.centres[1]), site(pair.links[0], pair.centres[0]))
    match pair:
        case Gear():
            teeth = -pair.teeth[0] if pair.internal else pair.teeth[0]
            return [
                _willis(f"the mesh {between}", (teeth, first), (pair.teeth[1], second), centres)
            ]
        case Belt():
            radius = pair.radii[0] if pair.crossed else -pair.radii[0]
            return [
                _willis(f"the belt {between}", (radius, first), (pair.radii[1], second), centres)
            ]
        case Ellipses():
            equal = _willis(f"the contact {between}", (1, first), (1, second), centres)
            lead = EllipticLead(first, centres, pair.axis, pair.eccentricity)
            return [replace(equal, terms=(*equal.terms, (1, lead)))]


def mesh_distance(system: System, pair: Pair) -> Equation:
    """Teeth keep their pitch circles in touch, as a wheel keeps to its track."""
    label = f"the mesh between {pair.links[0]} and {pair.links[1]}"
    if isinstance(pair, Rack):
        height = _travel(system, system.site(pair.link, pair.centre), pair.guide, 1j)
        return Equation(label, ((1, height),), pair.radius / system.scale)
    assert isinstance(pair, Gear)
    centres = Distance(*map(system.site, pair.links, pair.centres))
    return Equation(label, ((1, centres),), pair.distance / system.scale)


def _travel(system: System, rider: Site, guide: Guide, turn: complex) -> Travel:
    origin = Site(system.index[guide.carrier], system.local(guide.origin))
    return Travel(rider, origin, guide.direction * turn)


def _willis(
    label: str, a: tuple[float, Angle], b: tuple[float, Angle], centres: Bearing
) -> Equation:
    """r₁(θ₁ − φ) + r₂(θ₂ − φ) is constant, where φ is the bearing of the line of centres."""
    larger = max(abs(a[0]), abs(b[0]))
    total = (a[0] + b[0]) / larger
    terms = (a[0] / larger, a[1]), (b[0] / larger, b[1]), (-total, centres)
    return Equation(label, terms, period=TURN * abs(total), is_phase=True, is_angle=True)
