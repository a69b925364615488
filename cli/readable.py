"""Reports as lines of text for a person, in the language of the moment."""

from __future__ import annotations

import itertools
import math
import textwrap
from collections.abc import Iterator, Sequence

from ..kinematics_core.export.report import Report
from ..kinematics_core.export.summary import summary
from ..kinematics_core.messages import message, message_in, translated, unit_symbol

_LINE_WIDTH = 100
_HEADING_WIDTH = 16
# In sizes of the mechanism: nearer than this, a point is in the same place in two assemblies.
_SAME_PLACE = 1e-6


def analysis(found: Report) -> Iterator[str]:
    yield from (found["name"], "")
    yield from _overview(found)
    for state in found["states"]:
        yield from ("", translated(message("At t = {time:g} s", time=state["time"])), "")
        if any(link["epsilon"] is None for link in state["links"].values()):
            dead = message("This is a dead position: a dash marks a rate that is not defined.")
            yield from (translated(dead), "")
        yield from (*_aligned(_point_rows(state, found["unit"])), "")
        yield from _aligned(_link_rows(state, found))


def _overview(found: Report) -> Iterator[str]:
    lines = [(translated(line.heading), translated(line.text)) for line in summary(found)]
    width = max(_HEADING_WIDTH, *(len(heading) + 1 for heading, _ in lines))
    for heading, under_it in itertools.groupby(lines, key=lambda line: line[0]):
        for number, (_, line) in enumerate(under_it):
            lead = ("" if number else heading).ljust(width)
            yield from textwrap.wrap(
                line, _LINE_WIDTH, initial_indent=lead, subsequent_indent=" " * (width + 2)
            )


def _point_rows(state: Report, unit: str) -> list[list[str]]:
    rows = [
        [message_in("column", "point"), "x", "y", "vx", "vy", "v", "ax", "ay", "a"],
        ["", *map(unit_symbol, [unit] * 2 + [f"{unit}/s"] * 3 + [f"{unit}/s²"] * 3)],
    ]
    for name, point in state["points"].items():
        rates = [_with_size(point[key]) for key in ("velocity", "acceleration")]
        rows.append([name, *map(_number, (*point["position"], *rates[0], *rates[1]))])
    return rows


def _link_rows(state: Report, found: Report) -> list[list[str]]:
    unit = found["unit"]
    rows: list[list[str]] = [
        [
            message_in("column", "link"),
            message_in("column", "angle"),
            message_in("column", "omega"),
            message_in("column", "epsilon"),
            message_in("column", "centre x"),
            message_in("column", "centre y"),
        ],
        ["", message_in("unit", "deg"), *map(unit_symbol, ("rad/s", "rad/s²", unit, unit))],
    ]
    for name, link in state["links"].items():
        if found["structure"]["motions"].get(name) != "fixed" and name != "ground":
            far = "--" if link["omega"] is None else "∞∞"
            centre = map(_number, link["instant_centre"]) if link["instant_centre"] else far
            rows.append(
                [name, *(_number(link[key]) for key in ("angle", "omega", "epsilon")), *centre]
            )
    return rows


def assemblies(found: Report, size: float) -> Iterator[str]:
    """Only the points that tell them apart. `size` is the mechanism's."""
    first, *others = (each["points"] for each in found["assemblies"])
    differing = [
        p for p in first if any(math.dist(o[p], first[p]) > _SAME_PLACE * size for o in others)
    ]
    rows: list[list[str]] = [[message_in("column", "assembly"), *differing]]
    for number, points in enumerate((first, *others), 1):
        label = message("{number} (as drawn)", number=number) if number == 1 else str(number)
        rows.append([label, *(f"({points[p][0]:.5g}, {points[p][1]:.5g})" for p in differing)])
    yield translated(
        message(
            "With {position}, in {unit}; choose one with --assembly N.",
            position=found["position"],
            unit=unit_symbol(found["unit"]),
        )
    )
    yield from _aligned(rows)


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    said = [[translated(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in itertools.zip_longest(*said, fillvalue="")]
    for name, *cells in said:
        yield "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip()


def _number(value: float | None) -> str:
    return "-" if value is None else f"{value:.6g}"


def _with_size(vector: Sequence[float] | None) -> list[float | None]:
    return [None] * 3 if vector is None else [*vector, math.hypot(*vector)]
