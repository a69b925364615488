"""Involute teeth, as a standard rack cuts them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...maths.arrays import TURN, Array, Values
from ...maths.plane import heading

# Of the basic rack of ISO 53, in modules.
ADDENDUM, DEDENDUM = 1.0, 1.25


def involute(angle: Values) -> Values:
    return np.tan(angle) - angle


@dataclass(frozen=True)
class Toothing:
    """`shift` is in modules, away from the centre; `thinning` is taken off each tooth's
    thickness on the reference circle."""

    count: int
    module: float
    pressure_angle: float = math.radians(20)
    shift: float = 0.0
    thinning: float = 0.0
    is_ring: bool = False
    # Where the tips must be cut back to clear the other wheel.
    tip_limit: float | None = None
    # For a ring: the pinion whose tips must pass through its spaces, and how far off its centre is.
    pinion: tuple[Toothing, float] | None = None

    @property
    def radius(self) -> float:
        return self.module * self.count / 2

    @property
    def base_radius(self) -> float:
        return self.radius * math.cos(self.pressure_angle)

    @property
    def root_radius(self) -> float:
        return self.radius + self.module * (self.shift + (DEDENDUM if self.is_ring else -DEDENDUM))

    @cached_property
    def tip_radius(self) -> float:
        if self.is_ring:
            full = self.radius + self.module * (self.shift - ADDENDUM)
            return max(full, self.base_radius, self.tip_limit or 0)
        full = min(self.radius + self.module * (self.shift + ADDENDUM), self.tip_limit or math.inf)
        radii = np.linspace(min(self.base_radius, full), full, 400)
        return float(radii[self._involute_half(radii) >= 0].max(initial=radii[0]))

    @property
    def is_undercut(self) -> bool:
        depth = self.module * (ADDENDUM - self.shift)
        return not self.is_ring and depth > self.radius * math.sin(self.pressure_angle) ** 2 * (
            1 + 1e-9
        )

    @cached_property
    def form_radius(self) -> float:
        """Where the involute gives way to the root's curve."""
        depth = self.module * (ADDENDUM - self.shift)
        if not self.is_undercut:
            return math.hypot(self.radius - depth, depth / math.tan(self.pressure_angle))
        radii = np.linspace(self.base_radius, max(self.tip_radius, self.base_radius), 600)
        return float(
            radii[self.half_angle(radii) < self._involute_half(radii) - 1e-9].max(initial=radii[0])
        )

    @property
    def _thickness(self) -> float:
        """Of a tooth on the reference circle; for a ring, of a space."""
        nominal = self.module * (math.pi / 2 + 2 * self.shift * math.tan(self.pressure_angle))
        return nominal + (self.thinning if self.is_ring else -self.thinning)

    def _involute_half(self, radii: Array) -> Array:
        pressure = np.arccos(np.minimum(self.base_radius / radii, 1))
        return (
            self._thickness / (2 * self.radius) + involute(self.pressure_angle) - involute(pressure)
        )

    def half_angle(self, radii: Array, involute_only: bool = False) -> Array:
        """Half the angle that a tooth, or a ring's space, spans at each radius."""
        flank = self._involute_half(radii)
        if involute_only:
            return flank
        if self.is_ring:
            return np.clip(np.maximum(flank, self._swept_by_pinion(radii)), 0, math.pi / self.count)
        # The rack's straight flank cuts the involute. Below that, each point of its rounded tip
        # sweeps a trochoid, and the tooth is what all of them leave.
        alpha, module = self.pressure_angle, self.module
        depth = module * (ADDENDUM - self.shift)
        rounding = module * (DEDENDUM - ADDENDUM) / (1 - math.sin(alpha))
        sweep = np.linspace(alpha, math.pi / 2, 48)[:, None]
        across = (
            self._thickness / 2
            + depth * math.tan(alpha)
            + rounding * (math.cos(alpha) - np.cos(sweep))
        )
        height = self.radius - depth - rounding * (np.sin(sweep) - math.sin(alpha))
        aside = np.sqrt(np.maximum(radii**2 - height**2, 0))
        lag = np.abs(np.arctan2(aside, height) - aside / self.radius)
        root = np.where(radii >= height - 1e-12 * module, across / self.radius - lag, np.inf).min(0)
        lowest = self.base_radius if self.is_undercut else self.form_radius
        return np.clip(
            np.where(radii >= lowest, np.minimum(flank, root), root), 0, math.pi / self.count
        )

    def _swept_by_pinion(self, radii: Array) -> Array:
        """How far from the middle of a ring's space the corner of the pinion's tip comes."""
        if self.pinion is None:
            return np.zeros_like(radii)
        pinion, distance = self.pinion
        tip = pinion.tip_radius
        cosine = (radii**2 - distance**2 - tip**2) / (2 * distance * tip)
        swing = np.arccos(np.clip(cosine, -1, 1))
        lag = np.angle(distance + tip * heading(swing)) - swing * pinion.count / self.count
        corner = pinion.half_angle(np.array([tip]))[0] * pinion.count / self.count
        return np.where(np.abs(cosine) <= 1, np.abs(lag) + corner, 0)

    def outline(self, steps: int = 18) -> Array:
        """Counter-clockwise about the origin, with the middle of a tooth on +x."""
        inner, outer = sorted((max(self.root_radius, 0.1 * self.module), self.tip_radius))
        steps = max(6, min(steps, 1500 // self.count)) if steps <= 18 else steps
        radii = inner + (outer - inner) * np.linspace(0, 1, steps) ** (1 if self.is_ring else 1.7)
        half = self.half_angle(radii)
        pitch = TURN / self.count
        angles = np.concatenate([-half, [0], half[::-1], [pitch / 2]]) + pitch / 2 * self.is_ring
        tooth = np.concatenate([radii, [outer], radii[::-1], [inner]]) * heading(angles)
        corners = (heading(pitch * np.arange(self.count))[:, None] * tooth).ravel()
        return corners[np.abs(corners - np.roll(corners, 1)) > 1e-6 * self.module]
