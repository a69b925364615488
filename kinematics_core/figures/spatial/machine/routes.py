"""The ways in which a bar can lead from one port to another."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from ....maths import space
from ....maths.arrays import TURN, Array
from ....maths.plane import heading
from ...shells import Shell
from .envelopes import capsules
from .kit import Part, Port
from .sizes import ALIGNED, BAR, BAR_REACH, HAIR, PITCH, ROD, SLIGHT
from .stock import ENAMEL, cylinder, oblong, swept
from .vectors import Line, across, angle, cross, frame, norm, unit

# The costs of a width of length, of a radian of bending, and of having a bend at all.
LENGTH, BENDING, KINK = 0.2, 1.6, 0.8
# In radians: a bar may leave a port so far askew.
ASKEW = 0.16
# Ports so near are one lump.
TOUCHING = 1.3
# Of their radius. Bosses that differ more in their distance from where their axes meet get no arc.
ARC_STEP = 0.35
# How far before a corner its curve starts.
_FILLET = 2.2
_BOWS = PITCH, 2 * PITCH, 3.5 * PITCH, 6 * PITCH
_ROUND = ROD * 1.15 * heading(np.arange(20) * TURN / 20)


class Exit(NamedTuple):
    """A way out of a port. The bar is hidden in it for the length `buried`. One that leaves a
    boss's side lies flat, with a `face` along the axis."""

    start: Array
    direction: Array
    buried: float
    face: Array | None

    def ahead(self, length: float) -> Array:
        return self.start + (self.buried + length) * self.direction


class Route(NamedTuple):
    cost: float
    corners: Sequence[Array]
    exits: tuple[Exit, Exit]
    is_curve: bool = False


def side_exit(port: Port, direction: Array) -> Exit:
    start = port.place + port.bore * direction
    return Exit(start, direction, port.radius - port.bore, port.axis)


def exits(port: Port, toward: Array) -> list[Exit]:
    found = [Exit(port.place, sense * port.axis, 0.0, None) for sense in port.senses]
    if port.radius:
        found.append(side_exit(port, across(port.axis, toward - port.place)))
    return found


def routed(first: Exit, via: Sequence[Array], last: Exit, extra: float = 0.0) -> Route | None:
    """None, if it would double back on itself."""
    corners = [first.start]
    for corner in (*via, last.start):
        if norm(corner - corners[-1]) > 2 * SLIGHT:
            corners.append(corner)
    steps = [b - a for a, b in pairwise(corners)]
    if not steps:
        return None
    lengths = [norm(step) for step in steps]
    ways = [first.direction, *(s / n for s, n in zip(steps, lengths, strict=True)), -last.direction]
    bends = [angle(a, b) for a, b in pairwise(ways)]
    if max(bends[0], bends[-1]) > ASKEW or max(bends) > 2.0:
        return None
    for length, (before, after) in zip(lengths, pairwise(bends), strict=True):
        # The inside of a bend needs some length to turn in.
        if length < 0.8 * (math.tan(before / 2) + math.tan(after / 2)):
            return None
    cost = LENGTH * sum(lengths) + sum(BENDING * b + KINK for b in bends if b > ALIGNED)
    return Route(cost + extra, corners, (first, last))


def plain_routes(one: Port, other: Port) -> list[Route]:
    """Straight, with an elbow, cranked, or as an arc; the cheapest first."""
    found: list[Route | None] = [_arc(one, other)]
    for first, last in product(exits(one, other.place), exits(other, one.place)):
        if straight := routed(first, [], last):
            found.append(straight)
            continue
        rays = Line(first.start, first.direction), Line(last.start, last.direction)
        if rays[0].is_parallel(rays[1]):
            run = rays[0].station(last.start) - first.buried - last.buried
            slope = min(1.3 * rays[0].distance(last.start), run - 1.6)
            leads = [
                (share * (run - slope), (1 - share) * (run - slope)) for share in (0.5, 0.2, 0.8)
            ]
        else:
            far = rays[0].nearest(rays[1]) - first.buried, rays[1].nearest(rays[0]) - last.buried
            leads = [far, (far[0], 1.2), (1.2, far[1])]
            if min(far) > 0 and rays[0].distance(last.ahead(far[1])) < 0.3:
                found.append(routed(first, [first.ahead(far[0])], last))
        for number, (out, back) in enumerate([*leads, (1.2, 1.2)]):
            if min(out, back) > 0.5:
                found.append(routed(first, [first.ahead(out), last.ahead(back)], last, number / 9))
    return _sorted(found)


