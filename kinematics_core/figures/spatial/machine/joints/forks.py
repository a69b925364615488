"""Hinges at which one link has two bosses, and holds the other between them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import permutations, product

from ..kit import Design
from ..sizes import PITCH, SLIGHT
from ..vectors import norm
from .axles import CENTRAL, Axle, Seat
from .marks import marked

# The costs of a clevis, and of a yoke about a centre, which is what a lecturer expects there.
_CLEVIS, _YOKED = 0.3, -3.0


def forked(axle: Axle) -> Iterator[Design]:
    """One link in the yoke of the other: in a clevis, or as a cross, a ring or a rotor."""
    site = axle.site
    if len(axle.lines) > 2 or site.ground in axle.lines:
        return
    for outer, inner in permutations(axle.lines):
        if site.wheels_on(outer, axle.lines[outer]):
            continue
        if not axle.wheels and all(_faces(axle, link, 0.0, 2 * PITCH) for link in (outer, inner)):
            yield axle.design(_CLEVIS, (Seat(outer, 0.0, PITCH), Seat(inner, 0.0)), inner)
        crossings = axle.crossings(outer) + axle.crossings(inner)
        for centre in {round(at, 1): at for at, _ in crossings}.values():
            if not _faces(axle, outer, centre, 0.0):
                continue
            given = [abs(centre)] + [radius for _, radius in axle.crossings(outer)]
            sizes = [size for size in given if size > CENTRAL][: 2 - bool(axle.elsewhere(inner))]
            cost = _YOKED + _inside_out(axle, outer, inner, centre)
            for (number, size), k in product(enumerate(sizes or [4.5]), (0, 1, -1)):
                ring, extra = Seat(outer, centre, size + k * PITCH), 0.3 * abs(k) + 0.2 * number
                if ring.spread < PITCH + 1.2:
                    continue
                if not axle.elsewhere(inner):
                    seats = (ring,) if axle.wheels else (ring, Seat(inner, 0.0))
                    spans = axle.spans(seats)
                    is_within = axle.is_free(seats) and spans[0][0] == spans[-1][0] == outer
                    if is_within and _is_rotor(axle, inner, ring):
                        yield axle.design(cost + extra - 1, seats, inner)
                elif not axle.wheels and _faces(axle, inner, centre, 0.0):
                    seats = ring, Seat(inner, centre, ring.spread - PITCH)
                    yield axle.design(
                        cost
                        + extra
                        + 4 * (abs(centre) < CENTRAL) * (not _is_cross(axle, inner, centre)),
                        seats,
                        inner,
                    )


def _is_rotor(axle: Axle, link: str, ring: Seat) -> bool:
    """Whether a link is a wheel, or has points round its axis that all lie within a ring."""
    line, places = axle.lines[link], marked(axle.site, link).values()
    inside = (
        line.distance(at) > CENTRAL and norm(at - line.at(ring.station)) < ring.spread
        for at in places
    )
    return all(inside) and bool(places or axle.wheels)


def _is_cross(axle: Axle, link: str, centre: float) -> bool:
    return any(abs(at - centre) < SLIGHT and far < CENTRAL for at, far in axle.crossings(link))


def _faces(axle: Axle, link: str, centre: float, least: float) -> bool:
    """Whether a link goes on squarely from a station, for at least so far."""
    line = axle.lines[link]
    return any(
        abs(line.station(hold.place) - centre) < 2 * SLIGHT and line.distance(hold.place) >= least
        for hold in axle.elsewhere(link)
    )


def _inside_out(axle: Axle, outer: str, inner: str, centre: float) -> float:
    """The cost of having the link inside that has further to go, or that goes to the frame."""

    def extent(link: str) -> tuple[bool, float]:
        holds, place = axle.elsewhere(link), axle.lines[link].at(centre)
        far = max((norm(hold.place - place) for hold in holds), default=0.0)
        return any(axle.site.ground in hold.pair.links for hold in holds), round(far, 1)

    return 3.0 * (extent(inner) > extent(outer))
