"""The dimensions of quantities, and the symbols of the units that a figure gives them in."""

from __future__ import annotations

from typing import Literal, NamedTuple

from .. import messages


class Dimension(NamedTuple):
    """`order` is how often the base is divided by time."""

    base: Literal["length", "angle", "time"]
    order: int = 0


LENGTH, SPEED, ACCELERATION = LINEAR = tuple(Dimension("length", order) for order in range(3))
ANGLE, ANGULAR_VELOCITY, ANGULAR_ACCELERATION = ANGULAR = tuple(
    Dimension("angle", order) for order in range(3)
)
TIME = Dimension("time")


def unit_symbol(dimension: Dimension, length_unit: str) -> str:
    """Lengths are in the file's unit, angles in degrees, and their rates in radians."""
    if dimension == ANGLE:
        return "°"
    base = {"length": length_unit, "angle": "rad", "time": "s"}[dimension.base]
    return messages.unit_symbol(base + ("", "/s", "/s²")[dimension.order])
