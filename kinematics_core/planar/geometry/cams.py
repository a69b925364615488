"""A cam's outline, from the motion that it is to give, and where a follower touches it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...maths.arrays import TURN, Array, Jet, wrapped
from ...maths.plane import cross, dot, heading
from .curves import Curve, Sample, sample_of

# Steps round the outline: a quarter of a degree looks smooth, and starts Newton's method well.
_TABLE_STEPS = 1440
# In radians, or shares of a phase: this far before a jump in acceleration counts as after it, so
# that rounding cannot choose the side.
_JUMP_TOLERANCE = 1e-10
# From the table Newton's method needs about four; the rest are for steps that were cut short.
_MAX_ITERATIONS = 12
# A step in u of this size is rounding: u is up to 2π, where floats lie 9e-16 apart.
_CONVERGED = 1e-14
# The longest steps in u, which keep the search from leaping to another part of the outline. Under
# a face the divisor is the curvature, which may be nearly zero.
_MAX_STEP_UNDER_POINT, _MAX_STEP_UNDER_FACE = 0.2, 0.01
# As a share of the curve's speed. The true slope vanishes for a point at the centre of curvature.
_LEAST_SLOPE = 0.05


def _parabolic(x: Array) -> Jet:
    """f = 2x² in the first half, and 1 − 2(1 − x)² in the second."""
    near = np.minimum(x, 1 - x)
    return (
        np.where(x < 0.5, 2 * near**2, 1 - 2 * near**2),
        4 * near,
        np.where(x < 0.5 - _JUMP_TOLERANCE, 4.0, -4.0),
    )


# The share f of a rise that is made in a share x of its angle, with df/dx and d²f/dx².
RISE_LAWS: dict[str, Callable[[Array], Jet]] = {
    "harmonic": lambda x: (
        (1 - np.cos(math.pi * x)) / 2,
        math.pi / 2 * np.sin(math.pi * x),
        math.pi**2 / 2 * np.cos(math.pi * x),
    ),
    "cycloidal": lambda x: (
        x - np.sin(TURN * x) / TURN,
        1 - np.cos(TURN * x),
        TURN * np.sin(TURN * x),
    ),
    "parabolic": _parabolic,
    "3-4-5": lambda x: (
        x**3 * (10 - 15 * x + 6 * x * x),
        30 * (x * (1 - x)) ** 2,
        60 * x * (1 - x) * (1 - 2 * x),
    ),
}


@dataclass(frozen=True)
class Programme:
    """Each phase is its angle, the follower's change in it, and its law."""

    phases: Sequence[tuple[float, float, str]]

    def jet(self, angle: Array) -> Jet:
        """The follower's displacement s at the cam's `angle` θ, with ds/dθ and d²s/dθ². A phase
        that begins at θ₀ (`start`), lasts β (`span`) and has the `change` h and the law f adds

            h·f(x),    h·f'(x)/β,    h·f''(x)/β²,    where x = (θ − θ₀)/β.

        Before the phase it adds nothing, and after it h. Where two meet, the rates are the later's.
        """
        angle = (angle + _JUMP_TOLERANCE) % TURN - _JUMP_TOLERANCE
        just_after = angle + _JUMP_TOLERANCE
        total = np.zeros((3, *angle.shape))
        start = 0.0
        for span, change, law in self.phases:
            f, f1, f2 = RISE_LAWS[law](np.clip((angle - start) / span, 0, 1))
            within = (just_after >= start) & (just_after < start + span)
            total += change * np.array([f, within * f1 / span, within * f2 / span**2])
            start += span
        return total[0], total[1], total[2]


@dataclass(frozen=True)
class Follower:
    """As drawn, from the cam's centre. Its displacement moves it along `direction`, or else turns
    it about `pivot`, in the sense of `direction`. A flat face has a `normal`, away from the cam."""

    point: complex
    direction: complex
    pivot: complex | None
    normal: complex | None

    def place(self, s: Jet) -> Jet:
        """Where its point p is after a displacement s. A sliding follower has p = point +
        s·direction. A pivoted one turns by φ = ±s, so with the `arm` r = (point − pivot)·e^(iφ),

            p = pivot + r,    p' = iφ'r,    p'' = (iφ'' − φ'²)r.
        """
        if self.pivot is None:
            return self.point + self.direction * s[0], self.direction * s[1], self.direction * s[2]
        phi, phi1, phi2 = (part * self.direction.real for part in s)
        arm = (self.point - self.pivot) * heading(phi)
        return self.pivot + arm, 1j * phi1 * arm, (1j * phi2 - phi1**2) * arm


