"""`[[ellipses]]`: two equal ellipses that roll on each other, each turning about a focus."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from ...maths.arrays import Jet, Values
from ...maths.plane import dot, heading, unit
from ...messages import Message, message, template
from ...reading.fields import Table, within
from ...reading.roles import Role
from ..constraints.body import Bodies
from ..constraints.equations import Equation
from ..constraints.measures import Angle, Bearing, Wrench
from ..constraints.rolling import willis
from ..constraints.sites import Sites
from ..model.link import MovingParts
from ..model.pair import Pair, PairCount
from .parts import Parts
from .table import PairTable
from .values import TWO_WHEEL_KEYS


@dataclass(frozen=True)
class Ellipses(Pair):
    """`axis` is the direction from the first's pivot to its other focus. The `distance` between
    the pivots is also the major axis."""

    centres: tuple[str, str]
    eccentricity: float
    distance: float
    axis: float

    count = PairCount(higher=1)

    @property
    def discs(self) -> tuple[str, ...]:
        return self.links

    @property
    def has_sketched_outline(self) -> bool:
        return True

    def equations(self, sites: Sites) -> list[Equation]:
        """Willis's equation for two equal round wheels, with the second's lead added."""
        start, end = map(sites.point, self.links, self.centres)
        first, second = map(sites.angle, self.links)
        centres = Bearing(end, start)
        equal = willis(self._out_by, (1, first), (1, second), centres)
        lead = _Lead(first, centres, self.axis, self.eccentricity)
        return [replace(equal, terms=(*equal.terms, (1, lead)))]

    def _out_by(self, gap: str) -> Message:
        first, second = self.links
        return message(
            "the contact between {first} and {second} is out by {gap}",
            first=first,
            second=second,
            gap=gap,
        )

    def axes(self, motion: MovingParts) -> tuple[float, float]:
        """In each link's own frame, the direction from its pivot to its other focus."""
        first, second = (complex(motion.of_point(centre)[0][0]) for centre in self.centres)
        turns = [float(motion.of_link(link).turn[0]) for link in self.links]
        focus = first + self.eccentricity * self.distance * heading(self.axis + turns[0])
        # The second wheel is the first, mirrored in their common tangent: that swaps `focus` with
        # its pivot, and takes the first's pivot to its other focus.
        across = unit(second - focus)
        mirrored = first - 2 * across * dot(first - (focus + second) / 2, across)
        return self.axis, cmath.phase(mirrored - second) - turns[1]


@dataclass(frozen=True)
class _Lead:
    """How far the second ellipse runs ahead of an equal round wheel:

        f = 2·atan2(e·sin x, 1 − e·cos x),   f' = (1 − e²)/q − 1,   f'' = −2e(1 − e²)·sin x/q²,

    where e is the eccentricity, x the angle of the first's far vertex from the line of centres,
    and q = 1 − 2e·cos x + e².
    """

    wheel: Angle
    centres: Bearing
    axis: float
    eccentricity: float

    @property
    def links(self) -> tuple[int, ...]:
        return self.centres.links

    def _jet(self, x: Values) -> Jet:
        e = self.eccentricity
        q = 1 - 2 * e * np.cos(x) + e * e
        lead = 2 * np.arctan2(e * np.sin(x), 1 - e * np.cos(x))
        return lead, (1 - e * e) / q - 1, -2 * e * (1 - e * e) * np.sin(x) / q**2

    def linearise(self, bodies: Bodies) -> tuple[Values, list[Wrench]]:
        turn, own = self.wheel.linearise(bodies)
        bearing, others = self.centres.linearise(bodies)
        lead, f1, _ = self._jet(turn + self.axis - bearing)
        return lead, [each.times(f1) for each in own] + [each.times(-f1) for each in others]

    def rates(self, bodies: Bodies) -> tuple[Values, Values]:
        x = self.wheel.linearise(bodies)[0] + self.axis - self.centres.linearise(bodies)[0]
        x1, x2 = (
            a - b for a, b in zip(self.wheel.rates(bodies), self.centres.rates(bodies), strict=True)
        )
        _, f1, f2 = self._jet(x)
        return f1 * x1, f2 * x1**2 + f1 * x2


def _read(keys: Table, parts: Parts) -> Ellipses:
    links, centres, distance = parts.two_wheels(keys)
    if not parts.holds_both(*centres):
        raise keys["centres"].fault(
            message("the wheels keep in touch only if one link holds both centres")
        )
    axis = math.radians(keys["angle"].number()) if "angle" in keys else parts.links[links[0]].angle
    return Ellipses(links, centres, within(keys["eccentricity"], 0, 0.95), distance, axis)


TABLE = PairTable(
    "ellipses",
    _read,
    {**TWO_WHEEL_KEYS, "eccentricity": Role.NUMBER, "angle": Role.ANGLE},
    labels={"eccentricity": template("{name} eccentricity")},
)
