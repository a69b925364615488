"""How the axis of one link against another behaves over the cycle, and where to draw it."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Literal

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ....spatial.model.pair import AxialPair
from ....spatial.pairs.hinge import Hinge
from ... import framing
from ...quantities import ANGULAR_VELOCITY
from ...tolerances import FAR, UNSEEN
from ..context import Context

AxisKind = Literal["none", "fixed", "spherical", "general"]

# Of the largest ω: while a link turns more slowly, its axis has too few good digits to judge by.
_BRISK = 1e-2
# In sizes of the mechanism. An axis that strays further from its link is no place for a vector.
_NEAR = 0.8
# Likewise: how far the line of an axis reaches beyond its link, and its least length.
_BEYOND, _SHORTEST = 0.2, 0.8


class LinkAxis:
    """Its `kind`, seen from `against`: "none" if the link never turns; "fixed" for one line;
    "spherical" if it always passes through one point; and else "general"."""

    def __init__(self, context: Context, link: str, against: str) -> None:
        self.context, self.link, self.against = context, link, against
        self._own, self._other = context.motion.of_link(link), context.motion.of_link(against)
        self.omega = self._own.omega - self._other.omega
        self.screw = context.motion.axis_of(link, against)
        speed = context.denoised(space.length(self.omega), ANGULAR_VELOCITY)
        self.turns = speed > 0
        self._brisk = np.flatnonzero((speed > _BRISK * speed[context.sweep].max())[context.sweep])
        self.kind, self._pivot, self._line = self._classified()

    def _classified(self) -> tuple[AxisKind, Array, Array]:
        """With a point and a direction in the frame of `against`. The point x nearest to all the
        lines (p, d) has Σ(I − d·dᵀ)·(x − p) = 0."""
        frames, slack = self._brisk, UNSEEN * self.context.mechanism.size
        if not len(frames):
            return "none", np.zeros(3), np.eye(3)[2]
        points = self._other.own(self.screw.point)[frames]
        lines = space.to_axes(self.screw.direction, self._other.axes)[frames]
        if space.length(np.cross(lines, lines[0])).max() < UNSEEN:
            is_fixed = space.length(np.cross(points - points[0], lines[0])).max() < slack
            return "fixed" if is_fixed else "general", points[0], lines[0]
        across = np.eye(3) - lines[:, :, None] * lines[:, None]
        pivot = np.linalg.lstsq(across.reshape(-1, 3), (across @ points[..., None]).ravel(), None)[
            0
        ]
        meet = space.length(np.cross(points - pivot, lines)).max() < slack
        return "spherical" if meet else "general", pivot, lines[0]

    @property
    def epsilon(self) -> Array:
        """The rate of ω as `against` sees it: ε₂ − ε₁ − ω₁ × ω."""
        return self._own.epsilon - self._other.epsilon - np.cross(self._other.omega, self.omega)

    @cached_property
    def exists(self) -> Array:
        return self.screw.exists | (self.kind == "fixed")

    @cached_property
    def middle(self) -> Array:
        """Of the link; or of both, if both move and no hinge joins them."""
        context = self.context
        if self.against == context.mechanism.ground or self.pair:
            return context.middle(self.link)
        return (self._hub(self.link) + self._hub(self.against)) / 2

    def _hub(self, link: str) -> Array:
        """Its middle; on its shaft if that is fixed, or a mark on a wheel would swing it about."""
        context, middle = self.context, self.context.middle(link)
        for pair in context.mechanism.pairs_of(link):
            if isinstance(pair, Hinge) and context.mechanism.ground in pair.links:
                bearing = context.place(pair.point)
                return bearing + space.along(middle - bearing, pair.axis)
        return middle

    @cached_property
    def pair(self) -> AxialPair | None:
        pairs = self.context.mechanism.pairs_of(self.link)
        return next(
            (p for p in pairs if isinstance(p, AxialPair) and self.against in p.links), None
        )

    @cached_property
    def direction(self) -> Array:
        """A unit vector along it that keeps its way when ω reverses."""
        if self.kind in ("none", "fixed"):
            return self._other.direction(self._line)
        times, own = self.context.motion.times, self.screw.direction
        known = own[self._brisk]
        known[1:] *= np.where(space.dot(known[1:], known[:-1]) < 0, -1, 1).cumprod()[:, None]
        duration = self.context.cycle.duration
        times = np.where(times > duration, times % duration, times)
        nearest = np.rint(np.interp(times, times[self._brisk], np.arange(len(known)))).astype(int)
        way = np.where(space.dot(own, known[nearest]) < 0, -1.0, 1.0)
        return np.where(self.exists[:, None], space.scaled(own, way), known[nearest])

    @cached_property
    def place(self) -> Array:
        """A point of it: the one that it always passes through, the link's own bearing, or the one
        nearest to the link. At infinity, it is far off square to the velocity."""
        context = self.context
        if self.kind == "spherical":
            return self._other.place(self._pivot)
        if self.kind == "fixed":
            through = self._other.place(self._pivot)
            near = context.place(self.pair.point) if self.pair else self.middle
            return through + space.along(near - through, self.direction)
        offset = self.screw.point - self.middle
        offset = offset - space.along(offset, self.direction)
        # The side that it comes back from is that of ε × v.
        way = np.where(space.dot(self.epsilon, self.direction) < 0, -1.0, 1.0)
        outward = space.direction(np.cross(self.direction, self.velocity_at(self.middle)))
        reach = FAR * context.extent
        offset = np.where(self.exists[:, None], offset, space.scaled(outward, way * reach))
        return self.middle + space.scaled(offset, 1 / np.maximum(space.length(offset) / reach, 1))

    def velocity_at(self, place: Array) -> Array:
        return self._own.velocity_at(place) - self._other.velocity_at(place)

    @cached_property
    def stays_near(self) -> bool:
        if self.kind != "general":
            return self.kind != "none"
        apart = space.length(self.place - self.middle)[self.context.sweep]
        return bool(apart.max() < _NEAR * self.context.mechanism.size)

    @cached_property
    def slide(self) -> Array:
        """The velocity along it, which all points of the link share."""
        return space.along(self.velocity_at(self.middle), self.direction) * self.exists[:, None]

    @cached_property
    def slides(self) -> bool:
        speed = space.length(self.slide)[self._brisk]
        return bool(
            speed.max(initial=0) > UNSEEN * self.context.motion.pace[self.context.sweep].max()
        )

    @cached_property
    def ends(self) -> tuple[float, float]:
        """Of its line, from `place` along `direction`: first the end that is nearer to that."""
        context, size = self.context, self.context.mechanism.size
        links = {self.link, self.against} - {context.mechanism.ground}
        places = [context.place(p) for link in links for p in context.points_of(link)]
        shells = context.machine.links[self.link]
        if shells and self.stays_near and self.against == context.mechanism.ground:
            corners = framing.hull(*(shell.corners for shell in shells))
            places += list(self._own.place(corners[:, None]))
        feet = space.dot(np.array(places) - self.place, self.direction)[:, self._brisk]
        low, high = min(feet.min(), 0) - _BEYOND * size, max(feet.max(), 0) + _BEYOND * size
        spare = max(_SHORTEST * size - (high - low), 0) / 2
        low, high = float(low - spare), float(high + spare)
        near, far = (low, high) if high > -low - UNSEEN * size else (high, low)
        if self.kind == "spherical":
            near = math.copysign(min(abs(near), 2 * _BEYOND * size), near)
        return near, far

    @property
    def clear(self) -> float:
        """Between the far end and the link's solid: the place for a ring, and for an axode's
        edge."""
        far = self.ends[1]
        return far - math.copysign(_BEYOND * self.context.mechanism.size / 2, far)

    def is_along(self, other: LinkAxis) -> bool:
        """Whether both are one line throughout."""
        gap = (other.place - self.place) / self.context.mechanism.size
        misses = (np.cross(self.direction, each) for each in (other.direction, gap))
        return all(space.length(miss).max() < UNSEEN for miss in misses)

    def at(self, distance: float) -> Array:
        return self.place + distance * self.direction
