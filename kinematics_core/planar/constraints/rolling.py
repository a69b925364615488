"""Rolling without slip, which wheels, teeth and belts share."""

from __future__ import annotations

from ...maths.arrays import TURN
from .equations import Equation, Wording
from .measures import Angle, Bearing, Travel


def willis(
    wording: Wording, first: tuple[float, Angle], second: tuple[float, Angle], centres: Bearing
) -> Equation:
    """r₁(θ₁ − φ) + r₂(θ₂ − φ) is constant. Each wheel is its radius r, negative for one that runs
    inside the other, and its turn θ; φ is the bearing of the line of centres."""
    larger = max(abs(first[0]), abs(second[0]))
    total = (first[0] + second[0]) / larger
    terms = (first[0] / larger, first[1]), (second[0] / larger, second[1]), (-total, centres)
    return Equation(wording, terms, period=TURN * abs(total), is_phase=True, is_angle=True)


def rolling_on_line(
    wording: Wording, run: Travel, radius: float, wheel: Angle, carrier: Angle
) -> Equation:
    """s + r(θ₁ − θ₂) is constant, for a wheel of radius r and turn θ₁ whose centre has run s along
    the left side of a line that has turned by θ₂."""
    return Equation(wording, ((1, run), (radius, wheel), (-radius, carrier)), is_phase=True)
