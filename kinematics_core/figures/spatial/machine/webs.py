"""A link whose bosses lie in one plane becomes a plate: ribs between them, with webs in between."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import combinations

import numpy as np

from ....maths.arrays import Array
from ....maths.plane import cross, unit
from ...shells import Shell
from . import routes
from .envelopes import sheet
from .kit import Part, Port
from .room import Room
from .sizes import WEB
from .stock import ENAMEL, slab
from .vectors import frame

# A larger web, in square widths, would hide too much, so it is left open.
_LARGEST = 75.0
# A rib passes no nearer than this to another boss.
_PASSING = 2.0
# How far from its corners a web is cut off, to stay out of the bores.
_CORNER = 1.25


def fill(
    link: str,
    ports: Mapping[int, Sequence[Port]],
    edges: Sequence[tuple[int, int]],
    room: Room,
    add: Callable[[Iterable[Part]], bool],
) -> None:
    """`edges` are the joints that have a bar between them already."""
    bosses = {
        n: each[0]
        for n, each in ports.items()
        if len(each) == 1 and each[0].radius and not each[0].spread
    }
    groups = ({n: b for n, b in bosses.items() if _is_level(a, b)} for a in bosses.values())
    level = max(groups, key=len, default={})
    if len(level) < 3:
        return
    origin, axis = next(iter(level.values())).line
    axes = frame(axis)
    flat = {n: complex(*(axes[:2] @ (port.place - origin))) for n, port in level.items()}
    drawn, ribs = [edge for edge in edges if set(edge) <= set(level)], set()
    by_length = sorted(combinations(level, 2), key=lambda e: round(abs(flat[e[0]] - flat[e[1]]), 3))
    for number, (a, b) in enumerate(by_length):
        straight = [r for r in routes.plain_routes(level[a], level[b]) if len(r.corners) == 2]
        bars = [routes.bar(link, route, len(edges) + number) for route in straight[:1]]
        if (a, b) in drawn:
            ribs |= {(a, b)} if bars and not room.near(bars[0]) else set()
        elif _is_open(flat, drawn, a, b) and add(bars):
            drawn.append((a, b))
            ribs.add((a, b))
    for trio in combinations(level, 3):
        if ribs.issuperset(combinations(trio, 2)):
            corners = np.array([flat[n] for n in trio])
            area = cross(corners[1] - corners[0], corners[2] - corners[0]) / 2
            corners = corners[:: 1 if area > 0 else -1]
            sides = np.roll(corners, -1) - corners
            is_empty = not any((cross(sides, at - corners) > 1e-6).all() for at in flat.values())
            if is_empty and 2 < abs(area) < _LARGEST and np.abs(sides).min() > 3 * _CORNER:
                add([_web(link, origin, axes, corners)])


def _is_level(one: Port, other: Port) -> bool:
    return one.line.is_parallel(other.line) and abs(one.line.station(other.place)) < 0.1


def _is_open(flat: Mapping[int, complex], drawn: Sequence[tuple[int, int]], a: int, b: int) -> bool:
    """Whether a rib would neither cross another nor graze a boss."""
    start, end = flat[a], flat[b]
    for n, place in flat.items():
        share = min(max(((place - start) / (end - start or 1)).real, 0), 1)
        if n not in (a, b) and abs(start + share * (end - start) - place) < _PASSING:
            return False
    for p, q in ((flat[c], flat[d]) for c, d in drawn if not {a, b} & {c, d}):
        parts = cross(end - start, p - start) * cross(end - start, q - start) < 0
        if parts and cross(q - p, start - p) * cross(q - p, end - p) < 0:
            return False
    return True


def _web(link: str, origin: Array, axes: Array, corners: Array) -> Part:
    before, after = (unit(np.roll(corners, shift) - corners) for shift in (1, -1))
    outline = np.stack([corners + _CORNER * before, corners + _CORNER * after], 1).ravel()
    inner = corners.mean() + (corners - corners.mean()) * max(
        1 - 2.2 / np.abs(corners - corners.mean()).min(), 0.2
    )
    return Part(link, sheet(origin, axes, inner, 0.45), partial(_shells, origin, axes, outline))


def _shells(origin: Array, axes: Array, outline: Array) -> list[Shell]:
    return [slab(origin, axes, outline, (-WEB, WEB), ENAMEL, 0.0)]
