"""The standards, which lead from the frame's ports down to the bedplate."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np

from ....maths.arrays import TURN, Array
from ...shells import Shell
from .bodies import Built
from .envelopes import capsules
from .kit import Part, Port
from .routes import LENGTH, Exit, Route, exits, filleted, routed, side_exit, trimmed
from .site import FRONT, Site
from .sizes import BEVEL, HAIR, LEG, LEG_REACH
from .stock import ENAMEL, hexagon, oblong, slab, swept, turned
from .vectors import UP, Line, X, across, cross, distinct, frame, norm, unit

FOOT = 0.6
# The cost of a width by which a standard stands before the mechanism's middle.
HIDING = 0.12
# How far an arm may reach out before it turns down, and rise before it does so.
_REACHES, _RISES = (0.0, 2.5, 5.0, 8.0, 12.0, 17.0, 24.0, 34.0), (0.0, 4.0, 10.0)
_TAPER, _BEND = 1.5, 3.2


def standards(site: Site, port: Port, bed: float, number: int, is_final: bool) -> Iterator[Built]:
    """The cheapest first. `bed` is the height of the bedplate's top."""
    down = Exit(port.place, -UP, 0.0, None)
    ways = exits(port, port.place - UP)
    if (plumb := max(ways, key=lambda way: -way.direction[2])).direction[2] < -0.999:
        down = plumb._replace(direction=-UP)
        if route := _to_bed(site, down, [], bed):
            yield from _built(site.ground, route, number, is_final)
    outwards = across(UP, port.place - site.middle, -FRONT)
    level = across(UP, port.axis, X)
    sides = distinct([level, -level, cross(UP, level), cross(level, UP), outwards])
    found: list[Route | None] = []
    for side in sides:
        starts = [way for way in ways if way.face is None]
        if port.radius:
            aims = distinct(across(port.axis, aim, side) for aim in (side, -UP))
            starts += [side_exit(port, aim) for aim in aims]
        for way, reach in product(starts, _REACHES):
            lead = way.ahead(1.6)
            if reach or side is sides[0]:
                found.append(_to_bed(site, way, [lead, lead + reach * side], bed))
        for rise, reach in product(_RISES[1:], _REACHES[2::2]):
            way = max(exits(port, port.place + UP + 0.1 * side), key=lambda way: way.direction[2])
            if way.direction[2] > 0.5:
                lead = way.ahead(rise)
                found.append(_to_bed(site, way, [lead, lead + reach * side], bed))
    for route in sorted((each for each in found if each), key=lambda each: round(each.cost, 4)):
        yield from _built(site.ground, route, number, is_final)


def _to_bed(site: Site, way: Exit, via: list[Array], bed: float) -> Route | None:
    if len(via) == 2 and norm(step := via[1] - via[0]) and unit(step) @ way.direction > 0.999:
        via = via[1:]
    top = via[-1] if via else way.start
    if top[2] < bed + (FOOT + 1 if via else 0.1):
        return None
    foot = np.array([top[0], top[1], bed])
    hiding = HIDING * max((foot - site.middle) @ FRONT, 0.0) * bool(via)
    # Its height is no fault of its own, but how far it reaches out is.
    extra = hiding + LENGTH * (norm((top - way.start)[:2]) - (way.start[2] - bed))
    return routed(way, via, Exit(foot, UP, 0.0, None), extra)


def _built(ground: str, route: Route, number: int, is_final: bool) -> Iterator[Built]:
    """An upright one is tapered, where there is room."""
    way, is_upright = route.exits[0], len(route.corners) == 2
    line = trimmed(
        filleted(route.corners, 2, _BEND), way.buried + (0.6 if way.buried else 1.2), 0.0
    )
    drums = capsules(line[:-1], line[1:], LEG_REACH)
    if is_final and is_upright:
        wide = capsules((line[0] + line[-1]) / 2, line[-1], _TAPER * LEG_REACH)
        stout = np.vstack([capsules(line[0], line[-1], LEG_REACH * (0.9 + _TAPER) / 2), wide])
        yield Built(route.cost, (Part(ground, stout, lambda: _shells(route, number, _TAPER)),))
    yield Built(route.cost + 0.01, (Part(ground, drums, lambda: _shells(route, number, 1.0)),))


def _shells(route: Route, number: int, taper: float) -> Iterator[Shell]:
    way, foot, hair = route.exits[0], route.corners[-1], HAIR * (number % 7)
    upright = Line(foot, UP)
    if way.face is None and len(route.corners) == 2:
        height, top = way.start[2] - foot[2], 0.95 - hair
        base = top * (taper + 0.05)
        radii, heights = [0, base + 1.3, base + 1.3, base, top, 0], [-0.1, -0.1, FOOT, FOOT]
        stations = np.array([*heights, max(height, 1.1 * FOOT), max(height, 1.1 * FOOT)]) - hair
        yield turned(upright, np.array(radii) + 1j * stations, ENAMEL)
        for turn in (np.arange(4) + 0.5) * TURN / 4:
            place = foot + (base + 0.68) * np.array([np.cos(turn), np.sin(turn), 0])
            yield hexagon(Line(place, UP), FOOT / 2, FOOT + 0.28 - hair, 0.38, "metal")
        return
    path = filleted(route.corners, 8, _BEND)
    face = across(UP, *([] if way.face is None else [way.face]), route.corners[1] - way.start, X)
    section = oblong(LEG[0] - hair, LEG[1] - hair, 0.3)
    yield swept(
        path,
        section,
        ENAMEL,
        (way.face, face if len(path) == 2 else None) if way.face is not None else (None, face),
        (1.0, taper),
    )
    axes, half = frame(UP, cross(face, UP)), LEG[0] * taper + 1.6
    yield slab(foot, axes, oblong(half, 1.7 - hair, 0.5), (-BEVEL, FOOT - hair), ENAMEL)
    for side in (-1, 1):
        bolt = Line(foot + side * (half - 0.8) * axes[0], UP)
        yield hexagon(bolt, FOOT / 2, FOOT + 0.32 - hair, 0.48, "metal")


def bedplate(feet: Array, swept_over: Array, bed: float, thickness: float) -> Shell:
    """It reaches out under the feet, and under most of what moves above it."""
    middle, half = (swept_over.min(0) + swept_over.max(0)) / 2, 0.36 * np.ptp(swept_over, axis=0)
    low, high = (
        np.minimum(feet.min(0) - 1.3, middle - half),
        np.maximum(feet.max(0) + 1.3, middle + half),
    )
    (x, y, _), (wide, deep, _) = (low + high) / 2, (high - low) / 2
    outline = oblong(wide, deep, 1.6, 6)
    return slab(np.array([x, y, bed]), np.eye(3), outline, (-thickness, 0), "bedplate", 1.5 * BEVEL)
