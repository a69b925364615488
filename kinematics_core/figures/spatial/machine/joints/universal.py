"""Hooke's joint: a yoke on each link, and a cross that moves with neither."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .....maths import space
from .....maths.arrays import Array
from .....spatial.pairs.universal import Universal
from .....spatial.solver.motion import Motion
from ....shells import Shell
from .. import yokes
from ..envelopes import drum, globe
from ..kit import Design, Joint, Part, Port
from ..model import Fitting
from ..site import Site
from ..sizes import HAIR, PLAY, SLIGHT
from ..stock import ENAMEL, cylinder, sphere
from ..vectors import UP, Line, across, frame, norm

# The radii of a trunnion and of its boss, and half the boss's thickness.
_TRUNNION, _BOSS, _FACE = 0.5, 1.15, 0.68
_SPREADS = 2.5, 3.3, 4.2, 5.2


def joints(site: Site) -> Iterator[Joint]:
    for pair in site.mechanism.pairs:
        if isinstance(pair, Universal):
            places = {link: site.points[link][pair.point] for link in pair.links}
            wish = _fitting_spread(site, places)
            yield Joint(places, [_design(site, pair, s, abs(s - wish)) for s in _SPREADS])


def _fitting_spread(site: Site, places: dict[str, Array]) -> float:
    """Large on a shaft, where the joint is what there is to see, and small at the end of a leg."""
    on_shaft = any(
        hold.line and hold.pair.kind == "hinge" and hold.line.distance(place) < SLIGHT
        for link, place in places.items()
        for hold in site.holds[link]
    )
    room = [norm(each - at) for link, at in places.items() for each in site.others(link, at)[:1]]
    return 0.4 * min(room, default=10.0) if on_shaft else 0.0


def _design(site: Site, pair: Universal, spread: float, cost: float) -> Design:
    ports, fixed = {}, []
    for link, other, axis in zip(pair.links, pair.links[::-1], pair.axes, strict=True):
        ports[link] = Port(site.points[link][pair.point], axis, _BOSS, (), 0.78, spread)
        if link == site.ground:
            place, depth = site.points[other][pair.point], max(spread, yokes.LEAST_DEPTH)
            far = next(iter(site.others(other, place)), place + UP)
            way = across(axis, ports[link].place - site.path(other, far, link).mean(0), -UP)
            hub, onward = yokes.crown(link, ports[link], way, depth)
            fixed, ports[link] = [yokes.yoke(link, ports[link], way, depth), hub], onward

    def parts() -> Iterator[Part]:
        yield from fixed
        for link, axis in zip(pair.links, pair.axes, strict=True):
            for side in (-1, 1):
                yield _boss(link, Line(site.points[link][pair.point], side * axis), spread)
        link = pair.links[0]
        yield Part(link, globe(site.points[link][pair.point], spread - 1.25), tuple)

    held = {link: [port] for link, port in ports.items()}
    return Design(cost, held, parts, lambda: [_cross(pair, spread)])


def _boss(link: str, line: Line, spread: float) -> Part:
    low, high = spread - _FACE, spread + _FACE

    def shells() -> Iterator[Shell]:
        yield cylinder(line, low, high, _BOSS, ENAMEL, 0.68)
        yield cylinder(line, low - 0.04, high + 0.04, 0.76, "brass", _TRUNNION + PLAY)

    return Part(link, drum(line, low, high + 0.1, _BOSS), shells)


def _cross(pair: Universal, spread: float) -> Fitting:
    """Its own z is the first link's axis, and the second's lies in its plane y = 0."""
    own, origin = frame(*pair.axes), np.zeros(3)
    shells = [sphere(origin, min(0.36 * spread, spread - 1.3), "metal")]
    for number, axis in enumerate(pair.axes):
        line, inner, hair = Line(origin, own @ axis), spread - _FACE - 0.08, HAIR * number
        shells.append(cylinder(line, -inner, inner, 0.7 - hair, "metal"))
        shells.append(
            cylinder(line, -spread - _FACE - 0.1, spread + _FACE + 0.1, _TRUNNION, "metal")
        )

    def pose(motion: Motion) -> tuple[Array, Array]:
        z, other = (
            motion.of_link(n).direction(a) for n, a in zip(pair.links, pair.axes, strict=True)
        )
        y = space.unit(np.cross(z, other))
        return np.array(motion.position(pair.point)), np.stack([np.cross(y, z), y, z], 1)

    return Fitting(f"cross:{pair.point}:{pair.links[0]}", tuple(shells), pose)
