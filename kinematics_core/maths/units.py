"""The names of units, in Latin and Cyrillic letters, and conversion between them."""

from __future__ import annotations

import math
import re
from typing import Literal, NamedTuple

from ..errors import InputError
from ..messages import message, template

METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048, "dm": 0.1}
_LENGTHS = {
    "mm": "мм millimetre millimeter millimetres millimeters",
    "cm": "см centimetre centimeter centimetres centimeters",
    "dm": "дм decimetre decimeter decimetres decimeters",
    "m": "м metre meter metres meters метр метра метров метри метрів",
    "in": "inch inches дюйм",
    "ft": "foot feet фут",
}
_ANGLES = {
    1.0: "° deg degree degrees град градус градуса градусов градусы градуси градусів "
    "stopień stopnie stopni",
    180 / math.pi: "rad radian radians рад радиан радиана радианов радіан радіани радіанів",
    360.0: "rev об obr",
}
_TIMES = {1.0: "s sec с сек", 1e-3: "ms мс", 60.0: "min хв мин"}

# A letter typed on the wrong keyboard layout looks the same.
_ONE_ALPHABET = str.maketrans("асеморх", "acemopx")
_PLAIN_POWERS = str.maketrans({"⁻": "-", "¹": "1", "²": "2", "^": None, " ": None})

_WRONG_UNIT = template(
    "the unit '{unit}' does not fit here; this needs one that converts to {wanted}"
)
_NO_UNIT = template("the unit '{unit}' does not fit here; this needs a plain number")


class Unit(NamedTuple):
    """`size` is in metres, degrees and seconds, and `order` how often it is divided by time."""

    base: Literal["length", "angle", "time"]
    order: int
    size: float


def _folded(name: str) -> str:
    return name.lower().translate(_ONE_ALPHABET)


_LENGTH_NAMES = {_folded(n): unit for unit, ns in _LENGTHS.items() for n in (unit, *ns.split())}
_ANGLE_SIZES = {_folded(n): size for size, names in _ANGLES.items() for n in names.split()}
_TIME_SIZES = {_folded(n): size for size, names in _TIMES.items() for n in names.split()}


def length_name(name: str) -> str | None:
    """The file format's own name for a unit of length."""
    return _LENGTH_NAMES.get(_folded(name))


def unit_named(name: str) -> Unit | None:
    name = _folded(name).strip().removesuffix(".").replace("rpm", "rev/min")
    # m·s⁻² is m/s2, and s⁻¹ is 1/s.
    if inverse := re.fullmatch(r"(?:(\w+|°)[ ·⋅*]+)?(\w+) *\^?[-⁻]([12¹²])", name):
        name = f"{inverse[1] or 1}/{inverse[2]}{inverse[3]}"
    base, per, time = name.translate(_PLAIN_POWERS).partition("/")
    order = bool(per) + time.endswith("2")
    time = re.sub("[12]$", "", time)
    if per and time not in _TIME_SIZES:
        return None
    seconds = _TIME_SIZES[time] ** order if per else 1.0
    if base == "1" and per:
        # By custom, turning is counted in revolutions a minute, but in radians a second.
        base = "rev" if _TIME_SIZES[time] == 60 else "rad"
    if base in _LENGTH_NAMES:
        return Unit("length", order, METRES[_LENGTH_NAMES[base]] / seconds)
    if base in _ANGLE_SIZES:
        return Unit("angle", order, _ANGLE_SIZES[base] / seconds)
    return Unit("time", 0, _TIME_SIZES[base]) if base in _TIME_SIZES and not per else None


def converted(value: float, unit: str, wanted: str) -> float:
    """value·(size of `unit`)/(size of `wanted`), to the 15 digits that a float always holds, so
    that 35 cm is 0.35 m and not 0.35000000000000003."""
    given, target = unit_named(unit), unit_named(wanted)
    if not given or not target or given[:2] != target[:2]:
        text = _WRONG_UNIT if wanted else _NO_UNIT
        raise InputError(message(text, unit=unit, wanted=wanted))
    return value if given.size == target.size else float(f"{value * given.size / target.size:.15g}")
