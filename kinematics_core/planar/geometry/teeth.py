"""Involute teeth, as a standard rack cuts them.

In the formulas, z is the `count` of teeth, m the `module`, α the `pressure_angle`, x the `shift`
and r the reference `radius`. R is any radius on a tooth.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...maths.arrays import TURN, Array, Values
from ...maths.plane import heading

# Of the basic rack of ISO 53, in modules.
ADDENDUM, DEDENDUM = 1.0, 1.25

# Radii at which to look for a pointed tip, and for the end of an undercut. On the small wheels
# that have either, these lie about a 200th of a module apart, or closer.
_TIP_SAMPLES, _UNDERCUT_SAMPLES = 400, 600
# Points on the rack's rounded tip, 1.5° apart for a pressure angle of 20°.
_RACK_TIP_SAMPLES = 48
# Relative, or in radians: a wheel exactly at the limit of undercutting is not undercut.
_UNDERCUT_TOLERANCE = 1e-9
# In modules: the rack's lowest point reaches the root circle, whatever the rounding.
_ROOT_TOLERANCE = 1e-12
# In modules: corners of an outline that are nearer than this are one, as at a pointed tip.
_SAME_CORNER = 1e-6
# In modules: with very few teeth, the root circle would else shrink to nothing.
_LEAST_ROOT_RADIUS = 0.1
# Points on a flank. A wheel with many teeth has them drawn small, so its flanks share a budget.
_FLANK_STEPS, _FEWEST_FLANK_STEPS, _STEPS_A_WHEEL = 18, 6, 1500
# A power that crowds a flank's points towards the root, where it bends most.
_ROOT_CROWDING = 1.7


def involute(angle: Values) -> Values:
    """inv α = tan α − α."""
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
        """r = mz/2."""
        return self.module * self.count / 2

    @property
    def base_radius(self) -> float:
        """r_b = r·cos α."""
        return self.radius * math.cos(self.pressure_angle)

    @property
    def root_radius(self) -> float:
        """r + m(x − 1.25); for a ring, r + m(x + 1.25)."""
        return self.radius + self.module * (self.shift + (DEDENDUM if self.is_ring else -DEDENDUM))

    @cached_property
    def tip_radius(self) -> float:
        """r + m(x + 1), or less where the flanks meet before that. For a ring it is r + m(x − 1),
        but not inside the base circle. Neither passes the `tip_limit`."""
        if self.is_ring:
            full = self.radius + self.module * (self.shift - ADDENDUM)
            return max(full, self.base_radius, self.tip_limit or 0)
        full = min(self.radius + self.module * (self.shift + ADDENDUM), self.tip_limit or math.inf)
        radii = np.linspace(min(self.base_radius, full), full, _TIP_SAMPLES)
        return float(radii[self._involute_half(radii) >= 0].max(initial=radii[0]))

    @property
    def _depth(self) -> float:
        """h = m(1 − x): how far inside the reference circle the rack's straight flank ends."""
        return self.module * (ADDENDUM - self.shift)

    @property
    def is_undercut(self) -> bool:
        """If h > r·sin²α, the depth at which the line of action touches the base circle."""
        limit = self.radius * math.sin(self.pressure_angle) ** 2
        return not self.is_ring and self._depth > limit * (1 + _UNDERCUT_TOLERANCE)

    @cached_property
    def form_radius(self) -> float:
        """Where the involute gives way to the root's curve. Without undercut, that is where the
        line of action has the depth h: √((r − h)² + (h/tan α)²)."""
        if not self.is_undercut:
            depth = self._depth
            return math.hypot(self.radius - depth, depth / math.tan(self.pressure_angle))
        highest = max(self.tip_radius, self.base_radius)
        radii = np.linspace(self.base_radius, highest, _UNDERCUT_SAMPLES)
        is_cut = self.half_angle(radii) < self._involute_half(radii) - _UNDERCUT_TOLERANCE
        return float(radii[is_cut].max(initial=radii[0]))

    @property
    def _thickness(self) -> float:
        """Of a tooth on the reference circle, s = m(π/2 + 2x·tan α) − thinning. For a ring it is
        that of a space, which thinning widens."""
        nominal = self.module * (math.pi / 2 + 2 * self.shift * math.tan(self.pressure_angle))
        return nominal + (self.thinning if self.is_ring else -self.thinning)

    def _involute_half(self, radii: Array) -> Array:
        """s/2r + inv α − inv α_R, where cos α_R = r_b/R. Inside the base circle, α_R = 0."""
        alpha_r = np.arccos(np.minimum(self.base_radius / radii, 1))
        return (
            self._thickness / (2 * self.radius) + involute(self.pressure_angle) - involute(alpha_r)
        )

    def half_angle(self, radii: Array, involute_only: bool = False) -> Array:
        """Half the angle that a tooth, or a ring's space, spans at each radius. The rack's straight
        flank cuts the involute, and its rounded tip the root."""
        flank = self._involute_half(radii)
        if involute_only:
            return flank
        if self.is_ring:
            return np.clip(np.maximum(flank, self._swept_by_pinion(radii)), 0, math.pi / self.count)
        root = self._left_by_rack_tip(radii)
        lowest = self.base_radius if self.is_undercut else self.form_radius
        return np.clip(
            np.where(radii >= lowest, np.minimum(flank, root), root), 0, math.pi / self.count
        )

    def _left_by_rack_tip(self, radii: Array) -> Array:
        """The half angle that the trochoids of all the points of the rack's tip leave.

        The tip is rounded with ρ = 0.25m/(1 − sin α). Its point whose normal makes the angle γ with
        the pitch line lies u along that line from the middle of the tooth being cut, and at a
        height v above the wheel's centre:

            u = s/2 + h·tan α + ρ(cos α − cos γ),    v = r − h − ρ(sin γ − sin α).

        It crosses the radius R at w = ±√(R² − v²) from the line of centres, when the wheel has
        turned by (w − u)/r. The nearer crossing is u/r − |atan(w/v) − w/r| from the tooth's middle.
        """
        alpha, depth = self.pressure_angle, self._depth
        rho = self.module * (DEDENDUM - ADDENDUM) / (1 - math.sin(alpha))
        gamma = np.linspace(alpha, math.pi / 2, _RACK_TIP_SAMPLES)[:, None]
        u = self._thickness / 2 + depth * math.tan(alpha) + rho * (math.cos(alpha) - np.cos(gamma))
        v = self.radius - depth - rho * (np.sin(gamma) - math.sin(alpha))
        w = np.sqrt(np.maximum(radii**2 - v**2, 0))
        angles = u / self.radius - np.abs(np.arctan2(w, v) - w / self.radius)
        return np.where(radii >= v - _ROOT_TOLERANCE * self.module, angles, np.inf).min(0)

    def _swept_by_pinion(self, radii: Array) -> Array:
        """How far from the middle of a ring's space the corner of the pinion's tip comes.

        The pinion has z₁ teeth, whose tips have the radius r_a and the half angle δ, and its centre
        is a `distance` a off the ring's. A corner at the angle β from the line of centres is at

            R² = a² + r_a² + 2a·r_a·cos β.

        The ring has then turned by (β ± δ)·z₁/z, so the corner is up to
        |arg(a + r_a·e^(iβ)) − β·z₁/z| + δ·z₁/z from the middle of the space.
        """
        if self.pinion is None:
            return np.zeros_like(radii)
        pinion, distance = self.pinion
        tip = pinion.tip_radius
        cosine = (radii**2 - distance**2 - tip**2) / (2 * distance * tip)
        beta = np.arccos(np.clip(cosine, -1, 1))
        middle = np.angle(distance + tip * heading(beta)) - beta * pinion.count / self.count
        corner = pinion.half_angle(np.array([tip]))[0] * pinion.count / self.count
        return np.where(np.abs(cosine) <= 1, np.abs(middle) + corner, 0)

    def outline(self, steps: int = _FLANK_STEPS) -> Array:
        """Counter-clockwise about the origin, with the middle of a tooth on +x. A flank has `steps`
        points; unless that is more than usual, a wheel with many teeth gets fewer."""
        root = max(self.root_radius, _LEAST_ROOT_RADIUS * self.module)
        inner, outer = sorted((root, self.tip_radius))
        if steps <= _FLANK_STEPS:
            steps = max(_FEWEST_FLANK_STEPS, min(steps, _STEPS_A_WHEEL // self.count))
        shares = np.linspace(0, 1, steps) ** (1 if self.is_ring else _ROOT_CROWDING)
        radii = inner + (outer - inner) * shares
        half = self.half_angle(radii)
        pitch = TURN / self.count
        angles = np.concatenate([-half, [0], half[::-1], [pitch / 2]]) + pitch / 2 * self.is_ring
        tooth = np.concatenate([radii, [outer], radii[::-1], [inner]]) * heading(angles)
        corners = (heading(pitch * np.arange(self.count))[:, None] * tooth).ravel()
        return corners[np.abs(corners - np.roll(corners, 1)) > _SAME_CORNER * self.module]
