"""The geometry of two sets of involute teeth in mesh."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...errors import InputError
from ...messages import message, unit_symbol
from .teeth import ADDENDUM, DEDENDUM, Toothing, involute

MAX_TEETH = 1000
# How closely a typed centre distance must agree with the teeth, in modules.
_FIT = 2e-3
# With a smaller involute of the working pressure angle, there is no line of action to speak of.
_LEAST_INVOLUTE = 1e-6
# Far more than Newton's method needs from its start below.
_NEWTON_STEPS = 40


@dataclass(frozen=True)
class Cutter:
    """How teeth are cut. Without a module, they take the one that fits their centres."""

    module: float | None
    pressure_angle: float
    shifts: tuple[float, float]
    backlash: float


@dataclass(frozen=True)
class Mesh:
    """Without a `second` wheel, the first meshes with a rack. `pressure_angle` is the working
    one."""

    first: Toothing
    second: Toothing | None
    pressure_angle: float

    @property
    def wheels(self) -> tuple[Toothing, ...]:
        return (self.first, self.second) if self.second else (self.first,)

    def pitch_radius(self, wheel: Toothing) -> float:
        """r_w = r_b / cos α_w."""
        return wheel.base_radius / math.cos(self.pressure_angle)

    @property
    def base_pitch(self) -> float:
        """p_b = π·m·cos α."""
        return math.pi * self.first.module * math.cos(self.first.pressure_angle)

    def _along(self, wheel: Toothing, radius: float) -> float:
        """How far past the pitch point a wheel's circle cuts the line of action:
        √(r² − r_b²) − r_b·tan α_w."""
        return math.sqrt(max(radius**2 - wheel.base_radius**2, 0)) - wheel.base_radius * math.tan(
            self.pressure_angle
        )

    @property
    def path_of_contact(self) -> tuple[float, float]:
        """The ends of the working part of the line of action, from the pitch point and positive
        toward the first wheel's tips. Undercut shortens it."""
        first, second = self.first, self.second
        start, end = self._along(first, first.form_radius), self._along(first, first.tip_radius)
        if second is None:
            return max(
                start, -first.module * (ADDENDUM - first.shift) / math.sin(self.pressure_angle)
            ), end
        if second.is_ring:
            return max(start, self._along(second, second.tip_radius)), end
        return max(start, -self._along(second, second.tip_radius)), min(
            end, -self._along(second, second.form_radius)
        )

    @property
    def contact_ratio(self) -> float:
        """The length of the path of contact over the base pitch."""
        start, end = self.path_of_contact
        return max(end - start, 0) / self.base_pitch


def _inverse_involute(value: float) -> float:
    """The α with tan α − α = value, by Newton's method from α³/3 = value."""
    angle = min((3 * value) ** (1 / 3), 1.4)
    for _ in range(_NEWTON_STEPS):
        angle -= (math.tan(angle) - angle - value) / math.tan(angle) ** 2
    return angle


def mesh_of_wheels(
    cutter: Cutter,
    counts: Sequence[int],
    internal: bool,
    distance: float,
    centres: Sequence[str],
    unit: str,
) -> Mesh:
    """The working pressure angle α_w and the module m that fits the centre distance a follow from

        inv α_w = inv α + 2·(x₂ ± x₁)·tan α/(z₂ ± z₁),    a = m·(z₂ ± z₁)·cos α/(2·cos α_w),

    with the cutter's angle α, the teeth z, the profile shifts x, and − for an internal gear.
    """
    (z1, z2), (x1, x2) = counts, cutter.shifts
    teeth, shift = (z2 - z1, x2 - x1) if internal else (z1 + z2, x1 + x2)
    alpha = cutter.pressure_angle
    working_involute = float(involute(alpha)) + 2 * shift * math.tan(alpha) / teeth
    if working_involute <= _LEAST_INVOLUTE:
        raise InputError(
            message("with these profile shifts the teeth are too thin ever to touch on both sides")
        )
    working = _inverse_involute(working_involute) if shift else alpha
    fitting = 2 * distance / teeth * math.cos(working) / math.cos(alpha)
    if cutter.module and abs(cutter.module / fitting - 1) * distance > _FIT * cutter.module:
        raise InputError(
            message(
                "{z1} and {z2} teeth of module {module:.6g} {unit} need their centres "
                "{needed:.6g} {unit} apart, but {first} and {second} are {distance:.6g} {unit} "
                "apart, which fits module {fitting:.6g}",
                z1=z1,
                z2=z2,
                module=cutter.module,
                needed=distance * cutter.module / fitting,
                first=centres[0],
                second=centres[1],
                distance=distance,
                fitting=fitting,
                unit=unit_symbol(unit),
            )
        )
    if cutter.backlash > fitting:
        raise InputError(
            message(
                "a backlash of {backlash:g} is more than the module, {module:.6g}",
                backlash=cutter.backlash,
                module=fitting,
            )
        )
    first = Toothing(z1, fitting, alpha, x1, cutter.backlash / 2)
    second = Toothing(z2, fitting, alpha, x2, cutter.backlash / 2, internal)
    clearance = (DEDENDUM - ADDENDUM) * fitting
    if not internal:
        first, second = (
            replace(a, tip_limit=distance - b.root_radius - clearance)
            for a, b in ((first, second), (second, first))
        )
        return Mesh(first, second, working)
    # The ring's tips stop where the pinion's involute does, and leave room for its tips to pass.
    reach = distance * math.sin(working) + math.sqrt(
        max(first.form_radius**2 - first.base_radius**2, 0)
    )
    second = replace(
        second, tip_limit=math.hypot(second.base_radius, reach), pinion=(first, distance)
    )
    return Mesh(first, second, working)


def mesh_with_rack(cutter: Cutter, count: int, radius: float) -> Mesh:
    alpha = cutter.pressure_angle
    pinion = Toothing(count, 2 * radius / count, alpha, cutter.shifts[0], cutter.backlash / 2)
    return Mesh(pinion, None, alpha)
