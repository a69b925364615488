"""The dimensions of quantities, and the units that a figure gives them in."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from .. import messages
from ..maths.units import converted

_LARGER = {"mm": "m", "cm": "m", "dm": "m", "in": "ft"}
_SMALLER = {"cm": "mm", "dm": "mm", "m": "mm", "ft": "in"}
# From here on a length, a speed and an acceleration take the larger unit. Drawings give lengths of
# four digits in millimetres, but nobody says 1500 mm/s.
_LONG_NUMBER = (10_000, 1000, 1000)
# Below this, a number would begin with three zeros.
_SMALL_NUMBER = 0.01


class Dimension(NamedTuple):
    """`order` is how often the base is divided by time."""

    base: Literal["length", "angle", "time"]
    order: int = 0


LENGTH, SPEED, ACCELERATION = LINEAR = tuple(Dimension("length", order) for order in range(3))
ANGLE, ANGULAR_VELOCITY, ANGULAR_ACCELERATION = ANGULAR = tuple(
    Dimension("angle", order) for order in range(3)
)
TIME = Dimension("time")


class ShownUnit(NamedTuple):
    """A value in the file's unit is written `factor` times as large, before this `symbol`."""

    symbol: str
    factor: float = 1.0


def shown_unit(dimension: Dimension, own: str, length_unit: str) -> ShownUnit:
    """For a file whose unit is `own`. Angles are in degrees, and their rates in radians."""
    if dimension == ANGLE:
        return ShownUnit("°")
    base = {"length": length_unit, "angle": "rad", "time": "s"}[dimension.base]
    factor = converted(1.0, own, base) if dimension.base == "length" else 1.0
    return ShownUnit(messages.unit_symbol(base + ("", "/s", "/s²")[dimension.order]), factor)


def handy_unit(own: str, order: int, usual: float) -> str:
    """The unit of length that keeps the numbers short, where a length (order 0), speed (1) or
    acceleration (2) is usually this large in the file's `own` unit."""
    if usual >= _LONG_NUMBER[order]:
        return _LARGER.get(own, own)
    return _SMALLER.get(own, own) if 0 < usual < _SMALL_NUMBER else own


def common_unit(own: str, handy: Sequence[str]) -> str:
    """One unit of length for a calculation, in which ω·r = v must hold for the numbers as they are
    written. The given lengths must stay exact, so only a power of ten will do."""
    return "m" if "m" in handy and _LARGER.get(own) == "m" else own
