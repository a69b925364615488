"""Marks that show a pair's own motion, such as a belt's."""

from __future__ import annotations

from collections.abc import Iterator

from ..context import Context
from ..items import Item
from ..pairs import drawings_of


def belt_marks(context: Context) -> Iterator[Item]:
    for drawing in drawings_of(context.mechanism):
        yield from drawing.marks(context)
