"""The table of live values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...maths.arrays import Array
from ..base_context import BaseContext
from ..box import Box
from ..items import Readout
from ..numbers import Digits
from ..primitives import Drawn, Number
from ..quantities import ANGLE
from ..text import Text, text, width
from .cards import GUTTER, PAD, ROW, VALUE_SIZE, card, words

# A table of more entries than this is set smaller and closer, by these factors.
_LONG, _SMALLER, _CLOSER = 10, 0.88, 0.8


@dataclass(frozen=True)
class Entry:
    """A readout with its unit and digits settled. Of its values, only the `frames` are seen."""

    readout: Readout
    digits: Digits
    unit_symbol: str
    frames: slice

    @property
    def unit(self) -> Text:
        return text(self.digits.factor, " " * (self.readout.dimension != ANGLE), self.unit_symbol)

    @cached_property
    def widths(self) -> tuple[float, float, float]:
        """In ems: the symbol with its equals sign, the number, and the unit."""
        return width(text(self.readout.symbol, " = ")), self.digits.width, width(self.unit)

    def draw(self, left: complex, widths: Sequence[float] | Array, size: float) -> Iterator[Drawn]:
        readout, key = self.readout, f"value:{self.readout.key}"
        equals, end = left + widths[0] * size, left + (widths[0] + widths[1]) * size
        rounded = self.digits.rounded(readout.values)
        # A value on its way through zero may have no digit to show, and yet is not 0.
        is_tiny = (rounded == 0) & (readout.values != 0)
        exact = words(f"{key}:symbol", readout.ink, text(readout.symbol, " = "), equals, size, 1)
        if np.any(is_tiny[self.frames]):
            rough = exact.changed(key=f"{key}:roughly", text=text(readout.symbol, " ≈ "))
            yield exact.changed(shown=readout.shown & ~is_tiny)
            yield rough.changed(shown=readout.shown & is_tiny)
        else:
            yield exact.changed(shown=readout.shown)
        parts = (
            Number(key, readout.ink, rounded, self.digits, end, size),
            words(f"{key}:unit", readout.ink, self.unit, end, size),
        )
        yield from (part.changed(shown=readout.shown) for part in parts)


def entries(readouts: Sequence[Readout], context: BaseContext) -> list[Entry]:
    readouts = [
        each.changed(values=context.shown(each.values, each.dimension)) for each in readouts
    ]
    sweep, point = context.sweep, context.view.point
    families: dict[str, list[Array]] = {}
    for readout in readouts:
        families.setdefault(readout.family, []).append(readout.values)
    converted = {each.family for each in readouts if context.unit(each.dimension).factor != 1}
    digits = {}
    for family, rows in families.items():
        typical = np.abs(rows).max(0)[sweep]
        # A unit was chosen to keep these short: 14.7 m/s.
        significant = 3 if family in converted and np.median(typical) >= 10 else 4
        digits[family] = Digits.for_values(typical, np.concatenate(rows), point, significant)
    for family in {readout.family for readout in readouts if readout.dimension == ANGLE}:
        if np.ptp(families[family]) > 10:
            digits[family] = replace(digits[family], decimals=1)
    video = slice(context.samples, None)
    return [
        Entry(
            each,
            _own_digits(each, digits[each.family], context),
            context.unit(each.dimension).symbol,
            video,
        )
        for each in readouts
    ]


def _own_digits(readout: Readout, shared: Digits, context: BaseContext) -> Digits:
    """The family's, unless they would leave this value fewer than two significant digits: at its
    largest, or where the picture rests."""
    sizes = np.abs(readout.values)
    seen = sizes[context.framed]
    if seen.any() and shared.rounded(seen.max()) < 10.0 ** (1 - shared.decimals):
        return Digits.for_values(seen[seen > 0], readout.values[context.framed], shared.point, 3)
    resting = sizes[context.frozen & (sizes > 0)]
    return shared.fine_enough_for(float(resting.min()), 2) if len(resting) else shared


@dataclass(frozen=True)
class ValueTable:
    """Live values in columns of `rows` entries."""

    entries: Sequence[Entry]
    rows: int

    @property
    def _size(self) -> float:
        return VALUE_SIZE * (_SMALLER if len(self.entries) > _LONG else 1)

    @property
    def _row(self) -> float:
        return ROW * (_CLOSER if len(self.entries) > _LONG else 1)

    def _columns(self) -> list[tuple[Sequence[Entry], Array]]:
        columns = [
            self.entries[at : at + self.rows] for at in range(0, len(self.entries), self.rows)
        ]
        return [(column, np.max([entry.widths for entry in column], 0)) for column in columns]

    @cached_property
    def size(self) -> complex:
        if not self.entries:
            return 0j
        across = sum(widths.sum() * self._size + GUTTER for _, widths in self._columns())
        return complex(
            across - GUTTER + 2 * PAD, min(self.rows, len(self.entries)) * self._row + PAD
        )

    def rows_within(self, height: float) -> int:
        return max(int((height - PAD) / self._row), 1)

    def draw(self, box: Box) -> Iterator[Drawn]:
        if self.entries:
            yield card("values", box)
        left = complex(box.low.real + PAD, box.high.imag - PAD / 2 - self._row / 2)
        for column, widths in self._columns():
            for row, entry in enumerate(column):
                yield from entry.draw(left - 1j * row * self._row, widths, self._size)
            left += widths.sum() * self._size + GUTTER
