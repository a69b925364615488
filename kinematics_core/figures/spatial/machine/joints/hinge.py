"""Hinges: which share a pin, and where on it each link may sit."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, permutations, product

from .....spatial.pairs.guided import GuidedPair
from .....spatial.pairs.hinge import Hinge
from .....spatial.pairs.screw import Screw
from ..kit import Design, Joint
from ..site import Site
from ..sizes import FACE, PITCH
from ..vectors import Line, norm
from .axles import BEARING, CENTRAL, Axle, Seat, span_of
from .forks import forked
from .marks import marked

Seating = tuple[float, tuple[Seat, ...]]

_MOST_DESIGNS = 130
# From a boss to the bearing beside it, and how much further that may stand off.
_BESIDE, _STAND_OFF = PITCH + BEARING - FACE, (0.0, PITCH, 2 * PITCH, 4 * PITCH)
# The cost of sitting so many pitches from the hinge's point.
_LAYERS = {0: 0.0, 1: 0.35, 2: 0.9, 3: 1.6, 5: 3.0}
# The costs of a width of bare pin and of overhang, of a missing bearing, and of each design.
_BARE, _OVERHANG, _OMITTED = 0.3, 0.3, 15.0
_SECOND_BEARING, _HOLLOW, _STRADDLING = 0.8, 1.5, -7.0


def joints(site: Site) -> Iterator[Joint]:
    left = [pair for pair in site.mechanism.pairs if isinstance(pair, Hinge)]
    while left:
        hinges = [left.pop(0)]
        lines = {link: site.line(hinges[0], link) for link in hinges[0].links}
        while found := [
            (hinge, link)
            for hinge in left
            for link in hinge.links
            if link in lines and lines[link].coincides(site.line(hinge, link))
        ]:
            hinge, link = found[0]
            left.remove(hinge)
            hinges.append(hinge)
            axis, station = lines[link].axis, lines[link].station(site.points[link][hinge.point])
            for name in hinge.links:
                lines.setdefault(name, Line(site.points[name][hinge.point] - station * axis, axis))
        axle = Axle(site, tuple(hinges), lines)
        places = {link: line.at(axle.homes(link)[0]) for link, line in lines.items()}
        designs = [*forked(axle), *_straddling(axle), *_stacked(axle)]
        designs += [stepped for design in designs for stepped in axle.stepped(design)]
        yield Joint(places, designs, pairs=hinges)


def _stations(axle: Axle, link: str) -> list[tuple[float, float]]:
    """Where a moving link's boss might be, each with its cost."""
    site, line, home = axle.site, axle.lines[link], axle.homes(link)[0]
    found = [(home + s * k * PITCH, cost) for k, cost in _LAYERS.items() for s in (-1, 1)]
    if site.ground in axle.lines:
        found += [(home + sense * _BESIDE, 0.3) for sense in (-1, 1)]
    places = [hold.place for hold in axle.elsewhere(link)] + list(marked(site, link).values())
    for place in (each for each in places if line.distance(each) > 1):
        # A shaft that leads there from the frame is no eyesore, as a bare pin is.
        foot = line.station(place)
        cost = 0.6 - _BARE / 2 * max(abs(foot - home) - 2 * PITCH, 0) * (site.ground in axle.lines)
        found += [(foot + k * PITCH, cost + 0.3 * abs(k)) for k in (0, -1, 1)]
    for centre, radius in axle.crossings(link):
        found.append((centre, 0.1))
        if abs(centre - home) < CENTRAL < radius:
            found += [(centre + s * (radius + k * PITCH), 0.5) for s in (-1, 1) for k in (0, 1)]
    for wheel in axle.wheels:
        whole = wheel.profile.imag.min(), wheel.profile.imag.max()
        for span in (wheel.hub, whole):
            low, high = span_of(wheel, axle.lines[wheel.link], span)
            found += [(low - FACE - 0.5, 0.4), (high + FACE + 0.5, 0.4)]
    cheapest = {round(at, 2): (at, cost) for at, cost in sorted(found, key=lambda e: -e[1])}
    return list(cheapest.values())


def _bare(axle: Axle, seats: tuple[Seat, ...]) -> float:
    spans = axle.spans(seats)
    gaps = (low - high for (_, (_, high)), (_, (low, _)) in pairwise(spans))
    return _BARE * sum(max(gap - PITCH + 2 * FACE, 0.0) for gap in gaps)


def _stacked(axle: Axle) -> Iterator[Design]:
    """One boss for each link, side by side."""
    site, seatings = axle.site, list[Seating]([(0.0, ())])
    moving = [link for link in axle.lines if link != site.ground]
    for link in moving:
        line = axle.lines[link]
        if site.wheels_on(link, line) and not _needs_boss(axle, link):
            continue
        grown = [
            (cost + extra, (*seats, Seat(link, station)))
            for (cost, seats), (station, extra) in product(seatings, _stations(axle, link))
        ]
        # A crowded pin gets a clash, which is reported, rather than no design.
        seatings = _cheapest(axle, [each for each in grown if axle.is_free(each[1])] or grown)
    if site.ground in axle.lines:
        seatings = _cheapest(axle, [new for old in seatings for new in _borne(axle, *old)])
    through = tuple(
        hold.pair
        for link, line in axle.lines.items()
        for hold in site.holds[link]
        if isinstance(hold.pair, GuidedPair) and hold.line and line.coincides(hold.line)
        if link != site.ground
    )
    # A nut that turns in a bearing has its screw run through that.
    has_nut = any(isinstance(p, Screw) and site.threaded(p) not in axle.lines for p in through)
    owners = _owners(axle, moving)
    for number, (cost, seats) in enumerate(seatings):
        spans = axle.spans(seats)
        # The hinge should be seen where its point is.
        astray = max(spans[0][1][0], -spans[-1][1][1], 0.0) * (not axle.wheels)
        cost += _bare(axle, seats) + min(0.5 * astray, 2.5)
        yield from (axle.design(cost + 3 * _HOLLOW * has_nut, seats, owner) for owner in owners)
        if through and number < _MOST_DESIGNS / 4:
            yield axle.design(cost + _HOLLOW, seats, owners[0], through)


