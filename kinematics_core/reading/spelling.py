"""One spelling for a definition: keys in lower case, and quantities as plain numbers in the
file's own units. Everything after this, the panel's edits included, sees only that spelling."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..errors import InputError, Place
from .quantities import LENGTH_NAMES, converted, formula, kind_of, quantity
from .syntax import MAX_NESTING

MAX_NAME = 100

_REPEATED = ("slider", "slot", "roll", "gear", "rack", "belt", "ellipses", "cam", "drive", "step")
_KEYWORDS = (
    "unit",
    "change_points",
    "theme",
    "camera",
    "lesson",
    "chart_against",
    "chart_quantities",
    "notation",
    "hide",
    "law",
)
_LINK_KEYS = ("link", "links", "on", "follower", "turn", "slide", "ground")
_UNITS = {
    **dict.fromkeys(
        (
            "distance",
            "lengths",
            "discs",
            "radius",
            "radii",
            "track_radius",
            "module",
            "backlash",
            "roller",
            "flank",
            "x",
            "y",
        ),
        "length",
    ),
    **dict.fromkeys(("angle", "face", "pressure_angle", "over", "dwell"), "°"),
    **dict.fromkeys(("rpm", "spindle_speeds"), "rpm"),
    **dict.fromkeys(("seconds", "duration"), "s"),
    **dict.fromkeys(
        (
            "format",
            "assembly",
            "teeth",
            "shift",
            "eccentricity",
            "diametral_pitch",
            "ghosts",
            "play",
            "scales",
        ),
        "",
    ),
}


def spelled_key(key: str) -> str:
    return re.sub(r"[- ]", "_", key.strip().lower()).replace("center", "centre")


def holds_names(place: Place) -> bool:
    """Whether the keys of the table at a place are the user's own names."""
    return place in (("parameters",), ("points",), ("links",)) or (
        len(place) == 3 and place[0] == "links"
    )


def canonical(definition: Any) -> Any:
    """A copy. What is malformed is left for the reader to refuse."""
    tables = _spelled(definition, ())
    if isinstance(tables, dict):
        _Numbers(tables).convert(tables, ())
    return tables


def _spelled(value: Any, place: Place) -> Any:
    if len(place) > MAX_NESTING:
        raise InputError(f"values are nested more than {MAX_NESTING} deep", place[:2])
    if isinstance(value, Mapping):
        if len(place) == 1 and place[0] in _REPEATED:
            return [_spelled(value, (*place, 0))]
        table: dict[Any, Any] = {}
        for given, inner in value.items():
            key = _name(given, place) if isinstance(given, str) else given
            if key in table:
                raise InputError(f"is given twice, once as '{given}'; remove one", (*place, key))
            table[key] = _spelled(inner, (*place, key))
        return table
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim):
        return [_spelled(inner, (*place, index)) for index, inner in enumerate(value)]
    return _word(value, place) if isinstance(value, str) else value


def _name(key: str, place: Place) -> str:
    if not holds_names(place):
        return (
            spelled_key(key).replace("_", "-") if place == ("view", "scales") else spelled_key(key)
        )
    name = unicodedata.normalize("NFC", key).strip()
    if len(name) > MAX_NAME * (1 + (len(place) == 3)) or not name.isprintable():
        raise InputError(f"a name must be printable, and at most {MAX_NAME} letters long", place)
    if place[-1] == "lengths":
        return re.sub("[−–—‐‑‒]", "-", name)
    return "ground" if place == ("links",) and name.lower() == "ground" else name


def _word(text: str, place: Place) -> str:
    key = next((step for step in reversed(place) if isinstance(step, str)), "")
    text = unicodedata.normalize("NFC", text).strip()
    if holds_names(place[:-1]) or (key == "law" and place[0] == "drive"):
        return text
    if key in ("show", "reveal"):
        overlay, colon, targets = text.partition(":")
        return spelled_key(overlay).replace("_", "-") + colon + targets
    if key in _KEYWORDS:
        word = text.lower().replace("center", "centre")
        return LENGTH_NAMES.get(word, word) if key == "unit" else word
    return "ground" if key in _LINK_KEYS and text.lower() == "ground" else text


