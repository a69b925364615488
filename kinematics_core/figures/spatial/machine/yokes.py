"""What holds two bosses on one axis: a yoke, or with two more a cross or a ring."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ....maths.arrays import TURN, Array
from ...shells import Shell
from .envelopes import capsules, globe
from .kit import Part, Port, stacked
from .routes import Exit, Route, bar, side_exit
from .sizes import BAR, HAIR, PITCH
from .stock import ENAMEL, cylinder, sphere, turned
from .vectors import Line, across

# The least depth of a yoke that clears a boss between its arms.
LEAST_DEPTH = 3.5
_ARM, _HUB = 0.8, 1.45


def yoke(link: str, port: Port, way: Array, depth: float, number: int = 0) -> Part:
    """A U that leads from the two bosses round to a crown, so deep along `way`."""
    spread, rise = port.spread, min(port.spread, depth)
    straight = depth - rise
    start = np.arcsin(max(port.bore - straight, 0.0) / rise)
    angles = np.linspace(start, TURN / 2 - start, 25 if spread < 3 * PITCH else 41)
    along, out = spread * np.cos(angles), straight + rise * np.sin(angles)
    if straight > port.bore + 0.1:
        legs = np.linspace(port.bore, straight, 5)[:-1]
        along = np.concatenate([np.full(4, spread), along, np.full(4, -spread)])
        out = np.concatenate([legs, out, legs[::-1]])
    path = port.place + np.outer(along, port.axis) + np.outer(out, way)
    first, last = (Exit(end, way, port.radius - port.bore, port.axis) for end in path[[0, -1]])
    return bar(link, Route(0.0, list(path), (first, last), True), number)


def crown(link: str, port: Port, way: Array, depth: float) -> tuple[Part, Port]:
    """The hub on a yoke's back, from which the link goes on."""
    line, radius = Line(port.place + depth * way, way), BAR[0] + (0.35 if port.spread > 3 else 0.1)
    profile = np.array([0, radius, radius, 0.75, 0]) + 1j * np.array([-0.55, -0.55, 0.7, 1.1, 1.1])
    part = Part(link, globe(line.at(0.2), 0.9), lambda: [turned(line, profile, ENAMEL)])
    return part, Port(line.at(0.3), way, radius, (1,))


def cross_of(link: str, one: Port, other: Port) -> Part:
    def shells() -> Iterator[Shell]:
        yield sphere(one.place, min(_HUB, one.spread - 0.2), ENAMEL)
        for hair, port in enumerate((one, other)):
            yield cylinder(port.line, -port.spread, port.spread, _ARM - HAIR * hair, ENAMEL)

    arms = [
        capsules(port.line.at(1 - port.spread), port.line.at(port.spread - 1), _ARM)
        for port in (one, other)
    ]
    return Part(link, stacked(globe(one.place, min(_HUB, one.spread)), *arms), shells)


def ring(link: str, one: Port, other: Port) -> list[Part]:
    """Four quarters of an ellipse, from boss to boss."""
    parts = []
    start, end = (
        np.arcsin(min(one.bore / other.spread, 0.6)),
        np.arccos(min(other.bore / one.spread, 0.6)),
    )
    angles = np.linspace(start, end, 21)
    for number, (a, b) in enumerate(((1, 1), (1, -1), (-1, -1), (-1, 1))):
        x, y = a * one.axis, b * other.axis
        path = one.place + np.outer(one.spread * np.cos(angles), x)
        path += np.outer(other.spread * np.sin(angles), y)
        ways = side_exit(one, across(x, y)), side_exit(other, across(y, x))
        parts.append(bar(link, Route(0.0, list(path), ways, True), number))
    return parts
