"""A ball joint: a ball in a socket that opens as far as it swings, or in the eye of a rod end."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Sequence
from itertools import permutations, product

import numpy as np

from .....maths import space
from .....maths.arrays import TURN, Array
from .....spatial.pairs.ball import Ball
from .....spatial.solver.motion import Motion
from ....shells import Shell
from ..envelopes import drum, globe
from ..kit import Design, Joint, Part
from ..model import Fitting
from ..site import Site
from ..sizes import BALL, NECK, PAD, PAD_FACE, PLAY, SOCKET
from ..stock import ENAMEL, cylinder, meridian, sphere, turned
from ..vectors import UP, Line, X, unit
from .studs import Stud, studs

# In radians: what a neck takes of the ball, with some room to spare.
_NECK = math.asin(NECK / BALL) + 0.06
# In radians from its pole: a socket reaches no further, should reach so far to hold its ball, and
# is never shallower.
_DEEPEST, _HOLDING, _SHALLOWEST = 2.05, 1.65, 0.5
# An eye's outer radius and half-thickness, and how far it can tilt.
_EYE, _EYE_FACE, _TILT = 1.7, 0.42, 0.68
_MOST_DESIGNS = 70


def joints(site: Site) -> Iterator[Joint]:
    groups: dict[tuple[str, str], list[str]] = {}
    for pair in site.mechanism.pairs:
        if isinstance(pair, Ball):
            groups.setdefault((pair.point, pair.links[1]), [pair.links[1]]).append(pair.links[0])
    for (point, _), links in groups.items():
        places = {link: site.points[link][point] for link in links}
        choices = {
            link: studs(site, link, places[link], *_wishes(site, link, places)) for link in links
        }
        designs = [*_cluster(site, point, links, choices)]
        for first, second in permutations(links) if len(links) == 2 else ():
            for ball, other in product(choices[first], choices[second]):
                angles = _angles(site, ball, other)
                designs += _socketed(point, ball, [other], [angles.min()])
                designs += _rod_end(point, ball, other, angles)
        designs = sorted(designs, key=lambda design: round(design.cost, 4))[:_MOST_DESIGNS]
        yield Joint(places, designs or _anyhow(point, links, choices))


def _wishes(site: Site, link: str, places: dict[str, Array]) -> list[Array]:
    """The direction on a link that the others keep furthest from."""
    ways = [
        unit(far - place) @ site.pose(other, link)[1]
        for other, place in places.items()
        if other != link
        for far in site.others(other, place)[:1] or _strut(site, other, place)
    ]
    if not ways:
        return []
    taken = np.vstack(ways)[:: 1 + len(ways[0]) // 120]
    middle = taken.mean(0)
    for step in range(2, 20):
        middle += (taken[(taken @ middle).argmin()] - middle) / step
    return [-middle]


def _strut(site: Site, link: str, place: Array) -> list[Array]:
    return [] if (way := site.strut(link)) is None else [place + way]


def _angles(site: Site, one: Stud, other: Stud) -> Array:
    """Between two studs, for each frame."""
    turned_axis = one.line.axis @ site.pose(one.link, other.link)[1]
    return np.arccos(np.clip(turned_axis @ other.line.axis, -1, 1))


def _cluster(
    site: Site, point: str, links: Sequence[str], choices: dict[str, list[Stud]]
) -> Iterator[Design]:
    """Several sockets share one ball."""
    if len(links) > 2:
        cups = [choices[link][0] for link in links[1:]]
        apart = [min(_angles(site, a, b).min() for b in cups if b is not a) / 2 for a in cups]
        for ball in choices[links[0]]:
            room = [
                min(_angles(site, ball, c).min(), h + _NECK - 0.05)
                for c, h in zip(cups, apart, strict=True)
            ]
            yield from _socketed(point, ball, cups, room, least=0.2, is_shared=True)


def _anyhow(point: str, links: Sequence[str], choices: dict[str, list[Stud]]) -> list[Design]:
    """Where no socket leaves room for the swing, the parts are left to clash and be reported."""
    cups = [choices[link][0] for link in links[1:]]
    room = [_NECK + _SHALLOWEST] * len(cups)
    return [*_socketed(point, choices[links[0]][0], cups, room, least=0.0, fits=False)]


def _socketed(
    point: str,
    ball: Stud,
    cups: Sequence[Stud],
    room: Sequence[float],
    least: float = _SHALLOWEST,
    is_shared: bool = False,
    fits: bool = True,
) -> Iterator[Design]:
    """`room` is the least angle between each socket's pole and the ball's neck."""
    depths = [min(each - _NECK, _DEEPEST) for each in room]
    if min(depths) < least:
        return
    cost = ball.cost + sum(cup.cost for cup in cups) + 5 * max(_HOLDING - min(depths), 0.0)
    cost += 0.3 * ball.has_pad

    def parts() -> Iterator[Part]:
        yield from _ball(ball, point)
        for cup, depth in zip(cups, depths, strict=True):
            fit = point if fits else cup.link
            yield _socket(cup, depth, fit)
            yield from cup.parts(BALL + 0.15, NECK if is_shared or depth < 1 else NECK + 0.2, fit)

    yield Design(cost, {stud.link: [stud.port] for stud in (ball, *cups)}, parts)


def _ball(stud: Stud, fit: Hashable) -> Iterator[Part]:
    centre, axis = stud.line
    yield Part(
        stud.link, globe(centre, BALL), lambda: [sphere(centre, BALL, "metal", axis)], (fit,)
    )
    yield from stud.parts(BALL / 2, NECK, fit)


def _socket(stud: Stud, depth: float, fit: Hashable) -> Part:
    """Its rim lies on a cone about the ball's centre."""
    line = Line(stud.line.origin, -stud.line.axis)
    # What keeps its rim off the neck keeps it off the pad too.
    lining, fits = BALL + 0.14, (fit, (fit, PAD))

    def shells() -> Iterator[Shell]:
        for inner, outer, reach, ink in (
            (BALL + 0.1, SOCKET, depth - 0.05, ENAMEL),
            (BALL + PLAY, lining, depth, "brass"),
        ):
            profile = np.append(meridian(outer, 0, reach), meridian(inner, reach, 0))
            yield turned(line, profile, ink, 0.0)

    if depth > 1.3:
        return Part(stud.link, globe(line.origin, SOCKET), shells, fits)
    drums = drum(line, -SOCKET, -BALL * math.cos(depth), SOCKET * math.sin(depth))
    return Part(stud.link, drums, shells, fits)


