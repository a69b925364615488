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

_TABLE = 1440
_NUDGE = 1e-10


def _parabolic(x: Array) -> Jet:
    near = np.minimum(x, 1 - x)
    return (
        np.where(x < 0.5, 2 * near**2, 1 - 2 * near**2),
        4 * near,
        np.where(x < 0.5 - _NUDGE, 4.0, -4.0),
    )


# The share of a rise that is made in a share x of its angle.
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
        # Exactly where the acceleration jumps, give the phase that begins, whatever the rounding.
        angle = (angle + _NUDGE) % TURN - _NUDGE
        total = np.zeros((3, *angle.shape))
        start = 0.0
        for span, change, law in self.phases:
            share = (angle - start) / span
            value, first, second = RISE_LAWS[law](np.clip(share, 0, 1))
            within = (angle + _NUDGE >= start) & (angle + _NUDGE < start + span)
            total += change * np.array([value, within * first / span, within * second / span**2])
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
        if self.pivot is None:
            return self.point + self.direction * s[0], self.direction * s[1], self.direction * s[2]
        turn, first, second = (part * self.direction.real for part in s)
        arm = (self.point - self.pivot) * heading(turn)
        return self.pivot + arm, 1j * first * arm, (1j * second - first**2) * arm


@dataclass(frozen=True)
class Generated:
    """Hold the cam still and send the follower round it the other way. That traces a point's
    pitch curve, or gives the envelope of a flat face. `sense` is 1 for a cam that turns
    counter-clockwise."""

    programme: Programme
    follower: Follower
    sense: int

    def sample(self, u: Array) -> Sample:
        value, first, second = self.programme.jet(-self.sense * u)
        s = value, -self.sense * first, second
        p, v, a = self.follower.place(s)
        spin = heading(u)
        place = spin * p, spin * (v + 1j * p), spin * (a + 2j * v - p)
        if self.follower.normal is None:
            return sample_of(place)
        # With the support function h = place·n, the envelope is h·n + h'·in, of radius h + h''.
        swing = 0.0 if self.follower.pivot is None else self.follower.direction.real
        normal = self.follower.normal * heading(u + swing * s[0])
        turning, hastening = 1 + swing * s[1], swing * s[2]
        (h, g), (h1, g1), (h2, _) = ((dot(part, normal), cross(normal, part)) for part in place)
        slope = h1 + g * turning
        bend = h2 + 2 * g1 * turning + g * hastening - h * turning**2
        radius = h + (bend * turning - slope * hastening) / turning**3
        return Sample((h + 1j * slope / turning) * normal, normal, radius * turning, turning)


@dataclass(frozen=True)
class Profile:
    """About the cam's centre. The metal is `curve` less `inset`: a generated curve is the path
    of the roller's centre."""

    curve: Curve
    inset: float = 0.0

    @cached_property
    def table(self) -> tuple[Array, Sample]:
        u = np.linspace(0, TURN, _TABLE + 1)
        return u, self.curve.sample(u)

    @cached_property
    def outline(self) -> Array:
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
        """The foot of the normal through a point that should be `roller` off the metal."""
        u = self._start(np.angle(point), roller - self.inset)
        for _ in range(12):
            at = self.curve.sample(u)
            rate = np.maximum(
                at.speed + dot(point - at.place, at.normal) * at.turning, 0.05 * at.speed
            )
            step = np.clip(cross(at.normal, point - at.place) / rate, -0.2, 0.2)
            if not np.any(np.abs(step) > 1e-14):
                break
            u = u + step
        return at

    def under_face(self, normal: Array) -> Sample:
        """Where the outward normal has this direction."""
        u = self._start(np.angle(normal), None)
        for _ in range(12):
            at = self.curve.sample(u)
            step = np.clip(wrapped(np.angle(normal / at.normal)) / at.turning, -0.01, 0.01)
            if not np.any(np.abs(step) > 1e-14):
                break
            u = u + step
        return at
