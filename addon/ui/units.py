"""The symbols of units, as the panels show them."""

from __future__ import annotations

from ...kinematics_core.messages import message, message_in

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


def symbol(unit: str) -> str:
    """For a unit as the file format names it, such as 'cm' or 'rad/s²'."""
    base, _, time = unit.partition("/")
    shown = _SYMBOLS.get(base, base)
    if time == "s":
        return message_in("unit", "{unit}/s", unit=shown)
    return message_in("unit", "{unit}/s²", unit=shown) if time else shown


def with_unit(label: str, unit: str) -> str:
    """A field's label."""
    return message("{label} ({unit})", label=label, unit=symbol(unit)) if unit else label
