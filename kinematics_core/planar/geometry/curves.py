"""Smooth curves with exact normals and curvature. A closed one runs counter-clockwise as its
parameter u goes from 0 to 2π, so that its normal, on the right, points outward."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ...errors import InputError
from ...maths.arrays import TURN, Array, Jet
from ...maths.expression import Expression
from ...maths.plane import cross, heading
from ...messages import message


class Sample(NamedTuple):
    """`speed` and `turning` are the rates in u of the arc length and of the normal's angle, so
    the curvature is their quotient."""

    place: Array
    normal: Array
    speed: Array
    turning: Array


class Curve(Protocol):
    def sample(self, u: Array) -> Sample: ...


def sample_of(place: Jet) -> Sample:
    speed = np.abs(place[1])
    return Sample(place[0], -1j * place[1] / speed, speed, cross(place[1], place[2]) / speed**2)


class Spline:
    """A cubic through points, with continuous curvature."""

    def __init__(self, points: Sequence[complex], closed: bool) -> None:
        self.closed = closed
        self.points = np.array([*points, *points[:closed]], complex)
        chords = np.abs(np.diff(self.points))
        if not chords.all():
            raise InputError(message("two neighbouring points coincide"))
        self.knots = np.append(0, chords.cumsum()) * (TURN / chords.sum())
        steps = np.diff(self.knots)
        slopes, count = np.diff(self.points) / steps, len(points)
        matrix, right = np.zeros((count, count)), np.zeros(count, complex)
        for k in range(count):
            if closed or 0 < k < count - 1:
                matrix[k, [k - 1, k, (k + 1) % count]] = (
                    steps[k - 1],
                    2 * (steps[k - 1] + steps[k]),
                    steps[k],
                )
                right[k] = 6 * (slopes[k] - slopes[k - 1])
            else:
                # An open end bends as its neighbour does.
                matrix[k, [k, k - 1 if k else 1]] = 1, -1 * (count > 2)
        bends = np.linalg.solve(matrix, right)
        self.bends = np.append(bends, bends[:closed])

    def sample(self, u: Array) -> Sample:
        u = u % TURN if self.closed else u
        k = np.clip(np.searchsorted(self.knots, u, "right") - 1, 0, len(self.knots) - 2)
        step, x = self.knots[k + 1] - self.knots[k], u - self.knots[k]
        bend, twist = self.bends[k], (self.bends[k + 1] - self.bends[k]) / step
        slope = (self.points[k + 1] - self.points[k]) / step - step * (3 * bend + twist * step) / 6
        place = self.points[k] + x * (slope + x * (bend / 2 + x * twist / 6))
        return sample_of((place, slope + x * (bend + x * twist / 2), bend + x * twist))


@dataclass(frozen=True)
class FormulaCurve:
    """x(t) and y(t), as t goes from `start` to `end`."""

    x: Expression
    y: Expression
    start: float
    end: float
    parameters: Mapping[str, float]

    def sample(self, u: Array) -> Sample:
        rate = (self.end - self.start) / TURN
        values: dict[str, Jet] = {
            name: (value, 0.0, 0.0) for name, value in self.parameters.items()
        }
        x, y = (
            each.jet({**values, "t": (self.start + rate * u, rate, 0.0)})
            for each in (self.x, self.y)
        )
        place, first, second = (a + 1j * b + 0 * u for a, b in zip(x, y, strict=True))
        with np.errstate(all="ignore"):
            return sample_of((place, first, second))


class Arcs:
    """Circles joined, in turn, by their outer tangents or by `flank` arcs of one radius."""

    def __init__(
        self, circles: Sequence[tuple[complex, float]], flank: float | None = None
    ) -> None:
        if (
            sum(cross(a[0], b[0]) for a, b in zip(circles, [*circles[1:], circles[0]], strict=True))
            < 0
        ):
            circles = circles[::-1]
        # Each piece: where it starts, its normal's angle there, its curvature and its length.
        pieces = [(circles[0][0] + circles[0][1], 0.0, 1 / circles[0][1], TURN * circles[0][1])]
        if len(circles) > 1:
            joins = [
                _join(a, b, flank) for a, b in zip(circles, [*circles[1:], circles[0]], strict=True)
            ]
            pieces = []
            for (centre, radius), (_, enter, _), (leave, arrive, straight) in zip(
                circles, [joins[-1], *joins[:-1]], joins, strict=True
            ):
                length = flank * ((arrive - leave) % TURN) if flank else straight
                pieces.append(
                    (
                        centre + radius * heading(enter),
                        enter,
                        1 / radius,
                        radius * ((leave - enter) % TURN),
                    )
                )
                pieces.append(
                    (centre + radius * heading(leave), leave, 1 / flank if flank else 0.0, length)
                )
        self.starts, self.angles, self.curvatures, lengths = map(
            np.array, zip(*pieces, strict=True)
        )
        if not math.isclose(float(self.curvatures @ lengths), TURN):
            raise InputError(
                message("these circles do not make a convex outline in the order given")
            )
        self.speed = lengths.sum() / TURN
        self.knots = np.append(0, lengths.cumsum()[:-1])

    def sample(self, u: Array) -> Sample:
        run = u % TURN * self.speed
        k = np.clip(np.searchsorted(self.knots, run, "right") - 1, 0, len(self.knots) - 1)
        run = run - self.knots[k]
        bend = self.curvatures[k] * run
        chord = run * np.sinc(bend / TURN) * 1j * heading(self.angles[k] + bend / 2)
        speed = np.full(np.shape(u), self.speed)
        return Sample(
            self.starts[k] + chord,
            heading(self.angles[k] + bend),
            speed,
            speed * self.curvatures[k],
        )


def _join(
    a: tuple[complex, float], b: tuple[complex, float], flank: float | None
) -> tuple[float, float, float]:
    """The normal's angle on leaving a and on reaching b, and the length of a straight join."""
    span = b[0] - a[0]
    if abs(span) <= abs(a[1] - b[1]):
        raise InputError(message("one circle lies inside its neighbour"))
    if not flank:
        angle = cmath.phase(span) - math.acos((a[1] - b[1]) / abs(span))
        return angle, angle, math.sqrt(abs(span) ** 2 - (a[1] - b[1]) ** 2)
    near, far = flank - a[1], flank - b[1]
    if near + far < abs(span):
        raise InputError(
            message(
                "a flank needs a radius of at least {least:g} to reach round both circles",
                least=(abs(span) + a[1] + b[1]) / 2,
            )
        )
    cosine = (near**2 + abs(span) ** 2 - far**2) / (2 * near * abs(span))
    centre = a[0] + near * heading(cmath.phase(span) + math.acos(min(max(cosine, -1), 1)))
    return cmath.phase(a[0] - centre), cmath.phase(b[0] - centre), 0.0
