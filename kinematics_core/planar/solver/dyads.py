"""The driven crank, the driven slider and the five kinds of dyad, in closed form over all frames at
once.

`solve` adds the group's links to `bodies` and returns the determinant: the size of the determinant
of the group's velocity equations, which is zero at limit positions and change points. A dyad
with two branches has a `side`, whose sign is the branch that a guessed pose is on.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ...maths.arrays import Jet, Values
from ...maths.plane import cross, dot, heading, joined
from ..constraints.body import Bodies, Body, difference
from ..constraints.measures import Site
from .guesses import Guess


class Hinge(NamedTuple):
    """A pin between the group's `own` site and a site of a solved link."""

    own: Site
    fixed: Site


class Slide(NamedTuple):
    """A link that slides on `carrier`. Both have the same turn, so the link's own point p lies
    at the carrier's point p + offset + travel·direction."""

    link: int
    carrier: int
    offset: complex
    direction: complex

    def reversed(self) -> Slide:
        return Slide(self.carrier, self.link, -self.offset, self.direction)


def _turn(guess: Guess, link: int) -> Values:
    return guess.pose(link)[:, 2]


def _resolve(a: Values, b: Values, total: Values) -> tuple[Values, Values]:
    """The real x and y with x·a + y·b = total."""
    determinant = cross(a, b)
    return cross(total, b) / determinant, cross(a, total) / determinant


def _sliding(start: Jet, axis: Jet, travel: Jet) -> Jet:
    """The motion of start + travel·axis."""
    return (
        start[0] + travel[0] * axis[0],
        start[1] + travel[1] * axis[0] + travel[0] * axis[1],
        start[2] + travel[2] * axis[0] + 2 * travel[1] * axis[1] + travel[0] * axis[2],
    )


def _two_travels(first: Jet, second: Jet, total: Jet) -> tuple[Jet, Jet]:
    """The travels u and w with u·first + w·second = total, for two turning axes."""
    (a, a1, a2), (b, b1, b2) = first, second
    u, w = _resolve(a, b, total[0])
    u1, w1 = _resolve(a, b, total[1] - u * a1 - w * b1)
    u2, w2 = _resolve(a, b, total[2] - 2 * (u1 * a1 + w1 * b1) - u * a2 - w * b2)
    return (u, u1, u2), (w, w1, w2)


@dataclass(frozen=True)
class Crank:
    """A pinned link whose turn is the turn of `on`, plus sense·(drive + constant)."""

    hinge: Hinge
    on: int
    drive: int
    sense: float
    constant: float

    def solve(self, bodies: Bodies, inputs: Sequence[Jet], sign: Values, guess: Guess) -> Values:
        angle, omega, epsilon = inputs[self.drive]
        angle = angle + self.constant
        if self.on or self.sense != 1:
            on, sense = bodies[self.on], self.sense
            angle, omega = on.angle + sense * angle, on.omega + sense * omega
            epsilon = on.epsilon + sense * epsilon
        link, anchor = self.hinge.own
        bodies[link] = Body(
            anchor, self.hinge.fixed.at(bodies), heading(angle), omega, epsilon, angle
        )
        return 1.0


@dataclass(frozen=True)
class Ram:
    """A driven slider on a solved link: its `point` is at the carrier's `start`, plus the drive."""

    slide: Slide
    drive: int
    point: complex
    start: complex

    def solve(self, bodies: Bodies, inputs: Sequence[Jet], sign: Values, guess: Guess) -> Values:
        carrier = bodies[self.slide.carrier]
        base = _sliding(
            carrier.at(self.start), carrier.direction(self.slide.direction), inputs[self.drive]
        )
        bodies[self.slide.link] = carrier.carrying(self.point, base)
        return 1.0


