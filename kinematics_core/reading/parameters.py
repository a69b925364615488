"""Parameters, each of which may be defined through others."""

from __future__ import annotations

import graphlib
import re
from collections.abc import Collection, Mapping
from dataclasses import replace

from ..maths.expression import FUNCTIONS
from ..messages import message
from .fields import Field


def in_order(needs: Mapping[str, Collection[str]], fields: Mapping[str, Field]) -> list[str]:
    try:
        return list(graphlib.TopologicalSorter(needs).static_order())
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
        raise fields[circle[0]].fault(
            message("is defined through itself: {circle}", circle=" → ".join(circle))
        ) from None


def read_parameters(table: Field) -> dict[str, float]:
    fields = dict(table.entries())
    needs = {}
    for name, field in fields.items():
        if name == "t" or name.lower() in ("pi", *FUNCTIONS):
            raise field.fault(
                message("this name has a meaning of its own in expressions; choose another")
            )
        if not re.fullmatch(r"(?![0-9])\w+", name):
            raise field.fault(
                message("a parameter's name is a letter followed by letters, digits or _")
            )
        needs[name] = field.expression(fields).names() if isinstance(field.value, str) else []
    values: dict[str, float] = {}
    for name in in_order(needs, fields):
        values[name] = replace(fields[name], parameters=values).number()
    return {name: values[name] for name in fields}
