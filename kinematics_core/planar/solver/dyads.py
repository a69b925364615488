"""The driven crank, the driven slider and the five kinds of dyad, in closed form over all frames at
once.

`solve` adds the group's links to `bodies` and returns the size of the determinant of the group's
velocity equations, which is zero at limit positions and change points. A dyad with two branches
takes the branch's `sign`, and has a `side`, whose sign is the branch that a guessed pose is on.

Vectors are complex numbers, so a vector r fixed in a link has r' = iωr and r'' = (iε − ω²)r. A
prime is a rate in time; in the code, d1 and d2 are d' and d''.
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
    """The real x and y with x·a + y·b = total: x = (total × b)/(a × b), y = (a × total)/(a × b)."""
    determinant = cross(a, b)
    return cross(total, b) / determinant, cross(a, total) / determinant


def _sliding(start: Jet, axis: Jet, travel: Jet) -> Jet:
    """The motion of p = o + s·e, for the `start` o, `travel` s and unit `axis` e:

    p' = o' + s'e + se',    p'' = o'' + s''e + 2s'e' + se''.
    """
    return (
        start[0] + travel[0] * axis[0],
        start[1] + travel[1] * axis[0] + travel[0] * axis[1],
        start[2] + travel[2] * axis[0] + 2 * travel[1] * axis[1] + travel[0] * axis[2],
    )


def _two_travels(first: Jet, second: Jet, total: Jet) -> tuple[Jet, Jet]:
    """The travels u and w along the turning axes a (`first`) and b (`second`) that add up to the
    `total` c:

        ua + wb = c,
        u'a + w'b = c' − ua' − wb',
        u''a + w''b = c'' − 2(u'a' + w'b') − ua'' − wb''.
    """
    (a, a1, a2), (b, b1, b2) = first, second
    u, w = _resolve(a, b, total[0])
    u1, w1 = _resolve(a, b, total[1] - u * a1 - w * b1)
    u2, w2 = _resolve(a, b, total[2] - 2 * (u1 * a1 + w1 * b1) - u * a2 - w * b2)
    return (u, u1, u2), (w, w1, w2)


@dataclass(frozen=True)
class Crank:
    """A pinned link, driven against the link `on`. With the drive's angle q and that link's φ₀,

    φ = φ₀ + sense·(q + constant),    ω = ω₀ + sense·q',    ε = ε₀ + sense·q''.
    """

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
    """A driven slider on a solved link. Its `point` is at o + q·e, where o is the carrier's point
    `start`, q the drive's travel and e the guide's direction."""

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
    """Two pinned links, of lengths l₁ and l₂, that meet at a pin. With d from the first hinge to
    the second, the pin is at k·d from the first and (k − 1)·d from the second, where k = x + iy:

        x = ½ + (l₁² − l₂²)/(2|d|²),    y = sign·√(l₁²/|d|² − x²).

    The loop k·d − (k − 1)·d = d, differentiated and divided by d, gives

        v = d'/d = iω₁k − iω₂(k − 1),    a = d''/d = (iε₁ − ω₁²)k − (iε₂ − ω₂²)(k − 1).

    With ω₂₁ = ω₂ − ω₁, ε₂₁ = ε₂ − ε₁ and `squares` S = ω₂² − ω₁², the real and imaginary parts are

        ω₂₁ = Re v/y,                  ω₂ = Im v + x·ω₂₁,
        ε₂₁ = (Re a + ω₂² − S·x)/y,    ε₂ = Im a + x·ε₂₁ − S·y.

    The determinant is |k·d × (k − 1)·d| = |y|·|d|².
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
        l1_squared, l2_squared = abs(self.reaches[0]) ** 2, abs(self.reaches[1]) ** 2
        # A fixed d has no frames, but the arithmetic below works in place on arrays.
        inverse = np.reciprocal(d if isinstance(d, np.ndarray) else np.array([d]))
        inverse_square = (inverse * inverse.conj()).real
        x = inverse_square * ((l1_squared - l2_squared) / 2)
        x += 0.5
        y = inverse_square * l1_squared
        y -= x * x
        np.sqrt(y, y)
        determinant = y / inverse_square
        if isinstance(sign, np.ndarray) or sign < 0:
            y = y * sign
        arm = d * joined(x, y)

        v = d1 * inverse
        omega_21 = v.real / y
        omega_2 = x * omega_21
        omega_2 += v.imag
        omega_1 = omega_2 - omega_21

        a = d2 * inverse
        squares = omega_1 + omega_2
        squares *= omega_21
        epsilon_21 = omega_2 * omega_2
        epsilon_21 += a.real
        epsilon_21 -= squares * x
        epsilon_21 /= y
        epsilon_2 = x * epsilon_21
        epsilon_2 += a.imag
        epsilon_2 -= squares * y

        bodies[one] = Body(
            one_anchor, start, arm, omega_1, epsilon_2 - epsilon_21,
            partial(guess.unwind, one), self.reaches[0],
        )  # fmt: skip
        bodies[two] = Body(
            two_anchor, end, arm - d, omega_2, epsilon_2,
            partial(guess.unwind, two), self.reaches[1],
        )  # fmt: skip
        return determinant


