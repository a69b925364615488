"""Scalar measures of the links' poses. Every pair and drive is a linear equation in these.

A measure gives its value, its exact first and second rates, and its gradient. The gradient is a
list of wrenches: a force at a place and a couple on a link, whose virtual work is δ(measure).
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ...maths.arrays import Jet, Values
from ...maths.plane import cross, dot
from .body import Bodies, difference


class Site(NamedTuple):
    """A point in a link's own frame."""

    link: int
    point: complex

    def place(self, bodies: Bodies) -> Values:
        return bodies[self.link].place(self.point)

    def at(self, bodies: Bodies) -> Jet:
        return bodies[self.link].at(self.point)


class Wrench(NamedTuple):
    """A force at a place and a couple, on one link."""

    link: int
    place: Values
    force: Values
    couple: Values = 0.0

    def times(self, weight: Values) -> Wrench:
        return Wrench(self.link, self.place, weight * self.force, weight * self.couple)


class Measure(Protocol):
    @property
    def links(self) -> tuple[int, ...]: ...

    def linearise(self, bodies: Bodies) -> tuple[Values, list[Wrench]]:
        """The value and the gradient; these need positions only."""

    def rates(self, bodies: Bodies) -> tuple[Values, Values]: ...


@dataclass(frozen=True)
class Angle:
    """A link's turn from the sketch."""

    link: int

    @property
    def links(self) -> tuple[int, ...]:
        return (self.link,)

    def linearise(self, bodies: Bodies) -> tuple[Values, list[Wrench]]:
        body = bodies[self.link]
        return body.angle, [Wrench(self.link, body.base[0], 0j, 1.0)]

    def rates(self, bodies: Bodies) -> tuple[Values, Values]:
        return bodies[self.link].omega, bodies[self.link].epsilon


@dataclass(frozen=True)
class _Between:
    end: Site
    start: Site

    @property
    def links(self) -> tuple[int, ...]:
        return self.end.link, self.start.link


@dataclass(frozen=True)
class Gap(_Between):
    """The vector from `start` to `end`, as a complex value: a pin's two equations at once.
    Its gradient is that of the x part; the y part has the forces turned by 90°."""

    def linearise(self, bodies: Bodies) -> tuple[Values, list[Wrench]]:
        end, start = self.end.place(bodies), self.start.place(bodies)
        return end - start, [
            Wrench(self.end.link, end, 1 + 0j),
            Wrench(self.start.link, start, -1 + 0j),
        ]

    def rates(self, bodies: Bodies) -> tuple[Values, Values]:
        return difference(self.end.at(bodies), self.start.at(bodies))[1:]


@dataclass(frozen=True)
class Travel(_Between):
    """(end − start)·d, for a direction d fixed in the link of `start`. With r = end − start, its
    rates are r'·d + r·d' and r''·d + 2r'·d' + r·d''."""

    direction: complex

    def linearise(self, bodies: Bodies) -> tuple[Values, list[Wrench]]:
        rider = self.end.place(bodies)
        axis = bodies[self.start.link].rotation * self.direction
        wrenches = [Wrench(self.end.link, rider, axis), Wrench(self.start.link, rider, -axis)]
        return dot(rider - self.start.place(bodies), axis), wrenches

    def rates(self, bodies: Bodies) -> tuple[Values, Values]:
        r, v, a = difference(self.end.at(bodies), self.start.at(bodies))
        if not self.start.link:
            return dot(v, self.direction), dot(a, self.direction)
        d, d1, d2 = bodies[self.start.link].direction(self.direction)
        return dot(v, d) + dot(r, d1), dot(a, d) + 2 * dot(v, d1) + dot(r, d2)


@dataclass(frozen=True)
class Distance(_Between):
    """l = |r|, with r = end − start. Its rates are r·r'/l and (r·r'' + (r×r'/l)²)/l."""

    def linearise(self, bodies: Bodies) -> tuple[Values, list[Wrench]]:
        end, start = self.end.place(bodies), self.start.place(bodies)
        length = np.abs(end - start)
        axis = (end - start) / length
        return length, [Wrench(self.end.link, end, axis), Wrench(self.start.link, start, -axis)]

    def rates(self, bodies: Bodies) -> tuple[Values, Values]:
        r, v, a = difference(self.end.at(bodies), self.start.at(bodies))
        length = np.abs(r)
        return dot(r, v) / length, (dot(r, a) + (cross(r, v) / length) ** 2) / length


@dataclass(frozen=True)
class Bearing(_Between):
    """arg(end − start) = Im log r, so its rates are Im(r'/r) and Im(r''/r − (r'/r)²)."""

    def linearise(self, bodies: Bodies) -> tuple[Values, list[Wrench]]:
        end, start = self.end.place(bodies), self.start.place(bodies)
        force = 1j / np.conj(end - start)
        wrenches = [Wrench(self.end.link, end, force), Wrench(self.start.link, start, -force)]
        return np.angle(end - start), wrenches

    def rates(self, bodies: Bodies) -> tuple[Values, Values]:
        r, v, a = difference(self.end.at(bodies), self.start.at(bodies))
        growth = v / r
        return growth.imag, (a / r - growth * growth).imag
