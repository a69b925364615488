"""The geometry of two sets of involute teeth in mesh."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ...errors import InputError
from ..geometry.teeth import ADDENDUM, DEDENDUM, Toothing, involute
from .pairs import Gear, Rack

# How closely a typed centre distance must agree with the teeth, in modules.
_FIT = 2e-3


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
        return wheel.base_radius / math.cos(self.pressure_angle)

    @property
    def base_pitch(self) -> float:
        return math.pi * self.first.module * math.cos(self.first.pressure_angle)

    def _along(self, wheel: Toothing, radius: float) -> float:
        """How far past the pitch point a wheel's circle cuts the line of action."""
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
        start, end = self.path_of_contact
        return max(end - start, 0) / self.base_pitch


def _inverse_involute(value: float) -> float:
    angle = min((3 * value) ** (1 / 3), 1.4)
    for _ in range(40):
        angle -= (math.tan(angle) - angle - value) / math.tan(angle) ** 2
    return angle


def mesh_geometry(gear: Gear, distance: float, unit: str) -> Mesh:
    """Without a module of its own, a gear takes the one that fits the distance."""
    cutter, (z1, z2), (x1, x2) = gear.cutter, gear.teeth, gear.cutter.shifts
    teeth, shift = (z2 - z1, x2 - x1) if gear.internal else (z1 + z2, x1 + x2)
    alpha = cutter.pressure_angle
    spread = float(involute(alpha)) + 2 * shift * math.tan(alpha) / teeth
    if spread <= 1e-6:
        raise InputError(
            "with these profile shifts the teeth are too thin ever to touch on both sides"
        )
    working = _inverse_involute(spread) if shift else alpha
    fitting = 2 * distance / teeth * math.cos(working) / math.cos(alpha)
    if cutter.module and abs(cutter.module / fitting - 1) * distance > _FIT * cutter.module:
        raise InputError(
            f"{z1} and {z2} teeth of module {cutter.module:.6g} {unit} need their centres "
            f"{distance * cutter.module / fitting:.6g} {unit} apart, but {gear.centres[0]} and "
            f"{gear.centres[1]} are {distance:.6g} {unit} apart, which fits module {fitting:.6g}"
        )
    if cutter.backlash > fitting:
        raise InputError(
            f"a backlash of {cutter.backlash:g} is more than the module, {fitting:.6g}"
        )
    first = Toothing(z1, fitting, alpha, x1, cutter.backlash / 2)
    second = Toothing(z2, fitting, alpha, x2, cutter.backlash / 2, gear.internal)
    clearance = (DEDENDUM - ADDENDUM) * fitting
    if not gear.internal:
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


def rack_geometry(rack: Rack) -> Mesh:
    cutter = rack.cutter
    pinion = Toothing(
        rack.teeth,
        2 * rack.radius / rack.teeth,
        cutter.pressure_angle,
        cutter.shifts[0],
        cutter.backlash / 2,
    )
    return Mesh(pinion, None, cutter.pressure_angle)