@dataclass(frozen=True)
class RRR:
    """Two pinned links that meet at a pin. With d from the first hinge to the second, the pin is
    at k·d from the first and (k − 1)·d from the second, where k = along + i·height. Dividing the
    loop by d leaves

        iω₁k − iω₂(k − 1) = d'/d,    (iε₁ − ω₁²)k − (iε₂ − ω₂²)(k − 1) = d''/d.
    """

    first: Hinge
    second: Hinge
    # From each hinge to the inner pin, in the link's own frame.
    reaches: tuple[complex, complex]

    def side(self, bodies: Bodies, guess: Guess) -> Values:
        turn = _turn(guess, self.second.own.link) - _turn(guess, self.first.own.link)
        return cross(self.reaches[0], self.reaches[1] * heading(turn))

    def solve(self, bodies: Bodies, inputs: Sequence[Jet], sign: Values, guess: Guess) -> Values:
        (one, one_anchor), (two, two_anchor) = self.first.own, self.second.own
        start, end = self.first.fixed.at(bodies), self.second.fixed.at(bodies)
        d, d1, d2 = difference(end, start)
        near, far = abs(self.reaches[0]) ** 2, abs(self.reaches[1]) ** 2
        # A fixed d has no frames, but the arithmetic below works in place on arrays.
        inverse = np.reciprocal(d if isinstance(d, np.ndarray) else np.array([d]))
        scale = (inverse * inverse.conj()).real
        along = scale * ((near - far) / 2)
        along += 0.5
        height = scale * near
        height -= along * along
        np.sqrt(height, height)
        determinant = height / scale
        if isinstance(sign, np.ndarray) or sign < 0:
            height = height * sign
        arm = d * joined(along, height)

        # `lag` is the second link's rate less the first's.
        rate = d1 * inverse
        lag = rate.real / height
        omega_two = along * lag
        omega_two += rate.imag
        omega_one = omega_two - lag

        rate = d2 * inverse
        squares = omega_one + omega_two
        squares *= lag
        lag = omega_two * omega_two
        lag += rate.real
        lag -= squares * along
        lag /= height
        epsilon_two = along * lag
        epsilon_two += rate.imag
        epsilon_two -= squares * height

        bodies[one] = Body(
            one_anchor, start, arm, omega_one, epsilon_two - lag,
            partial(guess.unwind, one), self.reaches[0],
        )  # fmt: skip
        bodies[two] = Body(
            two_anchor, end, arm - d, omega_two, epsilon_two,
            partial(guess.unwind, two), self.reaches[1],
        )  # fmt: skip
        return determinant


@dataclass(frozen=True)
class RRP:
    """A pinned rod and a slider on a solved link: hinge + arm = guide's point + travel·axis.
    The slider may be a wheel about the inner pin, which turns by (phase − travel)/radius."""

    hinge: Hinge
    slide: Slide
    reach: complex
    # The inner pin, in the slider's own frame.
    pin: complex
    radius: float = 0.0
    phase: float = 0.0

    def side(self, bodies: Bodies, guess: Guess) -> Values:
        turn = _turn(guess, self.hinge.own.link) - _turn(guess, self.slide.carrier)
        return dot(self.reach * heading(turn), self.slide.direction)

    def solve(self, bodies: Bodies, inputs: Sequence[Jet], sign: Values, guess: Guess) -> Values:
        carrier, (rod, anchor) = bodies[self.slide.carrier], self.hinge.own
        hinge, origin = self.hinge.fixed.at(bodies), carrier.at(self.pin + self.slide.offset)
        axis = carrier.direction(self.slide.direction)
        # In the guide's axes the travel is real, so each imaginary part gives the rod's rate.
        r, v, a = (part * np.conj(axis[0]) for part in difference(hinge, origin))
        rise = -r.imag
        determinant = np.sqrt(abs(self.reach) ** 2 - rise * rise)
        run = sign * determinant
        travel = r.real + run
        omega = (carrier.omega * travel - v.imag) / run
        speed = v.real - omega * rise
        swing = carrier.epsilon * travel + 2 * carrier.omega * speed
        epsilon = (swing + omega * omega * rise - a.imag) / run
        push = a.real - epsilon * rise - omega * omega * run + carrier.omega**2 * travel
        arm = (run + 1j * rise) * axis[0]
        bodies[rod] = Body(
            anchor, hinge, arm, omega, epsilon, partial(guess.unwind, rod), self.reach
        )
        pin = _sliding(origin, axis, (travel, speed, push))
        if self.radius:
            turn = carrier.angle + (self.phase - travel) / self.radius
            rates = carrier.omega - speed / self.radius, carrier.epsilon - push / self.radius
            bodies[self.slide.link] = Body(self.pin, pin, heading(turn), rates[0], rates[1], turn)
        else:
            bodies[self.slide.link] = carrier.carrying(self.pin, pin)
        return determinant


