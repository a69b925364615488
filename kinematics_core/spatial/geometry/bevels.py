"""Bevel teeth whose flanks are cones over spherical involutes.

Every line of a tooth runs to the apex, so all sizes here are angles seen from there. γ is any such
angle from a wheel's axis, δ that of its pitch cone, δ_b that of its base cone, and Σ the angle
between two axes. A wheel's metal is on the side of lesser γ: a crown wheel has δ = 90°, and an
internal one more.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...maths.arrays import TURN, Array, Values
from ...planar.geometry.teeth import ADDENDUM, DEDENDUM

# Angles at which to look for a pointed tip, and for the end of an undercut.
_SAMPLES = 400
# In radians: a flank that the other wheel's tip only grazes is not undercut.
_GRAZING = 1e-7
# Of the pitch angle: with very few teeth, the root cone would else shrink to nothing.
_LEAST_ROOT = 0.15


def pitch_angles(shaft_angle: float, teeth: tuple[int, int]) -> tuple[float, float]:
    """tan δ₁ = sin Σ/(z₂/z₁ + cos Σ), and δ₁ + δ₂ = Σ."""
    first = math.atan2(math.sin(shaft_angle), teeth[1] / teeth[0] + math.cos(shaft_angle))
    return first, shaft_angle - first


class Tips(NamedTuple):
    """Those of another wheel, which must pass through the spaces."""

    shaft_angle: float
    teeth: int
    angle: float
    half: float


@dataclass(frozen=True)
class ConeToothing:
    """`pitch`, `base`, `root` and `tip` are the angles of those cones. On the pitch cone, a tooth
    spans twice `half` about the axis."""

    count: int
    pitch: float
    base: float
    root: float
    tip: float
    half: float
    passing: tuple[Tips, ...] = ()

    @property
    def module(self) -> float:
        """Over the cone distance R: m/R = 2·sin δ/z."""
        return 2 * math.sin(self.pitch) / self.count

    @property
    def pressure_angle(self) -> float:
        """cos α = sin δ_b/sin δ."""
        return math.acos(min(math.sin(self.base) / math.sin(self.pitch), 1))

    def unwound(self, angles: Values) -> Values:
        """The arc σ of the great circle that touches the base cone: cos σ = cos γ/cos δ_b."""
        return np.arccos(np.clip(np.cos(angles) / math.cos(self.base), -1, 1))

    def _involute(self, angles: Values) -> Values:
        """The spherical involute function, σ/sin δ_b − atan(tan σ/sin δ_b)."""
        arc, sine = self.unwound(angles), math.sin(self.base)
        return arc / sine - np.arctan2(np.sin(arc), sine * np.cos(arc))

    def involute_half(self, angles: Values) -> Values:
        """Half the angle that a tooth spans between its involutes, which run on radially inside the
        base cone."""
        return self.half + self._involute(self.pitch) - self._involute(angles)

    def half_angle(self, angles: Array) -> Array:
        """What the other wheels' tips leave of that.

        A tip's corner at γ_a from its own axis makes a spherical triangle with the two axes, whose
        angles there are β and, at this axis, ψ. If the tip spans 2h, its corner comes up to
        |ψ − β·z₂/z| + h·z₂/z from the middle of the space.
        """
        half = np.minimum(self.involute_half(angles), math.pi / self.count)
        for shafts, teeth, tip, tip_half in self.passing:
            here, there = _corner_cosine(angles, shafts, tip), _corner_cosine(tip, shafts, angles)
            psi, beta = np.arccos(np.clip([here, there], -1, 1))
            swept = np.abs(psi - beta * teeth / self.count) + tip_half * teeth / self.count
            half = np.where(np.abs(here) <= 1, np.minimum(half, math.pi / self.count - swept), half)
        return np.maximum(half, 0)

    @cached_property
    def undercut_to(self) -> float | None:
        """The γ up to which other tips have cut the involute away, if they have."""
        angles = np.linspace(min(max(self.base, self.root), self.pitch), self.pitch, _SAMPLES)
        whole = np.minimum(self.involute_half(angles), math.pi / self.count)
        is_cut = self.half_angle(angles) < whole - _GRAZING
        return float(angles[is_cut].max()) if is_cut.any() else None

    def blunt(self) -> ConeToothing:
        """With tips that end where the flanks meet, or where the involutes of a ring do."""
        angles = np.linspace(self.root, min(self.tip, math.pi - self.base), _SAMPLES)
        tip = angles[self.involute_half(angles) >= 0].max(initial=angles[1])
        return replace(self, tip=float(tip))

    def tips(self, shaft_angle: float) -> Tips:
        return Tips(shaft_angle, self.count, self.tip, max(float(self.involute_half(self.tip)), 0))


def _corner_cosine(first: Values, second: Values, opposite: Values) -> Values:
    """The spherical law of cosines, for the angle between two sides."""
    return (np.cos(opposite) - np.cos(first) * np.cos(second)) / (np.sin(first) * np.sin(second))


def standard_teeth(
    count: int, pitch: float, pressure_angle: float, shift: float, thinning: float
) -> ConeToothing:
    """On the back cone, they have the heights and the thickness of a spur gear's, with the `shift`
    x and the `thinning` in modules. The base cone has sin δ_b = sin δ·cos α."""
    module = 2 * math.sin(pitch) / count
    return ConeToothing(
        count,
        pitch,
        math.asin(math.sin(pitch) * math.cos(pressure_angle)),
        max(pitch - math.atan(module * (DEDENDUM - shift)), _LEAST_ROOT * pitch),
        pitch + math.atan(module * (ADDENDUM + shift)),
        (math.pi / 2 + 2 * shift * math.tan(pressure_angle) - thinning) / count,
    ).blunt()


def mate_of(teeth: ConeToothing, shaft_angle: float, count: int, backlash: float) -> ConeToothing:
    """The wheel that meshes with one that is already cut, with a `backlash` in modules.

    The sines of the base angles are as the numbers of teeth. On the cones that roll on each other,
    a tooth of each and the backlash fill a pitch. Tips and roots keep their usual clearance.
    """
    own, pitch = pitch_angles(shaft_angle, (teeth.count, count))
    base = math.asin(min(math.sin(teeth.base) * count / teeth.count, math.sin(pitch)))
    half = (math.pi - backlash - teeth.count * float(teeth.involute_half(own))) / count

    def beyond(angle: float, clearance: float) -> float:
        return pitch - math.atan(math.tan(angle - own) + clearance * teeth.module)

    clearance = DEDENDUM - ADDENDUM
    root = max(beyond(teeth.tip, clearance), _LEAST_ROOT * pitch)
    return ConeToothing(count, pitch, base, root, beyond(teeth.root, clearance), half).blunt()


@dataclass(frozen=True)
class BevelMesh:
    """`distance` is the cone distance R, from the apex to the teeth's large ends."""

    wheels: tuple[ConeToothing, ConeToothing]
    shaft_angle: float
    distance: float

    @property
    def pitch_angles(self) -> tuple[float, float]:
        return pitch_angles(self.shaft_angle, (self.wheels[0].count, self.wheels[1].count))

    @property
    def module(self) -> float:
        """At the large end, m = 2R·sin δ/z."""
        return 2 * self.distance * math.sin(self.pitch_angles[0]) / self.wheels[0].count

    @property
    def pressure_angle(self) -> float:
        """The working one, on the cones that roll on each other."""
        return replace(self.wheels[0], pitch=self.pitch_angles[0]).pressure_angle

    @property
    def line_of_action(self) -> float:
        """The arc of its great circle from one base cone to the other."""
        return float(sum(map(ConeToothing.unwound, self.wheels, self.pitch_angles)))

    @property
    def contact_ratio(self) -> float:
        """The arc of contact over the base pitch, 2π·sin δ_b/z."""
        (start, end), (other_start, other_end) = (
            (each.unwound(each.undercut_to or each.root), each.unwound(each.tip))
            for each in self.wheels
        )
        whole, first = self.line_of_action, self.wheels[0]
        arc = min(end, whole - other_start) - max(start, whole - other_end)
        return max(float(arc), 0) * first.count / (TURN * math.sin(first.base))

    def cleared(self) -> tuple[ConeToothing, ConeToothing]:
        """Each wheel with tips that clear the other's roots. A ring's stop where the pinion's
        involute does."""

        def shortened(own: ConeToothing, other: ConeToothing) -> ConeToothing:
            clearance = (DEDENDUM - ADDENDUM) * own.module / 2
            tip = min(own.tip, self.shaft_angle - other.root - clearance)
            if own.pitch > math.pi / 2 + own.module:
                reach = math.cos(own.base) * math.cos(min(self.line_of_action, math.pi))
                tip = min(tip, math.acos(reach))
            return replace(own, tip=tip)

        return shortened(*self.wheels), shortened(*self.wheels[::-1])
