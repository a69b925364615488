"""A lesson's captions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..box import Box
from ..primitives import Drawn
from ..text import Text, text, wrap
from .cards import PAD, ROW, VALUE_SIZE, card, words


class Captions:
    """A lesson's captions, each with the frame from which it stands, in a band of their own."""

    def __init__(self, captions: Sequence[tuple[int, Text]], room: float) -> None:
        self.room = room
        self.captions = [(at, wrap(runs, (room - 2 * PAD) / VALUE_SIZE)) for at, runs in captions]
        self.lines = min(
            max((len(lines) for _, lines in self.captions if any(lines)), default=0), 4
        )
        self.height = self.lines * ROW + PAD + 0.6 if self.lines else 0.0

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
                    top + PAD - 1j * (PAD / 2 + (row + 0.5 + (self.lines - len(lines)) / 2) * ROW)
                )
                yield words(
                    f"caption:{number + 1}:{row + 1}", "text", line, place, VALUE_SIZE
                ).changed(shown=shown)