def _straddling(axle: Axle) -> Iterator[Design]:
    """Two links that the file hinges twice have two bosses each, as a wishbone or a door has."""
    ground = axle.site.ground
    for carrier, link in permutations(axle.lines) if len(axle.lines) == 2 else ():
        low, high = min(axle.homes(link)), max(axle.homes(link))
        line, step = axle.lines[link], _BESIDE if carrier == ground else PITCH
        is_aside = any(line.distance(hold.place) > 3 for hold in axle.elsewhere(link))
        if link != ground and is_aside and high - low > 2 * step + PITCH and not axle.wheels:
            for way in (1, -1):
                own = Seat(link, low + way * step), Seat(link, high - way * step)
                seats = *own, Seat(carrier, low), Seat(carrier, high)
                yield axle.design(_STRADDLING - 0.2 * way, seats, link)


def _cheapest(axle: Axle, seatings: list[Seating]) -> list[Seating]:
    return sorted(seatings, key=lambda e: round(e[0] + _bare(axle, e[1]), 4))[:_MOST_DESIGNS]


def _needs_boss(axle: Axle, link: str) -> bool:
    """Whether a wheel's link has more to it than what sits in the hub."""
    site, line = axle.site, axle.lines[link]
    own = site.wheels_on(link, line)
    in_hub = (
        isinstance(pair, GuidedPair) and other and line.coincides(other)
        and any(norm(place - wheel.centre) < CENTRAL for wheel in own)
        for pair, place, other in axle.elsewhere(link)
    )  # fmt: skip
    wheels = sum(wheel.link == link for wheel in site.wheels)
    return not all(in_hub) or bool(marked(site, link)) or wheels > len(own)


def _borne(axle: Axle, cost: float, seats: tuple[Seat, ...]) -> Iterator[Seating]:
    """With the frame's bearings: on either side, on both, or where the file has them."""
    ground, spans = axle.site.ground, axle.spans(seats)
    ends = [spans[0][1][0], spans[-1][1][1]]
    reach = ends[1] - ends[0]
    for wheel in axle.wheels:
        whole = wheel.profile.imag.min(), wheel.profile.imag.max()
        low, high = span_of(wheel, axle.lines[wheel.link], whole)
        ends += [low] * (low < ends[0] - 0.3) + [high] * (high > ends[1] + 0.3)
    middle, homes = (ends[0] + ends[1]) / 2, axle.homes(ground)
    beside = [
        [
            end + side * (_BESIDE - FACE + off)
            for end in ends
            if (end - middle) * side > 0
            for off in _STAND_OFF
        ]
        for side in (-1, 1)
    ]
    overhang = _OVERHANG * max(reach - 4, 0.0)
    choices: list[tuple[float, tuple[float, ...]]] = []
    choices += [(overhang + 0.1, (at,)) for at in beside[0] + beside[1]]
    choices += [(_SECOND_BEARING, pair) for pair in zip(*beside, strict=False)]
    for (_, (_, start)), (_, (end, _)) in pairwise(spans):
        # On a long shaft, between what it carries.
        choices += [(0.0, (end - _BESIDE + FACE,))] * (end - start > 4 * BEARING)
    distinct = sorted({round(home, 2): home for home in homes}.values())
    choices += [(overhang, (home,)) for home in distinct]
    if distinct[-1] - distinct[0] > 3 * BEARING and len(axle.lines) == 2:
        # The file's own two bearings should both be there, wherever they have to go.
        low, high = distinct[0], distinct[-1]
        choices = [(extra + _OMITTED, stations) for extra, stations in choices]
        choices += [
            (_BARE * (low - high), (low - out, high + on))
            for out, on in product(_STAND_OFF[:3], repeat=2)
        ]
    is_crowded = not axle.is_free(seats)
    for extra, stations in choices:
        borne = (*seats, *(Seat(ground, station) for station in stations))
        if is_crowded or axle.is_free(borne):
            yield cost + extra, borne


def _owners(axle: Axle, moving: list[str]) -> list[str]:
    """The links that might hold the pin: those that go on along it, or else one that is driven."""
    site = axle.site
    if any(wheel.link == site.ground for wheel in axle.wheels):
        return [site.ground]

    def goes_along(link: str) -> bool:
        line, home = axle.lines[link], axle.homes(link)[0]
        places = [hold.place for hold in axle.elsewhere(link)] or list(marked(site, link).values())
        is_ring = any(abs(centre - home) < CENTRAL for centre, _ in axle.crossings(link))
        return is_ring or any(line.distance(p) < abs(line.station(p) - home) for p in places)

    driven = [drive.link for drive in site.mechanism.drives if drive.pair in axle.hinges]
    return [link for link in moving if goes_along(link)] or [
        n for n in driven + moving if n in moving
    ][:1]
