"""The dimensions of quantities, and the symbols of the units that a figure gives them in."""

from __future__ import annotations

from typing import Literal, NamedTuple

from ..messages import message_in


class Dimension(NamedTuple):
    """`order` is how often the base is divided by time."""

    base: Literal["length", "angle", "time"]
    order: int = 0


LENGTH, SPEED, ACCELERATION = LINEAR = tuple(Dimension("length", order) for order in range(3))
ANGLE, ANGULAR_VELOCITY, ANGULAR_ACCELERATION = ANGULAR = tuple(
    Dimension("angle", order) for order in range(3)
)
TIME = Dimension("time")

_LENGTHS = {
    "mm": message_in("unit", "mm"),
    "cm": message_in("unit", "cm"),
    "dm": message_in("unit", "dm"),
    "m": message_in("unit", "m"),
    "in": message_in("unit", "in"),
    "ft": message_in("unit", "ft"),
}


def unit_symbol(dimension: Dimension, length_unit: str) -> str:
    """Lengths are in the file's unit, angles in degrees, and their rates in radians."""
    if dimension == ANGLE:
        return "°"
    if dimension == TIME:
        return message_in("unit", "s")
    base = _LENGTHS[length_unit] if dimension.base == "length" else message_in("unit", "rad")
    if dimension.order == 2:
        return message_in("unit", "{unit}/s²", unit=base)
    return message_in("unit", "{unit}/s", unit=base) if dimension.order else base
