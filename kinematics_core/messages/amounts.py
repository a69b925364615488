"""A number with its unit, as a field of a message."""

from __future__ import annotations

from .templates import Message, message


def amount(value: float, unit: str | None, digits: int = 6) -> Message:
    """Without a unit, it is in degrees. To a program, it is the number."""
    number = float(f"{value:.{digits}g}")
    if unit is None:
        return message("{number:g}°", number=number).standing_for(value)
    return message("{number:g} {unit}", number=number, unit=unit).standing_for(value)
