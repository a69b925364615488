"""What stands round the stage: the title, the table of live values and the legend."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..maths.arrays import Array
from .box import Box
from .context import Context
from .items import Legend, Panel, Readout, ScaleBar
from .numbers import Digits, round_down, written
from .primitives import NORMAL, Arrow, Drawn, Fill, Label, Line, Marker, Number
from .text import LABEL, SMALL, TITLE, Text, shortened, text, width, wrap

HEADER, LEGEND_ROW = 8.5, 4.8
_ROW, _PAD, _GUTTER = 4.9, 1.8, 3.6
_VALUE_SIZE = 3.3
_SAMPLE, _LONGEST_BAR = 4.5, 21.0


def card(key: str, box: Box, ink: str = "card", radius: float = 1.2) -> Fill:
    quarter = radius * np.exp(1j * np.linspace(math.pi, 1.5 * math.pi, 6))
    corners = [corner + quarter * 1j**k for k, corner in enumerate(box.grown(-radius).corners)]
    return Fill(key, ink, np.concatenate(corners), on_sheet=True)


def words(
    key: str, ink: str, runs: Text, place: complex, size: float = SMALL, align: float = 0
) -> Label:
    return Label(key, ink, runs, place, size, align, on_sheet=True)


@dataclass(frozen=True)
class Entry:
    """A readout with its digits settled. Of its values, only the `frames` are seen."""

    readout: Readout
    digits: Digits
    frames: slice

    @property
    def unit(self) -> Text:
        unit = self.readout.unit
        return text(self.digits.factor, unit if unit == "°" else " " + unit)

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
            Number(key, readout.ink, rounded, self.digits, end, size, on_sheet=True),
            words(f"{key}:unit", readout.ink, self.unit, end, size),
        )
        yield from (part.changed(shown=readout.shown) for part in parts)


def entries(readouts: Sequence[Readout], context: Context) -> list[Entry]:
    readouts = [each.changed(values=context.denoised(each.values, each.unit)) for each in readouts]
    sweep, point = context.sweep, context.view.point
    families: dict[str, list[Array]] = {}
    for readout in readouts:
        families.setdefault(readout.family, []).append(readout.values)
    digits = {
        family: Digits.for_values(np.abs(rows).max(0)[sweep], np.concatenate(rows), point)
        for family, rows in families.items()
    }
    for family in {readout.family for readout in readouts if readout.unit == "°"}:
        if np.ptp(families[family]) > 10:
            digits[family] = replace(digits[family], decimals=1)
    video = slice(context.samples, None)
    return [
        Entry(each, _own_digits(each, digits[each.family], context), video) for each in readouts
    ]


def _own_digits(readout: Readout, shared: Digits, context: Context) -> Digits:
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

    def _columns(self) -> list[tuple[Sequence[Entry], Array]]:
        columns = [
            self.entries[at : at + self.rows] for at in range(0, len(self.entries), self.rows)
        ]
        return [(column, np.max([entry.widths for entry in column], 0)) for column in columns]

    @cached_property
    def size(self) -> complex:
        if not self.entries:
            return 0j
        across = sum(widths.sum() * _VALUE_SIZE + _GUTTER for _, widths in self._columns())
        return complex(across - _GUTTER + 2 * _PAD, min(self.rows, len(self.entries)) * _ROW + _PAD)

    @staticmethod
    def rows_within(height: float) -> int:
        return max(int((height - _PAD) / _ROW), 1)

    def draw(self, box: Box) -> Iterator[Drawn]:
        if self.entries:
            yield card("values", box)
        left = complex(box.low.real + _PAD, box.high.imag - _PAD / 2 - _ROW / 2)
        for column, widths in self._columns():
            for row, entry in enumerate(column):
                yield from entry.draw(left - 1j * row * _ROW, widths, _VALUE_SIZE)
            left += widths.sum() * _VALUE_SIZE + _GUTTER


def header(title: str, status: Sequence[Entry], pace: str, box: Box) -> Iterator[Drawn]:
    """The title on the left; on the right, as much as fits of the drives' values and the pace."""
    level = 1j * box.centre.imag
    right, room = (
        box.high.real,
        box.width - min(width(text(title)) * TITLE * 0.8, 0.5 * box.width) - 4,
    )
    pieces: list[tuple[float, Entry | Text]] = [(sum(e.widths) * _VALUE_SIZE, e) for e in status]
    pieces += [(width(text(pace)) * SMALL, text(pace))] * bool(pace)
    while sum(size + _GUTTER for size, _ in pieces) > room:
        pieces.pop()
    for size, piece in reversed(pieces):
        right -= size
        if isinstance(piece, Entry):
            yield from piece.draw(right + level, piece.widths, _VALUE_SIZE)
        else:
            yield words("pace", "muted", piece, right + level)
        right -= _GUTTER
    space = right - box.low.real
    size = float(np.clip(space / max(width(text(title)), 1), LABEL * 0.9, TITLE))
    yield words("title", "text", shortened(title, space / size + 0.01), box.low.real + level, size)


