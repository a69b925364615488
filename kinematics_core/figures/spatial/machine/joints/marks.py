"""A point that no pair uses: the link reaches out to it, and has a dark stud there."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np

from .....maths.arrays import TURN, Array
from ....outlines import distance_to
from ....shells import Shell
from ..envelopes import drum, globe
from ..kit import Design, Joint, Part, Port, round_part
from ..site import Site
from ..sizes import BUSH, FACE, PAD, PAD_FACE, PITCH, ROD, SLIGHT
from ..stock import ENAMEL, cylinder, oblong, sphere, swept, turned
from ..vectors import Line, distinct, frame, norm, unit

STUD = 0.5
# Nearer than this to a joint, to a bar or to a wheel, a point is on it already.
_ON_JOINT, _ON_BAR, _ON_WHEEL = 1.6, 0.7, 1.5
_KNOB = 0.95
# A larger flywheel has spokes, so as to hide less.
_SPOKED, _SPOKES, _HUB = 7.0, 5, 2.1


def free_points(site: Site, link: str) -> dict[str, Array]:
    """Those that are not within one of the link's joints."""
    taken = [
        hold.place
        for hold in site.holds[link]
        if getattr(hold.pair, "point", "") in site.points[link]
    ]
    taken += [wheel.centre for wheel in site.wheels if wheel.link == link]
    return {
        point: place
        for point, place in site.points[link].items()
        if link != site.ground and all(norm(place - each) > _ON_JOINT for each in taken)
    }


def marked(site: Site, link: str) -> dict[str, Array]:
    """The free points that the link would not reach anyway."""
    if site.is_rod(link):
        holds = [hold.place for hold in site.holds[link]]
        return {p: at for p, at in free_points(site, link).items() if not _is_between(at, holds)}
    return {p: at for p, at in free_points(site, link).items() if not _is_covered(site, link, at)}


def _is_between(place: Array, ends: list[Array]) -> bool:
    return any(
        Line(a, unit(b - a)).distance(place) < _ON_BAR and (place - a) @ (place - b) < 0
        for a, b in combinations(ends, 2)
        if norm(b - a) > SLIGHT
    )


def _is_covered(site: Site, link: str, place: Array) -> bool:
    for wheel in (each for each in site.wheels if each.link == link):
        line = Line(wheel.centre, wheel.axis)
        at = np.array([complex(line.distance(place), line.station(place))])
        if distance_to([wheel.profile], at)[0] < _ON_WHEEL:
            return True
    holds = site.holds[link]
    axes = [hold.line for hold in holds if hold.line and hold.line.distance(place) < SLIGHT]
    is_centre = any(not a.is_parallel(b) for a, b in combinations(axes, 2))
    return is_centre or _is_between(place, [hold.place for hold in holds])


def joints(site: Site) -> Iterator[Joint]:
    for link in site.mechanism.moving_links:
        for place in marked(site, link).values():
            yield Joint({link: place}, [*_disc(site, link, place), *_pads(site, link, place)], True)


def _pads(site: Site, link: str, place: Array) -> Iterator[Design]:
    ways = [] if site.is_rod(link) else site.grain(link)
    # On the link's own axis, it is the end of a shaft.
    axes = [h.line.axis for h in site.holds[link] if h.line and h.line.distance(place) < SLIGHT]
    for number, way in enumerate(distinct([*(s * a for a in axes for s in (-1, 1)), *ways])):
        line = Line(place, way)
        for k in range(3):
            at = k * PITCH
            parts = (
                round_part(link, line, (at - PAD_FACE, at + PAD_FACE), PAD, ENAMEL),
                round_part(
                    link,
                    line,
                    (min(at - PAD_FACE - 0.2, -0.3), at + PAD_FACE + 0.2),
                    STUD,
                    "rubber",
                ),
            )
            port = Port(line.at(at), way, PAD, (1,))
            yield Design(0.5 * k + 0.1 * (number // 2), {link: [port]}, partial(tuple, parts))
    knob = Part(link, globe(place, _KNOB), lambda: [sphere(place, _KNOB, "rubber")])
    for other in site.others(link, place)[:1] or [place + np.eye(3)[2]]:
        yield Design(
            0.8 + 3 * bool(ways),
            {link: [Port(place, unit(other - place), 0.0, (1,))]},
            lambda: [knob],
        )


def _disc(site: Site, link: str, place: Array) -> Iterator[Design]:
    """A link that only spins, and has one point off its axis, is a flywheel."""
    holds = site.holds[link]
    line, others = holds[0].line if holds else None, marked(site, link)
    if not line or len(others) > 1 or any(wheel.link == link for wheel in site.wheels):
        return
    if not all(h.pair.kind == "hinge" and h.line and h.line.coincides(line) for h in holds):
        return
    carrier = holds[0].pair.links[holds[0].pair.links[0] == link]
    radius, line = line.distance(place), Line(line.at(line.station(place)), line.axis)
    if radius < 4 or site.turning(link, line.axis, carrier) < 0.95 * TURN:
        return
    rim, half = radius + 0.9, FACE - 0.06
    inner = max(radius - 1.0 - 0.06 * radius, 2.5)
    side = np.array([BUSH, inner - 0.3, inner, rim]) + 1j * np.array([0.32, 0.32, half, half])
    profile = np.append(side.conj(), side[::-1])
    stud = Line(place, line.axis)

    def shells() -> Iterator[Shell]:
        yield cylinder(stud, -half - 0.12, half + 0.12, STUD, "rubber")
        # Where no boss fills its bore, this holds it on its shaft.
        yield cylinder(line, -0.5, 0.5, BUSH + 0.1, ENAMEL, ROD * 1.1)
        if radius < _SPOKED:
            yield turned(line, profile, ENAMEL)
            return
        yield cylinder(line, -half, half, rim, ENAMEL, inner)
        yield cylinder(line, 0.1 - half, half - 0.1, _HUB, ENAMEL, BUSH)
        x, y, _ = frame(line.axis, place - line.origin)
        for turn in np.arange(_SPOKES) * TURN / _SPOKES:
            path = line.origin + np.outer(
                [_HUB - 0.5, inner + 0.3], np.cos(turn) * x + np.sin(turn) * y
            )
            yield swept(path, oblong(0.5, 0.36, 0.25), ENAMEL, (line.axis, line.axis), (1.5, 1.0))

    part = Part(link, drum(line, -FACE, FACE, rim, BUSH), shells)
    yield Design(-2.0, {link: [Port(line.origin, line.axis, 0.0, (-1, 1))]}, lambda: [part])