@dataclass(frozen=True)
class RPR:
    """Two pinned links, the second sliding on the first. From hinge to hinge is
    (run + i·rise)·axis, with a constant rise."""

    first: Hinge
    second: Hinge
    slide: Slide

    def side(self, bodies: Bodies, guess: Guess) -> Values:
        span = self.second.fixed.place(bodies) - self.first.fixed.place(bodies)
        return dot(span, self.slide.direction * heading(_turn(guess, self.first.own.link)))

    def solve(self, bodies: Bodies, inputs: Sequence[Jet], sign: Values, guess: Guess) -> Values:
        (one, one_anchor), (two, two_anchor) = self.first.own, self.second.own
        start, end = self.first.fixed.at(bodies), self.second.fixed.at(bodies)
        d, d1, d2 = difference(end, start)
        rise = cross(self.slide.direction, two_anchor - one_anchor + self.slide.offset)
        determinant = np.sqrt((d * np.conj(d)).real - rise * rise)
        run = sign * determinant
        axis = d / (run + 1j * rise)
        v, a = d1 * np.conj(axis), d2 * np.conj(axis)
        omega = v.imag / run
        speed = v.real + omega * rise
        epsilon = (a.imag + omega * omega * rise - 2 * omega * speed) / run
        unwind = partial(guess.unwind, one)
        bodies[one] = Body(one_anchor, start, axis, omega, epsilon, unwind, self.slide.direction)
        bodies[two] = bodies[one].carrying(two_anchor, end)
        return determinant


@dataclass(frozen=True)
class PRP:
    """Two sliders on solved links, pinned together where their guides cross."""

    slides: tuple[Slide, Slide]
    # The pin, in each slider's own frame.
    pins: tuple[complex, complex]

    def solve(self, bodies: Bodies, inputs: Sequence[Jet], sign: Values, guess: Guess) -> Values:
        carriers = [bodies[slide.carrier] for slide in self.slides]
        origins = [carriers[k].at(self.pins[k] + self.slides[k].offset) for k in (0, 1)]
        axes = [carriers[k].direction(self.slides[k].direction) for k in (0, 1)]
        travel, _ = _two_travels(axes[0], axes[1], difference(origins[1], origins[0]))
        pin = _sliding(origins[0], axes[0], travel)
        for k in (0, 1):
            bodies[self.slides[k].link] = carriers[k].carrying(self.pins[k], pin)
        return np.abs(cross(axes[0][0], axes[1][0]))


@dataclass(frozen=True)
class RPP:
    """A pinned block that slides on a yoke, which slides on a solved link."""

    hinge: Hinge
    inner: Slide
    outer: Slide

    def solve(self, bodies: Bodies, inputs: Sequence[Jet], sign: Values, guess: Guess) -> Values:
        carrier, (block, anchor) = bodies[self.outer.carrier], self.hinge.own
        hinge, on_yoke = self.hinge.fixed.at(bodies), anchor + self.inner.offset
        origin = carrier.at(on_yoke + self.outer.offset)
        axes = carrier.direction(self.outer.direction), carrier.direction(self.inner.direction)
        travel, _ = _two_travels(*axes, difference(hinge, origin))
        bodies[block] = carrier.carrying(anchor, hinge)
        bodies[self.outer.link] = carrier.carrying(on_yoke, _sliding(origin, axes[0], travel))
        return abs(cross(self.outer.direction, self.inner.direction))


ClosedForm = Crank | Ram | RRR | RRP | RPR | PRP | RPP
TwoBranches = RRR | RRP | RPR
