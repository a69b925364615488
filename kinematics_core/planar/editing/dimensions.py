"""The numbers of a definition that are worth a field of their own."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ...errors import Place
from ...maths.expression import Expression, parse
from ..model.mechanism import Mechanism
from ..pairs import PAIR_TABLES
from ..reading.definition import unit_at
from .parts import Tables, rounded


@dataclass(frozen=True)
class Dimension:
    section: str
    label: str
    unit: str
    value: float
    place: Place


def set_dimension(definition: Tables, place: Place, value: float) -> None:
    table: Any = definition
    for key in place[:-1]:
        table = table.setdefault(key, {}) if isinstance(table, dict) else table[key]
    table[place[-1]] = round(value) if "teeth" in place[2:] else rounded(value)


def dimensions(definition: Tables, mechanism: Mechanism) -> list[Dimension]:
    """A value that a formula gives has no field; the parameters in the formula have."""
    leaves = list(_leaves(definition, definition, ()))
    units = _parameter_units(definition, leaves)
    found = [
        Dimension("Parameters", name, units[name], value, ("parameters", name))
        for name, value in mechanism.parameters.items()
        if name in units
    ]
    found += _lengths(definition, mechanism)
    for place, value in leaves:
        if type(value) in (int, float) and (named := _name(definition, place)):
            found.append(Dimension(*named, unit_at(definition, place) or "", value, place))
    return sorted(
        found,
        key=lambda each: ("Parameters", "Lengths", "Ground", "Pairs", "Drives").index(each.section),
    )


def _leaves(definition: Tables, value: Any, place: Place) -> Iterator[tuple[Place, Any]]:
    """Every value that stands for a number, with its place."""
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            if place or key in ("parameters", "points", "links", "drive", *PAIR_TABLES):
                yield from _leaves(definition, inner, (*place, key))
    elif unit_at(definition, place) is not None:
        yield place, value


def _parameter_units(definition: Tables, leaves: list[tuple[Place, Any]]) -> dict[str, str]:
    """For each parameter that is used, the unit that its first telling use gives it."""
    units: dict[str, str] = {}

    def visit(node: Expression, unit: str) -> None:
        if isinstance(node.head, str) and not node.arguments:
            units[node.head] = units.get(node.head) or unit
        for argument in node.arguments:
            others = [
                name for each in node.arguments if each is not argument for name in each.names()
            ]
            in_degrees = node.head == "*" and node.arguments[1].head == math.pi / 180
            scaled = (
                node.head in ("*", "/")
                and not set(others) - {"t"}
                and argument is not node.arguments[1]
            ) or (node.head == "*" and not others)
            visit(
                argument, "°" if in_degrees else unit if node.head in ("+", "-") or scaled else ""
            )

    for place, value in leaves:
        if isinstance(value, str):
            visit(
                parse(value),
                unit_at(definition, place) or "",
            )
    return units


def _lengths(definition: Tables, mechanism: Mechanism) -> Iterator[Dimension]:
    """The lengths that fix each link's shape, whether or not the file gives them yet."""
    points = definition.get("points", {})

    def is_formula(point: str) -> bool:
        form = points[point]
        return (
            "toward" in form or isinstance(form["distance"], str)
            if isinstance(form, dict)
            else any(isinstance(v, str) for v in form)
        )

    for name, table in definition.get("links", {}).items():
        if name == "ground":
            continue
        held, given, shape = table["points"], table.get("lengths", {}), mechanism.links[name].shape
        fixed = definition["links"].get("ground", {}).get("points", [])
        for a, b in itertools.combinations(held, 2):
            key = next((k for k in (f"{a}-{b}", f"{b}-{a}") if k in given), "")
            free = a in held[:2] and not any(is_formula(end) and end not in fixed for end in (a, b))
            if not isinstance(given[key], str) if key else free:
                place = "links", name, "lengths", key or f"{a}-{b}"
                yield Dimension(
                    "Lengths", f"{name} {a}–{b}", mechanism.unit, abs(shape[a] - shape[b]), place
                )


def _name(definition: Tables, place: Place) -> tuple[str, str] | None:
    """The section and label of a plain number, other than a link's lengths."""
    kind = str(place[0])
    role = next((key for key in reversed(place[2:]) if isinstance(key, str)), "")
    if kind == "points":
        if place[1] in definition.get("links", {}).get("ground", {}).get("points", []):
            return "Ground", f"{place[1]} {'xy'[place[2]] if isinstance(place[2], int) else role}"
        return (
            ("Lengths", f"{place[1]} {role}")
            if "toward" in definition["points"][place[1]]
            else None
        )
    if kind == "links":
        return ("Lengths", f"{place[1]} disc") if place[2] == "discs" else None
    if kind == "parameters" or role in ("points", "profile", "centre"):
        return None
    table = definition[kind][place[1]]
    owner = next(
        table[key] for key in ("turn", "slide", "move", "link", "point", "links") if key in table
    )
    if isinstance(owner, list):
        owner = owner[place[-1]] if isinstance(place[-1], int) else "/".join(owner)
    return "Drives" if kind == "drive" else "Pairs", f"{owner} {role.replace('_', ' ')}"
