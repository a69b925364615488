"""A worm with straight flanks in its axial section, and the wheel that it would cut as a hob.

In the formulas, z₁ are the worm's starts, z₂ the wheel's teeth, r₁ and r₂ their reference radii,
a the distance and Σ the angle between their axes, and p the worm's axial pitch. h is 1 for a right
hand, and −1 for a left.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...maths.arrays import TURN, Array, Values
from ...planar.geometry.teeth import ADDENDUM, DEDENDUM

# The worm's diameter in modules, q: the usual one, and the least that leaves it a core.
_USUAL_QUOTIENT, _LEAST_QUOTIENT = 10.0, 3.5
# Past this lead angle, the teeth are as high as the normal module and not the axial one.
_STEEP = math.radians(15)
# The least that a module may hold of the threads' phase, which is 2 for square axes.
_LEAST_WAVE = 0.2
# Of the wheel's radius: with very few teeth, its roots would else reach its axis.
_MOST_HEIGHT = 0.4
# As a cosine: axes that are nearer to a right angle are square.
_SQUARE = 1e-3
# Places of a wheel's point on its way through the worm, and halvings in the search for its throat.
_PASSAGE, _HALVINGS = 241, 16


@dataclass(frozen=True)
class Worm:
    """`pressure_angle` is the normal one. A thread is `thinning` less than half a `pitch` thick at
    the reference `radius`, and stands `height` above that."""

    count: int
    hand: int
    radius: float
    pitch: float
    height: float
    pressure_angle: float
    thinning: float

    @property
    def lead(self) -> float:
        """h·z₁·p."""
        return self.hand * self.count * self.pitch

    @property
    def lead_angle(self) -> float:
        """tan γ = z₁·p/(2π·r₁)."""
        return math.atan2(self.count * self.pitch, TURN * self.radius)

    @property
    def slope(self) -> float:
        """Of a flank in the axial section: tan α_x = tan α_n/cos γ."""
        return math.tan(self.pressure_angle) / math.cos(self.lead_angle)

    @property
    def tip_radius(self) -> float:
        return self.radius + ADDENDUM * self.height

    @property
    def root_radius(self) -> float:
        return self.radius - DEDENDUM * self.height

    def half_width(self, radii: Values) -> Values:
        """Of a thread, along the axis."""
        return self.pitch / 4 - self.thinning / 2 - (radii - self.radius) * self.slope


def usual_module(teeth: tuple[int, int], distance: float, shift: float) -> float:
    """m = 2a/(q + z₂ + 2x), with a worm that is stout enough for its wheel and its starts."""
    quotient = max(_USUAL_QUOTIENT, teeth[1] / 4, 1.5 * teeth[0])
    return 2 * distance / (quotient + teeth[1] + 2 * shift)


@dataclass(frozen=True)
class WormMesh:
    """In the wheel's frame, z is along its axis and x leads to the worm, whose axis runs along
    (0, −sin Σ, cos Σ) through (a, 0, 0)."""

    worm: Worm
    count: int
    distance: float
    shaft_angle: float

    @property
    def is_square(self) -> bool:
        return abs(math.cos(self.shaft_angle)) < _SQUARE

    @property
    def radius(self) -> float:
        """Where the wheel's teeth keep pace with the threads:
        z₂/r₂ = 2π·sin Σ/p − h·z₁·cos Σ/r₁, which for square axes is r₂ = z₂·p/2π."""
        worm, angle = self.worm, self.shaft_angle
        around = worm.hand * worm.count * math.cos(angle) / worm.radius
        return self.count / (TURN * math.sin(angle) / worm.pitch - around)

    @property
    def module(self) -> float:
        """The wheel's, 2r₂/z₂. For square axes it is also the worm's axial one."""
        return 2 * self.radius / self.count

    @property
    def shift(self) -> float:
        """x = (a − r₁ − r₂)/m."""
        return (self.distance - self.worm.radius - self.radius) / self.module

    @property
    def throat_radius(self) -> float:
        return self.distance - self.worm.radius + ADDENDUM * self.worm.height

    @property
    def root_radius(self) -> float:
        return self.distance - self.worm.radius - DEDENDUM * self.worm.height

    @property
    def _approach(self) -> tuple[float, float]:
        """Along the line of action in the wheel's middle plane, from the pitch point: to the worm's
        tips, and to the base circle."""
        sine = math.sin(math.atan(self.worm.slope))
        return (self.radius + self.worm.tip_radius - self.distance) / sine, self.radius * sine

    @property
    def is_undercut(self) -> bool:
        return self.is_square and self._approach[0] > self._approach[1]

    @property
    def contact_ratio(self) -> float | None:
        """In the wheel's middle plane, where square axes make the worm a rack."""
        if not self.is_square:
            return None
        cosine = math.cos(math.atan(self.worm.slope))
        recess = math.sqrt(max(self.throat_radius**2 - (self.radius * cosine) ** 2, 0))
        return (recess - self._approach[1] + min(self._approach)) / (self.worm.pitch * cosine)

    def _passage(self, radii: Array, levels: Array) -> tuple[Array, Array, Array]:
        """For a point of the wheel at each radius and level z: the bearings ψ at which it is near
        the worm; and there, its distance from the worm's axis and the threads' phase,
        2π·s/p − h·z₁·φ, for its place s along that axis and its bearing φ about it."""
        worm, sine, cosine = self.worm, math.sin(self.shaft_angle), math.cos(self.shaft_angle)
        radii, levels = radii[..., None], levels[..., None]
        deepest = self.root_radius - 0.01 * worm.height
        bearings = np.arccos(np.clip(deepest / radii, -1, 1)) * np.linspace(-1, 1, _PASSAGE)
        inward, aside = self.distance - radii * np.cos(bearings), radii * np.sin(bearings)
        along, across = levels * cosine - aside * sine, -levels * sine - aside * cosine
        phases = TURN * along / worm.pitch - worm.hand * worm.count * np.arctan2(across, inward)
        return bearings, np.hypot(inward, across), phases

    def throat(self, levels: Array, clear: float) -> Array:
        """At each level z, the wheel's greatest radius that stays `clear` of the worm's axis."""
        low, high = np.full(len(levels), self.distance - clear), np.full(len(levels), self.distance)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            is_clear = self._passage(middle, levels)[1].min(-1) >= clear
            low, high = np.where(is_clear, middle, low), np.where(is_clear, high, middle)
        return low

    def space(self, radii: Array, levels: Array) -> tuple[Array, Array]:
        """The bearings between which the hob cuts the space that lies about +x.

        When the point of the wheel whose own bearing is θ has come to ψ, the worm has turned by
        h·z₂·(ψ − θ)/z₁. The point is then within a thread of the half-width w if
        |z₂·(ψ − θ) + phase| < 2π·w/p. The hob is the worm, thicker by the backlash and with tips
        that reach the roots.
        """
        worm = self.worm
        bearings, off_axis, phases = self._passage(radii, levels)
        reach = np.maximum(
            self.distance - self.root_radius, off_axis.min(-1, keepdims=True) + 0.002 * worm.height
        )
        width = TURN * np.maximum(worm.half_width(off_axis) + worm.thinning, 0) / worm.pitch
        middle, is_cut = self.count * bearings + phases, off_axis <= reach
        return (
            np.where(is_cut, middle - width, np.inf).min(-1) / self.count,
            np.where(is_cut, middle + width, -np.inf).max(-1) / self.count,
        )