def detours(one: Port, other: Port) -> list[Route]:
    """Bowed out to any side, or leaving a boss sideways."""
    found = []
    chord = other.place - one.place
    x, y, _ = frame(unit(chord), one.axis, other.axis)
    for bow, side in product(_BOWS, (x, -x, y, -y)):
        ends = []
        for port, target in ((one, other.place), (other, one.place)):
            aim = unit(target - port.place) + 1.2 * side
            way = max(exits(port, port.place + aim), key=lambda each: each.direction @ aim)
            lead = way.ahead(1.3)
            rise = max(bow - (lead - port.place) @ side, 0.0)
            forth = min(0.7 * rise, 0.15 * norm(chord)) * unit(target - port.place)
            ends.append((way, [lead, lead + rise * side + forth] if rise > 1 else [lead]))
        (first, out), (last, back) = ends
        found.append(routed(first, out + back[::-1], last, 1.0))
        found.append(routed(first, [out[0], (out[-1] + back[-1]) / 2, back[0]], last, 1.0))
    return _sorted(found)


def _sorted(routes: Sequence[Route | None]) -> list[Route]:
    # Rounded, so that rounding does not choose between mirror images.
    return sorted((route for route in routes if route), key=lambda route: round(route.cost, 4))


def _arc(one: Port, other: Port) -> Route | None:
    """About the point where two bosses' axes meet."""
    station = one.line.meets(other.line) if one.radius and other.radius else None
    if station is None:
        return None
    centre = one.line.at(station)
    arms = one.place - centre, other.place - centre
    near, far = map(norm, arms)
    if min(near, far) < 3 or abs(far - near) > ARC_STEP * max(near, far):
        return None
    x, z = arms[0] / near, arms[1] / far
    y, opening = across(x, z), angle(x, z)
    start, end = math.asin(one.bore / near), opening - math.asin(other.bore / far)
    if (end - start) * near < 1:
        return None
    share = np.linspace(0, 1, 4 * math.ceil(opening / 0.3) + 1)
    eased = np.clip(1.5 * share - 0.25, 0, 1)
    flat = (near + (far - near) * eased**2 * (3 - 2 * eased)) * heading(
        start + (end - start) * share
    )
    path = centre + np.outer(flat.real, x) + np.outer(flat.imag, y)
    ways = side_exit(one, y), side_exit(other, cross(z, cross(x, y)))
    return Route(LENGTH * norm(arms[1] - arms[0]) + abs(far - near), list(path), ways, True)


def filleted(corners: Sequence[Array], steps: int, reach: float = _FILLET) -> Array:
    path, last = [corners[0]], len(corners) - 2
    share = np.linspace(0, 1, steps + 1)[:, None]
    for number, corner in enumerate(corners[1:-1], 1):
        back, on = corners[number - 1] - corner, corners[number + 1] - corner
        room = (
            norm(back) * (0.8 if number == 1 else 0.49),
            norm(on) * (0.8 if number == last else 0.49),
        )
        curve = (1 - share) ** 2 * unit(back) + share**2 * unit(on)
        path += list(corner + min(reach, *room) * curve)
    return np.array([*path, corners[-1]])


def trimmed(path: Array, start: float, end: float) -> Array:
    """Without so much of each end; at the least, its middle."""
    run = np.append(0, space.length(path[1:] - path[:-1]).cumsum())
    low, high = start, run[-1] - end
    if low > high:
        low = high = run[-1] * start / (start + end)
    kept = np.concatenate([[low], run[(run > low) & (run < high)], [high]])
    return np.stack([np.interp(kept, run, part) for part in path.T], 1)


def bar(link: str, route: Route, number: int = 0) -> Part:
    """Flat if it leaves the side of a boss, and else a round rod. Bars of a different `number`
    differ by a hair."""
    first, last = route.exits
    is_flat = first.face is not None or last.face is not None
    reach = BAR_REACH if is_flat else abs(_ROUND[0])
    rough = np.array(route.corners[::4]) if route.is_curve else filleted(route.corners, 2)
    ends = [way.buried + (0.4 if way.buried else reach) for way in route.exits]
    line = trimmed(rough, *ends)

    def shells() -> Iterator[Shell]:
        hair = HAIR * (number % 5)
        path = np.array(route.corners) if route.is_curve else filleted(route.corners, 8)
        if is_flat:
            section = oblong(BAR[0] - hair, BAR[1] - hair, 0.26)
            yield swept(path, section, ENAMEL, (first.face, last.face))
        elif len(path) == 2:
            chord = path[1] - path[0]
            yield cylinder(
                Line(path[0], unit(chord)), -0.1, norm(chord) + 0.1, reach - hair, ENAMEL
            )
        else:
            yield swept(path, _ROUND * (1 - hair), ENAMEL)

    return Part(link, capsules(line[:-1], line[1:], reach), shells)
