"""The rows of a `[[dh]]` table, with a loop's joint variables made exact."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...maths.arrays import TURN, Array
from ...messages import Message, amount, joined, listing, message
from ...reading.fields import Field, Table
from ...reading.roles import Role
from ..pairs.screw import read_lead
from .dh_chain import ALPHA, THETA, Closure, D, Variable, closure

ROW_KEYS = {
    "link": Role.LINK,
    "at": Role.POINT,
    "pair": Role.KEYWORD,
    **dict.fromkeys(("a", "d", "lead", "along"), Role.LENGTH),
    **dict.fromkeys(("alpha", "theta", "α", "θ"), Role.ANGLE),
}
# The spellings of each column.
_COLUMNS = ("a",), ("alpha", "α"), ("d",), ("theta", "θ")
_VARIABLES = {"hinge": (THETA,), "slider": (D,), "sleeve": (THETA, D), "screw": (THETA,)}
_OTHER_NAMES = {
    **dict.fromkeys(("r", "revolute"), "hinge"),
    **dict.fromkeys(("p", "prismatic"), "slider"),
    **dict.fromkeys(("c", "cylindrical"), "sleeve"),
    **dict.fromkeys(("h", "helical"), "screw"),
}
# In radians or sizes: a loop that misses by less was meant to close, and its numbers were rounded.
_ROUNDED = 5e-3


@dataclass(frozen=True)
class Row:
    """A pair at `point`, and the `link` that it leads to. `values` are a, α, d and θ, with the
    angles in radians."""

    keys: Table
    link: str
    point: str
    kind: str
    lead: float
    values: tuple[float, ...]
    given: tuple[bool, ...]


def read_row(keys: Table, link: str, point: str) -> Row:
    field = keys.get("pair", "hinge")
    kind = _OTHER_NAMES.get(str(field.value)) or field.choice("pair", _VARIABLES)
    if kind != "screw":
        keys.forbid(message('is for a screw; add pair = "screw"'), "lead")
    values, given = [], []
    for column, spellings in enumerate(_COLUMNS):
        given.append(any(key in keys for key in spellings))
        value = (
            _number(keys[keys.one_of(*spellings)], column in _VARIABLES[kind]) if given[-1] else 0
        )
        values.append(math.radians(value) if column in (ALPHA, THETA) else float(value))
    lead = read_lead(keys) if kind == "screw" else 0.0
    return Row(keys, link, point, kind, lead, tuple(values), tuple(given))


def _number(field: Field, is_variable: bool) -> float:
    try:
        return field.number()
    except InputError as error:
        if not is_variable or not isinstance(field.value, str):
            raise
        hint = message(
            "this is the joint's variable, so give its value as drawn or leave it out, and move it "
            "with a [[drive]]"
        )
        raise field.fault(joined("; ", (error.cause, hint))) from None


def closed(
    field: Field,
    rows: Sequence[Row],
    is_modified: bool,
    driven: Collection[tuple[int, int]],
    unit: str,
) -> Array:
    """The chain of a loop. The `driven` variables, by row and column, keep their values."""
    chain = np.array([row.values for row in rows])
    variables = [
        Variable(number, column, row.lead / TURN, row.given[column])
        for number, row in enumerate(rows)
        for column in _VARIABLES[row.kind]
    ]
    held = [each for each in variables if (each.row, each.column) in driven]
    found = closure(chain, is_modified, [each for each in variables if each not in held], held)
    if found.closes:
        return found.chain
    problem = message(
        "the loop does not close: at best its ends are {gap} apart, and askew by {tilt}",
        gap=amount(found.gap * (found.gap > 1e-12 * np.abs(chain).max()), unit, 3),
        tilt=amount(math.degrees(found.tilt) * (found.tilt > 1e-12), None, 3),
    )
    loose = closure(chain, is_modified, variables, []) if held else found
    if loose.closes and loose.moves:
        values = listing(_value(loose, rows, each, unit) for each in held)
        hint = message("a driven joint stays as its row gives it; try {values}", values=values)
    elif max(found.tilt, found.gap / (np.abs(chain[:, ::2]).max() or 1)) < _ROUNDED:
        hint = message(
            "a loop with redundant constraints needs exact dimensions, so give formulas in place "
            "of rounded numbers"
        )
    else:
        hint = message("check the dimensions, the signs of the twists, and 'convention'")
    raise field.fault(joined("; ", (problem, hint)))


def _value(found: Closure, rows: Sequence[Row], variable: Variable, unit: str) -> Message:
    value, turns = found.chain[variable.row, variable.column], variable.column == THETA
    return message(
        "{key} = {value} at {point}",
        key=_COLUMNS[variable.column][0],
        value=amount(math.degrees(value), None, 4) if turns else amount(value, unit, 4),
        point=rows[variable.row].point,
    )
