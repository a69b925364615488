"""Axes with round ticks, and the frame of a stack of charts."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...maths.arrays import Array, Values
from ..box import Box
from ..numbers import round_up, written
from ..primitives import THIN, Curve, Drawn
from ..text import SMALL, Text, text, width
from ..tolerances import NIL_RATE, ROUNDING
from .cards import words

_TICK_SIZE = 2.6
_HEADING, _FOOT = 4.6, 6.6
_MOST_TICKS = 9
# Values that all stay below this are judged against it, or their noise would fill the chart.
_SMALL = 1e-2


@dataclass(frozen=True)
class Axis:
    """From `start` to `end`, which may be the smaller. An angle that `wraps` reads 0 to 360."""

    start: float
    end: float
    is_angle: bool = False
    wraps: bool = False

    @classmethod
    def around(cls, values: Array, is_angle: bool = False) -> Axis:
        low, high = float(values.min()), float(values.max())
        if high - low <= NIL_RATE * max(abs(low), abs(high), _SMALL):
            level = low if abs(low) > ROUNDING else 0.0
            low, high = (min(0, 1.5 * level), max(0, 1.5 * level)) if level else (-1, 1)
        if 0 < low < 0.4 * high or 0.4 * low < high < 0:
            low, high = min(low, 0), max(high, 0)
        spare = 0.06 * (high - low)
        return cls(low - spare, high + spare, is_angle)

    def share(self, values: Values) -> Values:
        return (values - self.start) / (self.end - self.start)

    def reading(self, tick: float) -> float:
        """Within one turn if it wraps. A turn that is complete at the upper end reads 360."""
        if not self.wraps or abs(self.end - self.start) >= 361:
            return tick
        return tick % 360 or 360 * math.isclose(tick, max(self.start, self.end), abs_tol=1e-3)

    def ticks(self, most: int) -> Array:
        low, high = sorted((self.start, self.end))
        least = (high - low) / most
        step = round_up(least)
        if self.is_angle and least > 10:
            step = next(
                (s for s in (15, 30, 45, 90, 180) if s >= least * 0.999),
                360 * round_up(least / 360),
            )
        ticks = step * np.arange(
            math.ceil(low / step - ROUNDING), math.floor(high / step + ROUNDING) + 1
        )
        return ticks if len(ticks) > 1 else self.ticks(most + 1)


def plot_frame(
    key: str,
    box: Box,
    across: tuple[Axis, Text, str],
    rows: Sequence[tuple[Axis, Text, str, str]],
    point: str,
) -> tuple[list[Box], list[Drawn]]:
    """The box of each row's plot, and their grids, ticks and headings. Rows share the abscissa."""
    pitch = (box.height - _FOOT) / len(rows)
    ticks = [
        axis.ticks(min(max(int((pitch - _HEADING) / 3.3), 2), _MOST_TICKS)) for axis, *_ in rows
    ]
    # Long numbers would eat the plot, so thousands go into the heading.
    powers = [
        3 * math.floor(math.log10(top) / 3) if not 0.01 <= (top := np.abs(t).max()) < 10**4 else 0
        for t in ticks
    ]
    names = [
        [written(v / 10.0**power, 6, point) for v in t]
        for t, power in zip(ticks, powers, strict=True)
    ]
    gutter = max(width(name) for row in names for name in row) * _TICK_SIZE + 1.6
    axis, name, unit = across
    marks = axis.ticks(max(int((box.width - gutter) / 11), 2))
    boxes: list[Box] = []
    grid: list[Array] = []
    zero: list[Array] = []
    drawn: list[Drawn] = []
    for number, (up, title, its_unit, ink) in enumerate(rows):
        plot = box.trimmed(
            gutter, box.height - (number + 1) * pitch, 3.0, number * pitch + _HEADING
        )
        boxes.append(plot)
        factor = text(written(10.0 ** powers[number], 1, point), " ") if powers[number] else ()
        drawn.append(
            words(
                f"{key}:{number}:title",
                ink,
                text(title, ", " * bool(factor or its_unit), factor, its_unit),
                complex(plot.low.real, plot.high.imag + _HEADING / 2 - 0.3),
                SMALL * 1.08,
            )
        )
        for tick, (value, label) in enumerate(zip(ticks[number], names[number], strict=True)):
            left = plot.low + 1j * up.share(value) * plot.height
            (grid if value else zero).append(np.array([left, left + plot.width]))
            drawn.append(
                words(f"{key}:{number}:tick:{tick}", "muted", label, left - 0.9, _TICK_SIZE, 1)
            )
        grid += [
            plot.low + axis.share(value) * plot.width + np.array([0, 1j * plot.height])
            for value in marks
        ]
        zero.append(np.array([plot.low, plot.low + 1j * plot.height]))
    last = boxes[-1]
    for tick, value in enumerate(marks):
        shown = axis.reading(value)
        place = last.low + axis.share(value) * last.width - 1.9j
        drawn.append(
            words(f"{key}:tick:{tick}", "muted", written(shown, 6, point), place, _TICK_SIZE, 0.5)
        )
    drawn.append(
        words(
            f"{key}:axis",
            "text",
            text(name, ", ", unit),
            complex(last.centre.real, box.low.imag + 1.6),
            SMALL,
            0.5,
        )
    )
    return boxes, [
        Curve(f"{key}:grid", "grid", tuple(grid), THIN * 0.8),
        Curve(f"{key}:axes", "muted", tuple(zero), THIN),
        *drawn,
    ]