@dataclass(frozen=True)
class RRP:
    """A pinned rod, of length l = |reach|, and a slider on a solved link, which turns with ω₀ and
    ε₀. The inner pin has travelled s along the guide from the carrier's point `origin`.

    Resolved along and across the guide, r, v and a are the hinge's position, velocity and
    acceleration less the origin's, and the rod is x + iy. The loop and its derivatives are

        r + (x + iy) = s,
        v + iω(x + iy) = s' + iω₀s,
        a + (iε − ω²)(x + iy) = s'' + 2iω₀s' + (iε₀ − ω₀²)s.

    So y = −Im r and x = sign·√(l² − y²). Each imaginary part then gives the rod's rate, and each
    real part the slider's. The determinant is |x|.

    The slider may be a wheel about the inner pin, which turns by (phase − s)/radius on the carrier.
    """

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
        r, v, a = (part * np.conj(axis[0]) for part in difference(hinge, origin))
        y = -r.imag
        determinant = np.sqrt(abs(self.reach) ** 2 - y * y)
        x = sign * determinant
        s = r.real + x
        omega = (carrier.omega * s - v.imag) / x
        s1 = v.real - omega * y
        transverse = carrier.epsilon * s + 2 * carrier.omega * s1
        epsilon = (transverse + omega * omega * y - a.imag) / x
        s2 = a.real - epsilon * y - omega * omega * x + carrier.omega**2 * s
        arm = (x + 1j * y) * axis[0]
        bodies[rod] = Body(
            anchor, hinge, arm, omega, epsilon, partial(guess.unwind, rod), self.reach
        )
        pin = _sliding(origin, axis, (s, s1, s2))
        if self.radius:
            turn = carrier.angle + (self.phase - s) / self.radius
            rates = carrier.omega - s1 / self.radius, carrier.epsilon - s2 / self.radius
            bodies[self.slide.link] = Body(self.pin, pin, heading(turn), rates[0], rates[1], turn)
        else:
            bodies[self.slide.link] = carrier.carrying(self.pin, pin)
        return determinant


@dataclass(frozen=True)
class RPR:
    """Two pinned links, the second sliding on the first. From hinge to hinge is d = (x + iy)·e,
    where e is the guide's `axis` and y a constant offset, so x = sign·√(|d|² − y²). Both links turn
    with ω and ε:

        v = d'/e = x' + iω(x + iy),    a = d''/e = x'' + 2iωx' + (iε − ω²)(x + iy),
        ω = Im v/x,    x' = Re v + ωy,    ε = (Im a + ω²y − 2ωx')/x.

    The determinant is |x|.
    """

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
        y = cross(self.slide.direction, two_anchor - one_anchor + self.slide.offset)
        determinant = np.sqrt((d * np.conj(d)).real - y * y)
        x = sign * determinant
        axis = d / (x + 1j * y)
        v, a = d1 * np.conj(axis), d2 * np.conj(axis)
        omega = v.imag / x
        x1 = v.real + omega * y
        epsilon = (a.imag + omega * omega * y - 2 * omega * x1) / x
        unwind = partial(guess.unwind, one)
        bodies[one] = Body(one_anchor, start, axis, omega, epsilon, unwind, self.slide.direction)
        bodies[two] = bodies[one].carrying(two_anchor, end)
        return determinant


@dataclass(frozen=True)
class PRP:
    """Two sliders on solved links, pinned together where their guides cross. The pin lies on the
    lines through the `origins` o₁ and o₂ along the `axes` e₁ and e₂, so its `travel` u on the first
    follows from u·e₁ + w·e₂ = o₂ − o₁. The determinant is |e₁ × e₂|."""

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
    """A pinned block that slides on a yoke, which slides on a solved link. All three turn alike.
    The yoke's `travel` u along the outer axis e₁ and the block's w along the inner axis e₂ follow
    from u·e₁ + w·e₂ = hinge − origin, where the `origin` is the carrier's point at which the hinge
    would be with no travel. The determinant is |e₁ × e₂|."""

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
