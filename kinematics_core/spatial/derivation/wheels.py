"""The equations of gears in mesh, and of a rim that rolls."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...maths import space
from ...maths.arrays import Array
from ..model.pair import Pair
from ..pairs.gear import Gear
from ..pairs.roll import Roll
from ..solver.motion import Motion
from .expressions import (
    ZERO,
    Expression,
    Length,
    Symbol,
    cross,
    difference,
    dot,
    minus,
    over,
    times,
    total,
)
from .statements import Statements

# In radians: a direction that wanders less in a link is fixed in it.
_FIXED = 1e-7
# Im f(x + i·h·x′)/h is the rate of f, exact to rounding for any h whose square is lost.
_IMAGINARY_STEP = 1e-30


def state_wheels(said: Statements, pair: Pair, sweep: Motion) -> None:
    """`sweep` shows which link carries a mesh."""
    if isinstance(pair, Roll):
        _state_rolling(said, pair)
    elif isinstance(pair, Gear):
        if carrier := _carrier(pair, sweep):
            _state_willis(said, pair, carrier)
        else:
            _state_mesh(said, pair)


def _carrier(gear: Gear, sweep: Motion) -> str | None:
    """A link in which both axes keep their directions, and for spur gears their plane too."""
    directions = [sweep.of_link(k).direction(a) for k, a in zip(gear.links, gear.axes, strict=True)]
    if gear.form == "spur":
        first, second = map(sweep.position, gear.centres)
        directions.append(space.unit(np.cross(directions[0], second - first)))
    for link in (sweep.mechanism.ground, *sweep.mechanism.moving_links):
        own = (space.to_axes(each, sweep.of_link(link).axes) for each in directions)
        if all(np.ptp(each, axis=0).max() < _FIXED for each in own):
            return link
    return None


def _state_willis(said: Statements, gear: Gear, carrier: str) -> None:
    """z₁·(ω₁ − ω₀)·e₁ = ±z₂·(ω₂ − ω₀)·e₂, for the carrier's ω₀. The same holds of ε, since each
    e′ = ω₀ × e is square to the relative turning, which is along e."""
    sides = []
    for link, centre, own, teeth in zip(
        gear.links, gear.centres, gear.axes, gear.teeth, strict=True
    ):
        axis, sign = said.wheel_axis(link, own)
        count = said.numbered("z", link, centre, teeth)
        is_worm = gear.form == "worm" and link == gear.links[0]
        said.give(count, teeth, "starts" if is_worm else "teeth", (link,), (centre,))
        relative = difference(said.angular(link), said.angular(carrier))
        sides.append((sign, times(count, dot(relative, axis))))
    (first_sign, first), (second_sign, second) = sides
    right = second if gear.sense * first_sign * second_sign > 0 else minus(second)
    is_fixed = carrier == said.mechanism.ground
    said.state("fixed-mesh" if is_fixed else "willis", first, right, (*gear.links, carrier))


def _state_mesh(said: Statements, gear: Gear) -> None:
    """Where no link carries both axes: g₁·ω₁ + g₂·ω₂ + g₃·(v₂ − v₁) = 0, and the rate of that."""

    def rates(order: int) -> list[Expression]:
        first, second = (said.linear(centre, order) for centre in gear.centres)
        parting = [difference(second, first)] if gear.form == "spur" else []
        return [*(said.angular(link, order) for link in gear.links), *parting]

    terms = []
    for index, value in enumerate(_mesh_coefficients(gear, said.motion)):
        symbol = said.give(said.numbered("g", gear, index), value.real, "mesh", gear.links)
        terms.append(dot(symbol, rates(said.order)[index]))
        if said.order == 2:
            rate = value.imag / _IMAGINARY_STEP
            changing = said.give(replace(symbol, primes=1), rate, "mesh", gear.links)
            terms.append(dot(changing, rates(1)[index]))
    said.state("mesh", total(*terms), ZERO, gear.links)


def _mesh_coefficients(gear: Gear, motion: Motion) -> list[Array]:
    """With their rates as imaginary parts. A line L, which is that of the centres or a₁ × a₂, turns
    on each wheel at φ′ = k·(L′ − ω × L), where k = a × L/|a × L|²; and z₁·φ₁′ = ±z₂·φ₂′."""
    step = 1j * _IMAGINARY_STEP
    links = [motion.of_link(link) for link in gear.links]
    axes = [link.direction(own)[0] for link, own in zip(links, gear.axes, strict=True)]
    a1, a2 = (a + step * np.cross(k.omega[0], a) for k, a in zip(links, axes, strict=True))
    c1, c2 = (motion.position(c)[0] + step * motion.velocity(c)[0] for c in gear.centres)
    line = c2 - c1 if gear.form == "spur" else np.cross(a1, a2)
    k1, k2 = (each / (each @ each) for each in np.cross([a1, a2], line))
    m1, m2 = gear.teeth[0] * k1, gear.sense * gear.teeth[1] * k2
    first, second, both = -np.cross(line, m1), np.cross(line, m2), m1 - m2
    if gear.form == "spur":
        return [first, second, both]
    return [first + np.cross(a1, np.cross(a2, both)), second - np.cross(a2, np.cross(a1, both))]


def _state_rolling(said: Statements, roll: Roll) -> None:
    """(v₁ − v₂)·t = 0, for the two bodies' points at the contact K and the rim's tangent t there.
    K wanders over both with a velocity u of its own, so each v changes at a + ω × (u − v)."""
    wheel, plane = roll.links
    axis, normal = said.direction(wheel, roll.axis), said.direction(plane, roll.normal)
    along = space.unit(np.cross(axis, normal))
    contact = said.contact(roll, said.places[roll.centre] + roll.radius * np.cross(axis, along))
    where = roll.links, (contact,)
    tangent = said.give(said.numbered("e", roll), along, "tangent", *where)

    def slip(order: int) -> Expression:
        own = said.carried(wheel, contact, order, roll.centre)
        return difference(own, said.carried(plane, contact, order))

    if said.order == 1:
        said.state("rolling", dot(slip(1), tangent), ZERO, *where)
        return
    speed, turning = _state_wandering(said, roll, tangent, contact)
    first, second = (
        cross(said.angular(link, 1), difference(speed, said.carried(link, contact, 1)))
        for link in roll.links
    )
    change = dot(total(slip(2), first, minus(second)), tangent)
    said.state("rolling-on", total(change, dot(slip(1), turning)), ZERO, *where)


def _state_wandering(
    said: Statements, roll: Roll, tangent: Symbol, contact: str
) -> tuple[Expression, Expression]:
    """The rates of K = C + R·a × t and of t = a × n/|a × n|, from a′ = ω₁ × a and n′ = ω₂ × n."""
    (wheel, plane), where = roll.links, (roll.links, (contact,))
    own, sign = said.wheel_axis(wheel, roll.axis)
    normal = said.axis(plane, roll.normal, "normal", roll.links)
    rates = []
    for link, symbol in ((wheel, own), (plane, normal)):
        rate, swinging = replace(symbol, primes=1), cross(said.angular(link, 1), symbol)
        if swinging != ZERO and not said.has(rate):
            said.state("direction", rate, swinging, (link,))
        rates.append(ZERO if swinging == ZERO else rate)
    axis, axis_rate = (each if sign > 0 else minus(each) for each in (own, rates[0]))
    change = total(cross(axis_rate, normal), cross(axis, rates[1]))
    right = over(cross(tangent, cross(change, tangent)), Length(cross(own, normal), False))
    said.state("tangent", replace(tangent, primes=1), right, *where)
    turning = said.unless_zero(replace(tangent, primes=1))
    radius = said.give(Symbol("R", number=tangent.number), roll.radius, "radius", roll.links)
    spoke = times(radius, total(cross(axis_rate, tangent), cross(axis, turning)))
    speed = Symbol("u", (contact,))
    said.state("contact", speed, total(said.linear(roll.centre, 1), spoke), *where)
    return said.unless_zero(speed), turning