def mesh_of_worm(
    teeth: tuple[int, int],
    hand: int,
    distance: float,
    shaft_angle: float,
    module: float,
    pressure_angle: float,
    shift: float,
    backlash: float,
) -> WormMesh | None:
    """The wheel has the `module` and the `shift`, and the worm takes the rest of the distance:
    r₁ = a − m·(z₂/2 + x). Its pitch has
    2π·sin Σ/p = 2/m + h·z₁·cos Σ/r₁. There is no mesh if it would be too thin, or too steep."""
    radius = distance - module * (teeth[1] / 2 + shift)
    if radius < _LEAST_QUOTIENT * module / 2:
        return None
    wave = 2 / module + hand * teeth[0] * math.cos(shaft_angle) / radius
    if wave * module < _LEAST_WAVE:
        return None
    pitch = TURN * math.sin(shaft_angle) / wave
    lead_angle = math.atan2(teeth[0] * pitch, TURN * radius)
    height = min(pitch / math.pi * (math.cos(lead_angle) if lead_angle > _STEEP else 1), module)
    height = min(height, _MOST_HEIGHT * (distance - radius))
    worm = Worm(teeth[0], hand, radius, pitch, height, pressure_angle, min(backlash, height) / 2)
    return WormMesh(worm, teeth[1], distance, shaft_angle)