def unit_at(definition: Any, place: Place) -> str | None:
    """The unit of the number at a place: '' for a plain number, and None where no number
    belongs."""
    length = definition.get("unit", "m")
    keys = [step for step in place if isinstance(step, str)]
    if place[0] == "parameters":
        return "" if len(place) == 2 else None
    if place[0] in ("points", "links"):
        keys = keys[2:] or ["distance"] * (place[0] == "points" and len(place) == 3)
    elif isinstance(place[-1], int) and keys[-1] in ("points", "profile", "centre"):
        keys = ["distance"]
    elif keys[-1] in ("from", "to") and "profile" in keys:
        return ""
    elif keys[-1] in ("start", "speed", "acceleration", "at", "freeze") or (
        keys == ["drive", "law"]
    ):
        drives: Any = definition.get("drive") or [{}]
        drive = drives[place[1] if place[0] == "drive" else 0]
        turns = isinstance(drive, Mapping) and "turn" in drive
        rate = {"speed": "/s", "acceleration": "/s²"}.get(keys[-1], "")
        return f"{('rad' if rate else '°') if turns else length}{rate}"
    elif keys[-1] in ("rise", "return"):
        sliders = definition.get("slider")
        slides = isinstance(sliders, list) and [
            s
            for s in sliders
            if isinstance(s, Mapping)
            and s.get("link") == definition[keys[0]][place[1]].get("follower")
        ]
        return f"{length}" if slides else "°"
    named = keys[:1] if place[0] == "links" else ["scales"] if "scales" in keys else keys[-1:]
    unit = _UNITS.get(named[0]) if named else None
    return f"{length}" if unit == "length" else unit


class _Numbers:
    def __init__(self, definition: dict[str, Any]) -> None:
        self.definition = definition

    def convert(self, table: Any, place: Place) -> None:
        entries: Iterable[Any] = table.items() if isinstance(table, dict) else enumerate(table)
        for key, value in entries:
            here = (*place, key)
            if isinstance(value, dict | list):
                self.convert(value, here)
            elif (
                isinstance(value, str)
                and isinstance(here[0], str)
                and (wanted := self.wanted(here)) is not None
            ):
                try:
                    table[key] = self.number(value, wanted, here)
                except InputError as error:
                    raise InputError(error.cause, here) from None

    def wanted(self, place: Place) -> str | None:
        try:
            return unit_at(self.definition, place)
        except (AttributeError, LookupError, TypeError):
            # The tables are not where they should be, which the reader will say.
            return None

    def number(self, text: str, wanted: str, place: Place) -> float | str:
        found = quantity(text)
        if found is None or (place[-1] in ("x", "y") and "profile" in place):
            return formula(text)
        value, unit = found
        if isinstance(parameters := self.definition.get("parameters"), dict) and unit in parameters:
            raise InputError(
                f"'{unit}' is both a unit and a parameter; write "
                "* for a product, or leave the unit out"
            )
        if unit and place[0] == "parameters":
            wanted = self.parameter_unit(str(place[1]), unit)
        return converted(value, unit, wanted) if unit else value

    def parameter_unit(self, name: str, unit: str) -> str:
        """The file's own unit for that kind of quantity. A rate of turning depends on its use."""
        base, order = kind_of(unit) or ("time", 0)
        rate = ("", "/s", "/s²")[order]
        if base != "angle":
            return "s" if base == "time" else f"{self.definition.get('unit', 'm')}{rate}"
        drives = self.definition.get("drive")
        uses = {
            key
            for drive in (drives if isinstance(drives, list) else ())
            for key, value in (drive.items() if isinstance(drive, dict) else ())
            if isinstance(value, str) and name in re.findall(r"\w+", value)
        }
        if order == 1 and "rpm" in uses and "speed" in uses:
            raise InputError("is used both as 'speed' and as 'rpm', so its unit cannot suit both")
        return "°" if not order else "rpm" if order == 1 and "rpm" in uses else f"rad{rate}"
