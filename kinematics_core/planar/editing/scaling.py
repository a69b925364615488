"""The same mechanism at another size."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ...errors import Place
from ..reading.definition import unit_at
from .parts import Tables, rounded


def scale(definition: Tables, factor: float, kept: Collection[Place] = ()) -> None:
    """Multiply every length, and every rate of one, except at the places that are `kept`."""
    unit = definition.get("unit", "m")

    def visit(holder: Any, place: Place) -> None:
        for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
            here = (*place, key)
            if isinstance(value, dict | list):
                visit(value, here)
            elif isinstance(value, bool) or here in kept:
                continue
            elif (unit_at(definition, here) or "").partition("/")[0] == unit:
                is_formula = isinstance(value, str)
                holder[key] = f"({value})*{factor!r}" if is_formula else rounded(value * factor)
            elif key == "diametral_pitch" and not isinstance(value, str):
                holder[key] = rounded(value / factor)

    visit(definition, ())
