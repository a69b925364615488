"""Numbers as people write them: with a decimal comma, a unit, or minutes of arc."""

from __future__ import annotations

import re

from ..errors import InputError
from ..maths.units import unit_named
from ..messages import message

PLAIN_SIGNS = str.maketrans({**dict.fromkeys("−–—‐‑‒", "-"), "º": "°", "˚": "°"})
_DIGITS = r"(?:[0-9]{1,3}(?: [0-9]{3})+|[0-9]+)(?:[.,][0-9]*)?|[.,][0-9]+"
_QUANTITY = re.compile(rf"([-+]?) ?({_DIGITS})([eE][-+]?[0-9]+)? *(.*)", re.S)
SEXAGESIMAL = re.compile(
    r"° *([0-9]+(?:[.,][0-9]+)?) *['′’](?: *([0-9]+(?:[.,][0-9]+)?) *(?:[\"″”]|''))?"
)


def _decimal(digits: str) -> float:
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        raise InputError(
            message(
                "'{text}' could be {decimal} or {whole}; write one of those",
                text=digits,
                decimal=digits.replace(",", "."),
                whole=digits.replace(",", ""),
            )
        )
    return float(digits.replace(" ", "").replace(",", "."))


def quantity(text: str) -> tuple[float, str] | None:
    """The number and the unit, if any, that a text spells. None if it must be a formula."""
    match = _QUANTITY.fullmatch(text.translate(PLAIN_SIGNS).strip())
    if not match:
        return None
    sign, digits, exponent, unit = match.groups()
    minutes = SEXAGESIMAL.fullmatch(unit)
    if unit and not minutes and not unit_named(unit):
        return None
    value = float(f"{_decimal(digits):.17f}{exponent}") if exponent else _decimal(digits)
    if minutes:
        parts = [float((part or "0").replace(",", ".")) for part in minutes.groups()]
        if max(parts) >= 60:
            raise InputError(message("minutes and seconds of arc must be less than 60"))
        value, unit = value + parts[0] / 60 + parts[1] / 3600, "°"
    return -value if sign == "-" else value, unit
