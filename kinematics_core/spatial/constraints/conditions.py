"""The equations that several kinds of pair have in common. `links` are the carried link and its
carrier, and directions are the same on both while they stand as drawn."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ...maths import space
from ...maths.arrays import Array
from ...messages import Message, message
from . import measures
from .body import Bodies, Site
from .equations import Equation, Sites
from .jets import Series

Links = tuple[str, str]


def numbers(sites: Sites, links: Links) -> tuple[int, ...]:
    return tuple(map(sites.number, links))


def together(sites: Sites, links: Links, point: str) -> Equation:
    """p₁ − p₂ = 0."""

    def wording(gap: str) -> Message:
        return message("the joint at {point} is open by {gap}", point=point, gap=gap)

    first, second = (sites.point(link, point) for link in links)
    return Equation(partial(measures.gap, first, second), numbers(sites, links), wording, 3)


def parallel(sites: Sites, links: Links, direction: Array, point: str, count: int = 2) -> Equation:
    """d₁ − d₂ = 0. Beside another such equation, it has a `count` of 1."""

    def wording(gap: str) -> Message:
        return message("the pair at {point} is askew by {gap}", point=point, gap=gap)

    first, second = (sites.direction(link, direction) for link in links)
    return Equation(
        partial(measures.gap, first, second), numbers(sites, links), wording, count, True
    )


def _guide(
    sites: Sites, links: Links, point: str, origin: Array, direction: Array
) -> tuple[Site, Site, Site]:
    rider, on = links
    return sites.point(rider, point), sites.place(on, origin), sites.direction(on, direction)


def _off_guide(point: str) -> Callable[[str], Message]:
    return lambda gap: message("{point} is {gap} off its guide", point=point, gap=gap)


def on_line(sites: Sites, links: Links, point: str, origin: Array, direction: Array) -> Equation:
    """(p − o) × d = 0."""
    measure = partial(measures.offset, *_guide(sites, links, point, origin, direction))
    return Equation(measure, numbers(sites, links), _off_guide(point), 2)


def in_plane(sites: Sites, links: Links, point: str, origin: Array, normal: Array) -> Equation:
    """(p − o)·n = 0."""
    measure = travel_along(sites, links, point, origin, normal)
    return Equation(measure, numbers(sites, links), _off_guide(point))


def travel_along(
    sites: Sites, links: Links, point: str, origin: Array, direction: Array
) -> Callable[[Bodies], Series]:
    return partial(measures.travel, *_guide(sites, links, point, origin, direction))


def turn_about(sites: Sites, links: Links, axis: Array) -> Callable[[Bodies], Series]:
    """From −π to π, right-handed, and 0 as drawn."""
    x, y, _ = space.axes_about(axis)
    mark = sites.direction(links[0], x)
    return partial(measures.turn, mark, sites.direction(links[1], x), sites.direction(links[1], y))
