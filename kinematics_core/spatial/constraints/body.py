"""A link in motion, and the points and directions fixed in it. See `jets` for the layout."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...maths.arrays import Array, Values
from .jets import Series, cross, minus, plus


@dataclass(frozen=True, eq=False)
class Site:
    """A point or a direction, given in the own frame of the link with this number."""

    link: int
    own: Array
    is_point: bool

    def at(self, bodies: Bodies) -> Series:
        return bodies[self.link].jet(self)


def turned(rotation: Array | None, own: Array) -> Array:
    """`rotation` is [row, column, frame], or None for no turn."""
    return own[:, None, None] if rotation is None else (own @ rotation)[:, None]


class Pose:
    """The link's own point `anchor` is at `origin`."""

    def __init__(self, rotation: Array | None, anchor: Array, origin: Array) -> None:
        self.rotation, self.anchor, self.origin = rotation, anchor, origin
        self._found: dict[Site, tuple[Values, Array]] = {}

    def locate(self, site: Site) -> tuple[Values, Array]:
        """The vector that turns with the link, which for a point is its arm; and the site."""
        if site not in self._found:
            if site.is_point:
                own = site.own - self.anchor
                arm = turned(self.rotation, own) if own.any() else None
                self._found[site] = arm, plus(self.origin, arm)
            else:
                self._found[site] = (direction := turned(self.rotation, site.own)), direction
        return self._found[site]


class Body:
    """A pose with `order` derivatives: (v, a) of its anchor, and (ω, ε), or as many of those."""

    def __init__(self, pose: Pose, linear: Series, angular: Series) -> None:
        self.pose, self.linear, self.angular = pose, linear, angular
        self._jets: dict[Site, Series] = {}

    def jet(self, site: Site) -> Series:
        if site not in self._jets:
            arm, value = self.pose.locate(site)
            rates = turning(arm, self.angular)
            self._jets[site] = value, *(map(plus, self.linear, rates) if site.is_point else rates)
        return self._jets[site]

    def of_first_order(self) -> Body:
        return Body(self.pose, self.linear[:1], self.angular[:1])

    def rates_at(self, place: Array) -> Series:
        """Those of its own point that is at a place."""
        arm = minus(place, self.pose.origin)
        return tuple(map(plus, self.linear, turning(arm, self.angular)))


def turning(vector: Values, angular: Series) -> Series:
    """For a vector r that is fixed in a body: r' = ω × r, and r'' = ε × r + ω × r'."""
    rate = cross(angular[0], vector)
    if len(angular) == 1:
        return (rate,)
    return rate, plus(cross(angular[1], vector), cross(angular[0], rate))


def resting(pose: Pose, order: int) -> Body:
    return Body(pose, (None,) * order, (None,) * order)


def ground_pose() -> Pose:
    return Pose(None, np.zeros(3), np.zeros((3, 1, 1)))


Bodies = Mapping[int, Body]