def _footer_width(item: Legend | ScaleBar) -> float:
    if isinstance(item, Legend):
        return _SAMPLE + 1.2 + width(item.text) * SMALL
    return _LONGEST_BAR + 1.2 + width(text("5000 ", item.unit)) * SMALL


def footer_rows(items: Sequence[Legend | ScaleBar], room: float) -> list[list[Legend | ScaleBar]]:
    rows: list[list[Legend | ScaleBar]] = []
    used = math.inf
    for item in sorted(dict.fromkeys(items), key=lambda item: isinstance(item, Legend)):
        if used + _footer_width(item) > room:
            rows.append([])
            used = 0.0
        rows[-1].append(item)
        used += _footer_width(item) + _GUTTER
    return rows


def footer(
    rows: Sequence[Sequence[Legend | ScaleBar]], box: Box, length_scale: float, point: str
) -> Iterator[Drawn]:
    for number, row in enumerate(rows):
        left = complex(box.low.real, box.high.imag - (number + 0.5) * LEGEND_ROW)
        for place, item in enumerate(row):
            if isinstance(item, ScaleBar):
                key = f"scale:{item.key}"
                length, runs = scale_bar(item, length_scale, point)
                yield from bar_arrow(key, item, left, length)
            else:
                key, length, runs = f"legend:{number}:{place}", _SAMPLE, item.text
                yield _sample(key, item, left)
            yield words(f"{key}:label", "text", runs, left + length + 1.2)
            left += length + 1.2 + width(runs) * SMALL + _GUTTER


def scale_bar(
    bar: ScaleBar, length_scale: float, point: str, longest: float = _LONGEST_BAR
) -> tuple[float, Text]:
    """The length of a bar that stands for a round amount, and that amount."""
    amount = round_down(longest * length_scale * bar.scale)
    return amount / bar.scale / length_scale, text(written(amount, point=point), " ", bar.unit)


def bar_arrow(key: str, bar: ScaleBar, left: complex, length: float) -> Iterator[Drawn]:
    if bar.key != "length":
        yield Arrow(key, bar.ink, left, left + length, on_sheet=True)
        return
    yield Line(key, bar.ink, left, left + length, NORMAL, on_sheet=True)
    for side, end in (("start", left), ("end", left + length)):
        yield Line(f"{key}:{side}", bar.ink, end - 0.8j, end + 0.8j, NORMAL, on_sheet=True)


def _sample(key: str, legend: Legend, left: complex) -> Drawn:
    match legend.sample:
        case "line" | "dashes":
            return Line(
                key,
                legend.ink,
                left,
                left + _SAMPLE,
                NORMAL * 1.3,
                legend.sample == "dashes",
                on_sheet=True,
            )
        case "arrow":
            return Arrow(key, legend.ink, left, left + _SAMPLE, NORMAL, on_sheet=True)
        case "swatch":
            return card(key, Box(left - 1.2j, left + _SAMPLE + 1.2j), legend.ink, 0.8)
        case glyph:
            return Marker(key, legend.ink, glyph, left + _SAMPLE - 1.4, on_sheet=True)


def panel_interior(panel: Panel, cell: Box) -> Box:
    return cell.trimmed(0.8, 0.6, 0.8, _ROW if panel.title else 0.6)


def panel_frame(panel: Panel, cell: Box) -> Iterator[Drawn]:
    yield card(f"{panel.key}:card", cell)
    if panel.title:
        size = min(SMALL * 1.08, (cell.width - 2 * _PAD) / width(panel.title))
        yield words(
            f"{panel.key}:title",
            "muted",
            panel.title,
            complex(cell.low.real + _PAD, cell.high.imag - 2.8),
            size,
        )


class Captions:
    """A lesson's captions, each with the frame from which it stands, in a band of their own."""

    def __init__(self, captions: Sequence[tuple[int, Text]], room: float) -> None:
        self.room = room
        self.captions = [(at, wrap(runs, (room - 2 * _PAD) / _VALUE_SIZE)) for at, runs in captions]
        self.lines = min(
            max((len(lines) for _, lines in self.captions if any(lines)), default=0), 4
        )
        self.height = self.lines * _ROW + _PAD + 0.6 if self.lines else 0.0

    def draw(self, corner: complex, frames: int) -> Iterator[Drawn]:
        if not self.lines:
            return
        top = corner + 1j * (self.height - 0.6)
        yield card("caption", Box(corner, top + self.room))
        ends = [*(at for at, _ in self.captions[1:]), frames]
        for number, ((start, lines), end) in enumerate(zip(self.captions, ends, strict=True)):
            shown = (np.arange(frames) >= start) & (np.arange(frames) < end)
            if len(lines) > self.lines:
                lines = [*lines[: self.lines - 1], text(lines[self.lines - 1], "…")]
            for row, line in enumerate(filter(None, lines)):
                place = (
                    top
                    + _PAD
                    - 1j * (_PAD / 2 + (row + 0.5 + (self.lines - len(lines)) / 2) * _ROW)
                )
                yield words(
                    f"caption:{number + 1}:{row + 1}", "text", line, place, _VALUE_SIZE
                ).changed(shown=shown)
