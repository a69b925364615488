"""The cards that hold polygons, charts and close-ups beside the mechanism."""

from __future__ import annotations

from collections.abc import Iterator

from ..box import Box
from ..items import Panel
from ..primitives import Drawn
from ..text import SMALL, width
from .cards import PAD, ROW, card, words


def panel_interior(panel: Panel, cell: Box) -> Box:
    return cell.trimmed(0.8, 0.6, 0.8, ROW if panel.title else 0.6)


def panel_frame(panel: Panel, cell: Box) -> Iterator[Drawn]:
    yield card(f"{panel.key}:card", cell)
    if panel.title:
        size = min(SMALL * 1.08, (cell.width - 2 * PAD) / width(panel.title))
        yield words(
            f"{panel.key}:title",
            "muted",
            panel.title,
            complex(cell.low.real + PAD, cell.high.imag - 2.8),
            size,
        )