def _rod_end(point: str, ball: Stud, rod: Stud, angles: Array) -> Iterator[Design]:
    """The eye swivels on its rod to face the stud, so a rod may spin as it likes."""
    tilt = float(np.abs(angles - TURN / 4).max())
    reach = _EYE * math.sin(tilt) + _EYE_FACE * math.cos(tilt)
    if rod.has_pad or tilt > _TILT or reach > ball.length - PAD_FACE - 0.1:
        return

    def parts() -> Iterator[Part]:
        yield from _ball(ball, point)
        yield from rod.parts(_EYE + 0.3, NECK, point)
        yield Part(ball.link, drum(ball.line, -reach, reach, _EYE), tuple, (point,))

    def pose(motion: Motion) -> tuple[Array, Array]:
        x, stud = (motion.of_link(each.link).direction(each.line.axis) for each in (rod, ball))
        y = space.unit(np.cross(stud, x))
        return np.array(motion.position(point)), np.stack([x, y, np.cross(x, y)], 1)

    ports = {stud.link: [stud.port] for stud in (ball, rod)}
    cost = ball.cost + rod.cost + 0.7
    yield Design(cost, ports, parts, lambda: [Fitting(f"eye:{point}", _eye(), pose)])


def _eye() -> tuple[Shell, ...]:
    """About z, with its shank along x."""
    line, edge = Line(np.zeros(3), UP), math.asin(_EYE_FACE / (BALL + PLAY))
    seat = meridian(BALL + PLAY, TURN / 4 + edge, TURN / 4 - edge)
    race = np.append(seat, BALL + 0.2 + 1j * seat.imag[[-1, 0]])
    return (
        turned(line, race, "brass", 0.0),
        cylinder(line, 0.03 - _EYE_FACE, _EYE_FACE - 0.03, _EYE, "metal", BALL + 0.12),
        cylinder(Line(line.origin, X), BALL + 0.25, _EYE + 0.28, _EYE_FACE - 0.05, "metal"),
    )
