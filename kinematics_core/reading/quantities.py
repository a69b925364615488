"""Numbers as people write them: with a decimal comma, a unit, or minutes of arc."""

from __future__ import annotations

import math
import re

from ..errors import InputError
from ..model.mechanism import METRES

_LENGTHS = {
    "mm": "мм millimetre millimeter millimetres millimeters",
    "cm": "см centimetre centimeter centimetres centimeters",
    "m": "м metre meter metres meters",
    "in": "inch inches дюйм",
    "ft": "foot feet фут",
}
LENGTH_NAMES = {name: unit for unit, names in _LENGTHS.items() for name in (unit, *names.split())}
_ANGLES = {
    **dict.fromkeys(("°", "deg", "degree", "degrees", "град"), 1.0),
    **dict.fromkeys(("rad", "рад"), 180 / math.pi),
    **dict.fromkeys(("rev", "об", "obr"), 360.0),
}
_TIMES = {
    **dict.fromkeys(("s", "sec", "с", "сек"), 1.0),
    "ms": 1e-3,
    "мс": 1e-3,
    **dict.fromkeys(("min", "хв", "мин"), 60.0),
}

# A kind of quantity is its base, "length", "angle" or "time", and how often it is divided by time.
Kind = tuple[str, int]

_MINUS = str.maketrans({**dict.fromkeys("−–—‐‑‒", "-"), "º": "°", "˚": "°"})
_DIGITS = r"(?:[0-9]{1,3}(?: [0-9]{3})+|[0-9]+)(?:[.,][0-9]*)?|[.,][0-9]+"
_QUANTITY = re.compile(rf"([-+]?) ?({_DIGITS})([eE][-+]?[0-9]+)? *(.*)", re.S)
_SEXAGESIMAL = re.compile(
    r"° *([0-9]+(?:[.,][0-9]+)?) *['′’](?: *([0-9]+(?:[.,][0-9]+)?) *(?:[\"″”]|''))?"
)


def _unit(name: str) -> tuple[Kind, float] | None:
    """Its kind, and its size in metres, degrees and seconds."""
    name = name.lower().replace(" ", "").removesuffix(".")
    name = {"rpm": "rev/min", "1/s": "rad/s", "1/с": "rad/s", "s^-1": "rad/s", "с^-1": "rad/s"}.get(
        name, name
    )
    base, per, time = name.partition("/")
    time, squared = re.subn(r"(\^?2|²)$", "", time)
    if per and time not in _TIMES:
        return None
    order = bool(per) + squared
    seconds = _TIMES[time] ** order if per else 1
    if base in LENGTH_NAMES:
        return ("length", order), METRES[LENGTH_NAMES[base]] / seconds
    if base in _ANGLES:
        return ("angle", order), _ANGLES[base] / seconds
    return (("time", 0), _TIMES[base]) if base in _TIMES and not per else None


def _decimal(digits: str) -> float:
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        raise InputError(
            f"'{digits}' could be {digits.replace(',', '.')} or "
            f"{digits.replace(',', '')}; write one of those"
        )
    return float(digits.replace(" ", "").replace(",", "."))


def quantity(text: str) -> tuple[float, str] | None:
    """The number and the unit, if any, that a text spells. None if it must be a formula."""
    match = _QUANTITY.fullmatch(text.translate(_MINUS).strip())
    if not match:
        return None
    sign, digits, exponent, unit = match.groups()
    minutes = _SEXAGESIMAL.fullmatch(unit)
    if unit and not minutes and not _unit(unit):
        return None
    value = float(f"{_decimal(digits):.17f}{exponent}") if exponent else _decimal(digits)
    if minutes:
        parts = [float((part or "0").replace(",", ".")) for part in minutes.groups()]
        if max(parts) >= 60:
            raise InputError("minutes and seconds of arc must be less than 60")
        value, unit = value + parts[0] / 60 + parts[1] / 3600, "°"
    return -value if sign == "-" else value, unit


def kind_of(unit: str) -> Kind | None:
    return (found := _unit(unit)) and found[0]


def converted(value: float, unit: str, wanted: str) -> float:
    given, target = _unit(unit), _unit(wanted)
    if not given or not target or given[0] != target[0]:
        needed = f"one that converts to {wanted}" if wanted else "a plain number"
        raise InputError(f"the unit '{unit}' does not fit here; this needs {needed}")
    return value if given[1] == target[1] else float(f"{value * given[1] / target[1]:.15g}")


def formula(text: str) -> str:
    """A formula with plain signs, and with points for the commas that can only be decimal."""
    text = (
        text.translate(_MINUS)
        .translate(str.maketrans("×·⋅", "***"))
        .replace("²", "^2")
        .replace("³", "^3")
        .replace("π", "pi")
    )
    pieces, several = [], [False]
    for token in (
        re.findall(r"\w*\(|(?<=[0-9]),(?=[0-9])|\w+|.", text, re.S) if "," in text else [text]
    ):
        if token.endswith("("):
            several.append(token.lower() in ("min(", "max("))
        elif token == ")" and len(several) > 1:
            several.pop()
        pieces.append("." if token == "," and not several[-1] else token)
    result = "".join(pieces)
    if re.search(r"[0-9],[0-9]", result) and re.search(r", ", result):
        raise InputError(
            "a comma between two digits could be a decimal "
            "comma; write a point, or a space after it"
        )
    return result
