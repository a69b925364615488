"""Units, and numbers with their units, as fields of a message."""

from __future__ import annotations

from .templates import Message, message, message_in

_SYMBOLS = {
    "mm": message_in("unit", "mm"),
    "cm": message_in("unit", "cm"),
    "dm": message_in("unit", "dm"),
    "m": message_in("unit", "m"),
    "in": message_in("unit", "in"),
    "ft": message_in("unit", "ft"),
    "rad": message_in("unit", "rad"),
    "rpm": message_in("unit", "rpm"),
    "s": message_in("unit", "s"),
}


def unit_symbol(unit: str) -> str:
    """For a unit as the file format names it, such as 'cm' or 'rad/s²'."""
    base, _, time = unit.partition("/")
    shown = _SYMBOLS.get(base, base)
    if time == "s":
        return message_in("unit", "{unit}/s", unit=shown)
    return message_in("unit", "{unit}/s²", unit=shown) if time else shown


def amount(value: float, unit: str | None, digits: int = 6) -> Message:
    """Without a unit, it is in degrees. To a program, it is the number."""
    number = float(f"{value:.{digits}g}")
    if unit is None:
        return message("{number:g}°", number=number).standing_for(value)
    return message("{number:g} {unit}", number=number, unit=unit_symbol(unit)).standing_for(value)