@dataclass(frozen=True)
class Generated:
    """Hold the cam still and send the follower round it the other way. That traces a point's
    pitch curve, or gives the envelope of a flat face. `sense` is 1 for a cam that turns
    counter-clockwise."""

    programme: Programme
    follower: Follower
    sense: int

    def sample(self, u: Array) -> Sample:
        """The follower has gone round by u when the cam has turned by θ = −sense·u. Primes are
        rates in u. The follower's point p is then at

            z = e^(iu)·p,    z' = e^(iu)·(p' + ip),    z'' = e^(iu)·(p'' + 2ip' − p).
        """
        value, first, second = self.programme.jet(-self.sense * u)
        s = value, -self.sense * first, second
        p, p1, p2 = self.follower.place(s)
        rotation = heading(u)
        z = rotation * p, rotation * (p1 + 1j * p), rotation * (p2 + 2j * p1 - p)
        if self.follower.normal is None:
            return sample_of(z)
        return self._envelope(u, s, z, self.follower.normal)

    def _envelope(self, u: Array, s: Jet, z: Jet, drawn_normal: complex) -> Sample:
        """Of a flat face through z. Its normal n has turned by ψ = u + σs, where σ is 0 for a
        sliding follower and ±1 for a pivoted one. Its distance from the cam's centre is h = z·n.
        With t = in along the face,

            h' = z'·n + ψ'(z·t),    h'' = z''·n + 2ψ'(z'·t) + ψ''(z·t) − ψ'²h.

        The face touches the cam at h·n + (dh/dψ)·t, where the radius of curvature is h + d²h/dψ²:

            dh/dψ = h'/ψ',    d²h/dψ² = (h''ψ' − h'ψ'')/ψ'³.
        """
        sigma = 0.0 if self.follower.pivot is None else self.follower.direction.real
        n = drawn_normal * heading(u + sigma * s[0])
        psi1, psi2 = 1 + sigma * s[1], sigma * s[2]
        (h, z_t), (z1_n, z1_t), (z2_n, _) = ((dot(part, n), cross(n, part)) for part in z)
        h1 = z1_n + z_t * psi1
        h2 = z2_n + 2 * z1_t * psi1 + z_t * psi2 - h * psi1**2
        radius = h + (h2 * psi1 - h1 * psi2) / psi1**3
        return Sample((h + 1j * h1 / psi1) * n, n, radius * psi1, psi1)


@dataclass(frozen=True)
class Profile:
    """About the cam's centre. The metal is `curve` less `inset`: a generated curve is the path
    of the roller's centre."""

    curve: Curve
    inset: float = 0.0

    @cached_property
    def table(self) -> tuple[Array, Sample]:
        u = np.linspace(0, TURN, _TABLE_STEPS + 1)
        return u, self.curve.sample(u)

    @cached_property
    def outline(self) -> Array:
        """The metal's edge: place − inset·normal."""
        sample = self.table[1]
        return (sample.place - self.inset * sample.normal)[:-1]

    @cached_property
    def _bearings(self) -> dict[float | None, Array]:
        return {}

    def _start(self, angle: Array, reach: float | None) -> Array:
        """From the table: where the normal, or the place `reach` along it, has this angle."""
        u, sample = self.table
        if reach not in self._bearings:
            self._bearings[reach] = np.unwrap(
                np.angle(sample.normal if reach is None else sample.place + reach * sample.normal)
            )
        angles = self._bearings[reach]
        return np.interp(angles[0] + (angle - angles[0]) % TURN, angles, u)

    def under_point(self, point: Array, roller: float) -> Sample:
        """The foot of the normal through a `point` P that should be `roller` off the metal. For
        the curve's place z and normal n, Newton's method finds the root of

            f(u) = n × (P − z),    whose `slope` is −f' = speed + turning·(P − z)·n.
        """
        u = self._start(np.angle(point), roller - self.inset)
        for _ in range(_MAX_ITERATIONS):
            at = self.curve.sample(u)
            slope = np.maximum(
                at.speed + dot(point - at.place, at.normal) * at.turning, _LEAST_SLOPE * at.speed
            )
            step = cross(at.normal, point - at.place) / slope
            step = np.clip(step, -_MAX_STEP_UNDER_POINT, _MAX_STEP_UNDER_POINT)
            if not np.any(np.abs(step) > _CONVERGED):
                break
            u = u + step
        return at

    def under_face(self, normal: Array) -> Sample:
        """Where the curve's outward normal n is the face's `normal` N. Newton's method finds the
        root of f(u) = arg(N/n), for which −f' = turning."""
        u = self._start(np.angle(normal), None)
        for _ in range(_MAX_ITERATIONS):
            at = self.curve.sample(u)
            step = wrapped(np.angle(normal / at.normal)) / at.turning
            step = np.clip(step, -_MAX_STEP_UNDER_FACE, _MAX_STEP_UNDER_FACE)
            if not np.any(np.abs(step) > _CONVERGED):
                break
            u = u + step
        return at
