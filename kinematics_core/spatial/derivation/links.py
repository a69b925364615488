"""The equations of the links, of the lower pairs between them, and of the drives."""

from __future__ import annotations

from ...maths.arrays import Array
from ..model.mechanism import Drive
from .couplings import Coupling
from .expressions import (
    ZERO,
    Expression,
    Symbol,
    cross,
    difference,
    dot,
    over,
    squared,
    times,
    total,
)
from .statements import Role, Rule, Statements


def state_link(said: Statements, link: str, coupling: Coupling | None) -> None:
    """Its turning, its pole, and from those its other points."""
    points = said.mechanism.links[link].points
    if coupling:
        said.poles[link] = coupling.point
        state_coupling(said, coupling, link)
    else:
        said.poles[link] = next(iter(points or said.places))
        said.seek(said.of_point(said.poles[link], link))
    said.seek(said.of_link(link))
    _state_points(said, link, points)


def _state_points(said: Statements, link: str, points: tuple[str, ...]) -> None:
    pole = said.poles[link]
    for point in (point for point in points if point != pole):
        rule: Rule = "rigid" if pole in said.mechanism.links[link].shape else "beside"
        right = said.rigid(link, point, pole)
        said.state(rule, said.of_point(point), right, (link,), (point, pole))


def state_coupling(said: Statements, coupling: Coupling, reached: str = "") -> None:
    """ω₁ = ω₂ + Σ θ′·e and v = v₂ + Σ s′·e, where v₂ is the velocity of the carrier's point there.
    Their rates are ε₁ = ε₂ + Σ (θ″·e + ω × θ′·e), with the ω of the link that holds e, and
    a = a₂ + Σ s″·e + 2·ω₂ × Σ s′·e. They are turned round if it is the carrier that is
    `reached`."""
    (link, carrier), point = coupling.links, coupling.point
    turning, sliding = _relative_rates(said, coupling, said.order)
    rule: Rule = "sliding"
    if said.order == 2:
        swinging = (
            cross(said.angular(coupling.holder(index), 1), rate)
            for index, rate in enumerate(_relative_rates(said, coupling, 1)[0])
        )
        turning = [*turning, *swinging]
        relative = total(*_relative_rates(said, coupling, 1)[1])
        sliding = [*sliding, times(2, cross(said.angular(carrier, 1), relative))]
        rule = "sliding" if sliding[-1] == ZERO else "coriolis"
    if not coupling.is_spherical:
        turn = total(*turning)
        left, right = said.of_link(link), total(said.angular(carrier), turn)
        if reached == carrier:
            left, right = said.of_link(carrier), difference(said.angular(link), turn)
        said.state(
            "no-turning" if turn == ZERO else "turning", left, right, (link, carrier), (point,)
        )
    if coupling.pair.shared_point:
        return
    if reached == carrier:
        left, right = said.of_point(point, carrier), difference(said.linear(point), total(*sliding))
    else:
        left, right = said.of_point(point), total(said.carried(carrier, point), *sliding)
    said.state(rule, left, right, (link, carrier), (point,))


def _relative_rates(
    said: Statements, coupling: Coupling, order: int
) -> tuple[list[Expression], list[Expression]]:
    """For each freedom, θ′·e and s′·e; or with the order 2, θ″·e and s″·e."""
    turning: list[Expression] = []
    sliding: list[Expression] = []
    where = coupling.links, (coupling.point,)
    for index, freedom in enumerate(coupling.freedoms):
        alike = [each for each in coupling.freedoms if each.axis is freedom.axis]
        role: Role = "turn" if freedom.turns else "slide"
        role = "turn-and-slide" if len(alike) > 1 or freedom.advance else role
        axis = said.axis(holder := coupling.holder(index), freedom.axis, role, *where)
        if freedom.turns and said.order == 1:
            is_only = sum(each.turns for each in coupling.freedoms) == 1
            holders = coupling.links if is_only else (holder,)
            said.turning_axes += [(each, freedom.axis, axis) for each in holders]
        angle, travel = (Symbol(k, number=axis.number, primes=order) for k in "θs")
        if order == said.order:
            _give_drives(said, coupling, angle, travel)
        rate = said.seek(angle if freedom.turns else travel)
        turning.append(times(rate, axis) if freedom.turns else ZERO)
        sliding.append(ZERO if freedom.turns else times(rate, axis))
        if freedom.advance:
            advance = said.give(Symbol("h", number=axis.number), freedom.advance, "advance", *where)
            sliding[-1] = times(advance, turning[-1])
            if order == said.order and travel in said.data:
                said.state("thread", times(advance, angle), travel, *where)
    return turning, sliding


def _give_drives(said: Statements, coupling: Coupling, angle: Symbol, travel: Symbol) -> None:
    for drive, jet in zip(said.mechanism.drives, said.motion.drives, strict=True):
        if drive.pair is coupling.pair:
            sign = 1 if drive.link == coupling.links[0] else -1
            rate = sign * jet[said.order][0]
            said.give(angle if drive.turns else travel, rate, "driven", (drive.name,))


def state_moved_point(said: Statements, drive: Drive, rate: float) -> None:
    """(v − v₂)·e = s′, and (a − a₂ − 2·ω₂ × (v − v₂))·e = s″, if what holds e moves."""
    point, where = drive.point, ((drive.on,), (drive.point,))
    axis = said.axis(drive.on, drive.axis, "drive", *where)
    given = said.give(Symbol("s", number=axis.number, primes=said.order), rate, "driven", (point,))
    relative = difference(said.linear(point), said.carried(drive.on, point))
    if said.order == 2:
        velocity = difference(said.linear(point, 1), said.carried(drive.on, point, 1))
        relative = difference(relative, times(2, cross(said.angular(drive.on, 1), velocity)))
    said.state("drive", dot(relative, axis), given, *where)


def state_rod(said: Statements, link: str) -> None:
    """With r from one ball to the other and Δv its rate: Δv·r = 0, and Δa·r + Δv² = 0. As
    Δv = ω × r and ω·r = 0, ω = r × Δv/r², and ε = r × Δa/r²."""
    points = said.mechanism.links[link].points
    balls = {pair.shared_point for pair in said.mechanism.pairs_of(link)}
    start, end = ends = tuple(point for point in points if point in balls)
    arm, change = said.arm(start, end), difference(said.linear(end), said.linear(start))
    velocity = difference(said.linear(end, 1), said.linear(start, 1))
    stretching = total(dot(change, arm), squared(velocity) if said.order == 2 else ZERO)
    said.state("rod", stretching, ZERO, (link,), ends)
    turning = over(cross(arm, change), squared(arm))
    said.state("rod-turning", said.of_link(link), turning, (link,), ends)
    said.poles[link] = start
    _state_points(said, link, tuple(point for point in points if point not in balls))


def state_no_spin(said: Statements, link: str, own: Array) -> None:
    """ω·e = 0; and ε·e = 0, since e′ = ω × e is square to ω."""
    axis = said.axis(link, own, "spin", (link,))
    said.state("spin", dot(said.angular(link), axis), ZERO, (link,))
