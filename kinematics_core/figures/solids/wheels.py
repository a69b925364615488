"""Wheels and rings, with spokes or a mark so that their turning shows."""

from __future__ import annotations

import cmath
from collections.abc import Mapping

import numpy as np

from ...maths.arrays import TURN, wrapped
from ...maths.plane import heading, unit
from ..markers import circle
from .parts import DETAIL, Paint, Part
from .regions import Region
from .shapes import Band, Plate, Shape

# A wheel smaller than this many half-widths of a bar has no room for spokes.
_SMALLEST_SPOKED = 4.2


def wheel(
    link: str,
    centre: complex,
    radius: float,
    held: Mapping[str, complex],
    width: float,
    spoked: bool = True,
    rim: float = 0.0,
) -> Part:
    """A wheel that carries the points `held`. `rim` is half the width of a spoked one's."""
    disc = Region((Plate((centre,), radius),), DETAIL * width)
    arms = [place - centre for place in held.values() if abs(place - centre) > width]
    first = unit(arms[0]) if arms else 1
    if radius < _SMALLEST_SPOKED * width or not spoked:
        paints = _plain_face(centre, radius, width, not arms)
        recess = next((paint.contours[0] for paint in paints if paint.ink == ".pale"), None)
        return Part(link, disc, list(held), paints=paints, recess=recess, hub=centre)
    rim = rim or float(np.clip(0.07 * radius, 0.55 * width, 1.5 * width))
    spoke = float(np.clip(0.05 * radius, 0.45 * width, 1.0 * width))
    bend = radius - rim

    def misfit(count: int) -> float:
        return sum(abs(wrapped(cmath.phase(arm / first), TURN / count)) for arm in arms)

    count = min((5, 6, 4), key=lambda n: round(misfit(n), 3))
    rays = [complex(first * heading(TURN * k / count)) for k in range(count)]
    shapes: list[Shape] = [
        Band(centre, bend, rim),
        Plate((centre,), max(1.25 * width, 0.16 * radius)),
    ]
    for arm in arms:
        if abs(arm) < radius - width:
            shapes.append(Plate((centre + arm,), width))
            if min(abs(arm - ray * abs(arm)) for ray in rays) > width:
                rays.append(unit(arm))
    shapes += [Plate((centre, centre + ray * bend), spoke) for ray in rays]
    windows = Region(tuple(shapes), DETAIL * width).contours[1:]
    mark = Paint((circle(0.55 * rim, centre + bend * rays[0], 16),), "outline")
    part = Part(link, disc, list(held), (*disc.contours, *windows), [] if arms else [mark])
    part.recess, part.hub = circle(bend - 0.8 * rim, centre, 96), centre
    return part


def flywheel(link: str, point: str, centre: complex, radius: float, width: float) -> Part:
    """With a heavy rim. It is keyed to the shaft alone, so the crank stays a crank."""
    return wheel(link, centre, radius, {point: centre}, width, rim=0.11 * radius)


def _plain_face(centre: complex, radius: float, width: float, marked: bool) -> list[Paint]:
    """A large disc is pale inside its rim, so that overlays stand out on it."""
    paints = []
    if radius >= _SMALLEST_SPOKED * width:
        paints.append(Paint((circle(radius - 0.6 * width, centre, 120),), ".pale"))
    if marked:
        half = min(0.11, 0.35 * width / radius)
        wedge = np.array([0.3 - 0.3j * half, 0.92 - 1j * half, 0.92 + 1j * half, 0.3 + 0.3j * half])
        paints.append(Paint((centre + 1j * wedge * radius,), ".side"))
    return paints


def ring(link: str, centre: complex, radius: float, width: float) -> Part:
    """A ring whose inner surface has the given radius."""
    band = Band(centre, radius + 0.8 * width, 0.8 * width)
    return Part(link, Region((band,), DETAIL * width))


def spider(
    link: str, centre: complex, radius: float, toward: complex, width: float
) -> tuple[Part, list[complex]]:
    """Arms that hold a ring from another layer, and the places of the posts at their ends."""
    posts = [complex(centre + radius * toward * heading(TURN * k / 3)) for k in range(3)]
    shapes = (
        Plate((centre,), 1.3 * width),
        *(Plate((centre, post), 0.7 * width) for post in posts),
    )
    return Part(link, Region(shapes, DETAIL * width), hub=centre), posts
