"""A moving link's body: the yokes and bars that join its ports, clear of all else."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice, product
from typing import NamedTuple, Protocol

import numpy as np

from . import routes, yokes
from .kit import Part, Port, round_part
from .room import CLASH, Room
from .routes import TOUCHING, Exit, Route
from .sizes import SLIGHT
from .vectors import Line, across, norm, unit

# The cost of a ring where a cross would do, and of a yoke's extra depth.
_RING, _DEEPER = 2.0, 0.5
# In widths: the least radius of a yoke that closes to a ring, and that of a dowel.
_LEAST_RING, _DOWEL = 9.0, 0.52


class Built(NamedTuple):
    """`cost` is that of its looks, without any clash."""

    cost: float
    parts: tuple[Part, ...] = ()
    # For a yoke: where the link goes on.
    port: Port | None = None


class Picker(Protocol):
    def __call__(self, name: Hashable, make: Callable[[], Iterable[Built]], *joints: int) -> Built:
        """One of the alternatives for a member, which depends on some joints, or else on all."""


class Shelf:
    """Alternatives in the order of their cost. Each is made once, when it is first asked for."""

    def __init__(self) -> None:
        self._made: dict[Hashable, tuple[list[Built], Iterator[Built]]] = {}

    def get(self, key: Hashable, make: Callable[[], Iterable[Built]]) -> Iterator[Built]:
        if key not in self._made:
            self._made[key] = [], iter(make())
        made, coming = self._made[key]
        yield from list(made)
        for each in coming:
            made.append(each)
            yield each


def best(room: Room, choices: Iterable[Built], bound: float) -> tuple[float, Built]:
    """The cheapest, clashes included, with that cost. If none is below the bound, it is the
    bound."""
    chosen = Built(bound)
    for choice in choices:
        if choice.cost >= bound:
            break
        if (cost := choice.cost + room.cost(choice.parts, bound - choice.cost)) < bound:
            bound, chosen = cost, choice
            if cost == choice.cost:
                break
    return bound, chosen


def make_body(
    link: str,
    ports: dict[int, Sequence[Port]],
    edges: Sequence[tuple[int, int]],
    pick: Picker,
    is_rod: bool,
) -> None:
    """Asks `pick` for each member. `ports` are by the number of their joint, and the `edges` say
    which joints are to be joined."""
    ports, left = dict(ports), []
    edges = [(a, b) for a, b in edges if ports[a] and ports[b]]
    forked = {joint for joint, each in ports.items() if each and each[0].spread}
    for a, b in edges:
        one, other = ports[a][0], ports[b][0]
        if one.spread and other.spread and norm(one.place - other.place) < 4 * SLIGHT:
            pick((one, other), partial(_crosses, link, one, other), a, b)
            forked -= {a, b}
            ports[a], ports[b] = _bosses(one), _bosses(other)
        else:
            left.append((a, b))
    given = dict(ports)
    for joint in sorted(forked):
        port = given[joint][0]
        near = tuple(given[a + b - joint][0] for a, b in left if joint in (a, b))
        crown = pick((port, near), partial(_yokes, link, port, near)).port
        ports[joint] = [crown] if crown else []
    for number, (a, b) in enumerate(left):
        for ends in (tuple(product(*sides)) for sides in product(_held(ports[a]), _held(ports[b]))):
            nearest = min(ends, key=_apart, default=None)
            if nearest and _apart(nearest) > TOUCHING:
                pick(ends, partial(bars, link, ends, number, is_rod), a, b)
                number += 2
            elif nearest:
                pick(nearest, partial(_dowels, link, *nearest), a, b)


def _apart(ends: tuple[Port, Port]) -> float:
    return norm(ends[0].place - ends[1].place)


def _dowels(link: str, one: Port, other: Port) -> Iterator[Built]:
    """What closes any gap between ports that all but touch, unless a pin may run through one."""
    length = _apart((one, other))
    if length < SLIGHT or any(port.bore or len(port.senses) > 1 for port in (one, other)):
        yield Built(0.0)
    else:
        line = Line(one.place, unit(other.place - one.place))
        yield Built(0.0, (round_part(link, line, (0.0, length), _DOWEL, "metal"),))


def _held(ports: Sequence[Port]) -> list[Sequence[Port]]:
    """The sets of ports of which each needs one bar."""
    return [[port] for port in ports if port.is_needed] or [ports]


def _bosses(port: Port) -> list[Port]:
    return [
        Port(port.line.at(side * port.spread), port.axis, port.radius, (), port.bore)
        for side in (-1, 1)
    ]


def _crosses(link: str, one: Port, other: Port) -> Iterator[Built]:
    if not (one.bore or other.bore):
        yield Built(0.0, (yokes.cross_of(link, one, other),))
    yield Built(_RING, tuple(yokes.ring(link, one, other)))


def _yokes(link: str, port: Port, near: Sequence[Port]) -> Iterator[Built]:
    aims = [each.place - port.place for each in near]
    way = across(port.axis, sum(aims, np.zeros(3)), *aims, *(each.axis for each in near))
    least = max(port.spread, yokes.LEAST_DEPTH)
    room = min((aim @ way for aim in aims), default=np.inf)
    is_ahead = len(near) == 1 and not near[0].spread and norm(aims[0] - room * way) < TOUCHING
    if is_ahead and 0.6 * least < room < least + 2.5:
        # It ends on the next boss itself, and a large one closes to a ring.
        half = yokes.yoke(link, port, way, room)
        if port.spread > _LEAST_RING:
            yield Built(0.0, (half, yokes.yoke(link, port, -way, room, 1)))
        yield Built(0.5, (half,))
    for extra in (0.0, 0.3 * least, 0.7 * least, 1.3 * least):
        hub, onward = yokes.crown(link, port, way, least + extra)
        yield Built(_DEEPER * extra, (yokes.yoke(link, port, way, least + extra), hub), onward)


def bars(
    link: str, ends: Sequence[tuple[Port, Port]], number: int, is_rod: bool = False
) -> Iterator[Built]:
    """A rod that is free to spin must stay straight."""

    def merged(find: Callable[[Port, Port], list[Route]]) -> Iterator[Route]:
        yield from sorted((r for pair in ends for r in find(*pair)), key=lambda r: round(r.cost, 4))

    plain = list(islice(merged(routes.plain_routes), 5))
    if not plain:
        # Ports that are too near for any bend are joined as they lie.
        one, other = min(ends, key=_apart)
        way = unit(other.place - one.place)
        first, last = (
            Exit(port.place + port.bore * across(port.axis, to), to, port.radius, None)
            for port, to in ((one, way), (other, -way))
        )
        cost = routes.LENGTH * norm(other.place - one.place) + CLASH / 5
        plain = [Route(cost, [first.start, last.start], (first, last))]
    for route in chain(plain, () if is_rod else merged(routes.detours)):
        yield Built(route.cost, (routes.bar(link, route, number),))
