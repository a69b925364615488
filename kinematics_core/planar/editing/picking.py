"""Which link of a sketch lies at a place."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ...maths.plane import cross, dot
from ..model.mechanism import Mechanism
from ..model.pair import Wheel

# As a share of a bar's length: what rounding leaves of a point's distance from its line.
_STRAIGHT = 1e-9


@dataclass(frozen=True)
class Spot:
    """A place on a link. `ends` are those of its bar, or the centre of its rim."""

    link: str
    kind: Literal["bar", "plate", "rim", "disc"]
    place: complex
    ends: tuple[str, ...] = ()


def against(place: complex, start: complex, end: complex) -> complex:
    """(along, to the left) of a bar, from its start and in its lengths."""
    return (place - start) / (end - start)


def bars(mechanism: Mechanism, link: str, without: str = "") -> list[tuple[str, str]]:
    """The edges of a link's convex hull; that is one bar, if its points are in line."""
    places = {p: mechanism.sketch[p] for p in mechanism.links[link].points if p != without}
    found = []
    for a, b in itertools.combinations(places, 2):
        if places[a] != places[b]:
            others = [against(place, places[a], places[b]) for place in places.values()]
            sides = {each.imag > 0 for each in others if abs(each.imag) > _STRAIGHT}
            in_line = (each.real for each in others if abs(each.imag) <= _STRAIGHT)
            if len(sides) < 2 and all(abs(along - 0.5) <= 0.5 + _STRAIGHT for along in in_line):
                found.append((a, b))
    return found


def wheels(mechanism: Mechanism) -> list[Wheel]:
    """The wheels, gears and discs that move, from the smallest up."""
    discs = [
        Wheel(name, centre, radius)
        for name, link in mechanism.links.items()
        for centre, radius in link.discs.items()
    ]
    moving = (each for each in (*mechanism.wheels, *discs) if each.link != mechanism.ground)
    return sorted(moving, key=lambda wheel: wheel.radius)


def _is_ring(mechanism: Mechanism, wheel: Wheel) -> bool:
    """Whether its mate runs inside it."""
    sketch = mechanism.sketch
    return any(
        mate.radius < wheel.radius > abs(sketch[mate.centre] - sketch[wheel.centre])
        for pair in mechanism.pairs
        if wheel in pair.wheels
        for mate in pair.wheels
    )


def _edges_near(mechanism: Mechanism, place: complex) -> Iterator[Spot]:
    """The nearest place on each rim and bar."""
    sketch = mechanism.sketch
    for link, centre, radius in wheels(mechanism):
        if spoke := place - sketch[centre]:
            yield Spot(link, "rim", sketch[centre] + spoke * radius / abs(spoke), (centre,))
    round_links = {wheel.link for wheel in mechanism.wheels}
    for link in mechanism.moving_links:
        for a, b in bars(mechanism, link) if link not in round_links else ():
            span = sketch[b] - sketch[a]
            if 0 < (along := dot(place - sketch[a], span) / abs(span) ** 2) < 1:
                yield Spot(link, "bar", sketch[a] + along * span, (a, b))


def _is_on_plate(mechanism: Mechanism, link: str, place: complex) -> bool:
    corners = [mechanism.sketch[point] for point in mechanism.links[link].points]
    return any(
        min(turns := [cross(a - place, b - place) for a, b in itertools.pairwise((*abc, abc[0]))])
        * max(turns)
        > 0
        for abc in itertools.combinations(corners, 3)
    )


def spot_at(mechanism: Mechanism, place: complex, reach: float) -> Spot | None:
    """The nearest bar or rim within reach; else the plate, or smallest disc, that covers it."""
    edge = min(_edges_near(mechanism, place), key=lambda s: abs(s.place - place), default=None)
    if edge and abs(edge.place - place) <= reach:
        return edge
    for link in mechanism.moving_links:
        if _is_on_plate(mechanism, link, place):
            return Spot(link, "plate", place)
    for wheel in wheels(mechanism):
        is_within = abs(place - mechanism.sketch[wheel.centre]) < wheel.radius
        if is_within and not _is_ring(mechanism, wheel):
            return Spot(wheel.link, "disc", place)
    return None


def moving_holders(mechanism: Mechanism, point: str) -> list[str]:
    return [link for link in mechanism.holders[point] if link != mechanism.ground]


def is_fixed(mechanism: Mechanism, point: str) -> bool:
    return mechanism.ground in mechanism.holders[point]


def fixed_pivot(mechanism: Mechanism, link: str) -> str:
    """The link's point on the ground, if it has one."""
    return next((p for p in mechanism.links[link].points if is_fixed(mechanism, p)), "")


def common_link(mechanism: Mechanism, first: str, second: str) -> str:
    """The link that holds both points, if there is one."""
    return next((n for n in mechanism.holders[first] if n in mechanism.holders[second]), "")
