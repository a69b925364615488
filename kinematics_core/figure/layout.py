"""Share the frame between the stage and the table of values, so that the mechanism is largest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .box import Box
from .furniture import Entry, ValueTable

GAP = 1.6
# Room at the stage's edge for the labels of the outermost points and arrows.
LABEL_ROOM = 3.6


@dataclass(frozen=True)
class Layout:
    """All in hundredths of the frame's height."""

    stage: Box
    table: ValueTable
    table_box: Box

    def scale_for(self, content: Box) -> float:
        return self.stage.grown(-LABEL_ROOM).fit(content)


def arrange(room: Box, content: Box, values: Sequence[Entry]) -> Layout:
    # What would crowd out the mechanism is left off the table.
    for count in range(min(len(values), 36), -1, -1):
        if options := list(_with_table(room, values[:count])):
            return max(options, key=lambda layout: layout.scale_for(content))
    raise AssertionError("an empty table always fits")


def _with_table(room: Box, values: Sequence[Entry]) -> Iterator[Layout]:
    if not values:
        yield Layout(room, ValueTable((), 1), room)
        return
    columns = -(-len(values) // ValueTable.rows_within(room.height))
    beside = ValueTable(values, -(-len(values) // columns))
    size = beside.size
    if size.real < 0.4 * room.width:
        yield Layout(room.trimmed(right=size.real + GAP), beside, Box(room.high - size, room.high))
    for rows in range(1, 5):
        below = ValueTable(values, rows)
        size = below.size
        if size.real <= room.width:
            corner = complex(room.centre.real - size.real / 2, room.low.imag)
            yield Layout(room.trimmed(bottom=size.imag + GAP), below, Box(corner, corner + size))
            return
