"""The top line: the title, the drives' values, the time and the pace."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...continuation.cycle import Cycle
from ...messages import message
from ...model import Drive
from ...planar.model.mechanism import Drive as PlanarDrive
from ..base_context import BaseContext
from ..box import Box
from ..items import Readout
from ..primitives import Drawn
from ..quantities import ANGLE, LENGTH, TIME
from ..text import LABEL, SMALL, TITLE, Text, shortened, symbol, text, width
from ..timeline import Timeline
from .cards import GUTTER, VALUE_SIZE, words
from .values import Entry

HEIGHT = 8.5
# A pace that is within this share of the real one would read "1× slower".
_REAL_TIME = 0.05


def status(context: BaseContext, is_still: bool) -> Iterator[Readout]:
    mechanism, motion = context.mechanism, context.motion
    several = len(mechanism.drives) > 1
    for number, (drive, (value, _, _)) in enumerate(
        zip(mechanism.drives, motion.drives, strict=True), 1
    ):
        if drive.turns:
            value = np.degrees(value)
            # What would be written 360.0 is just short of 0.
            value = (value + 0.05) % 360 - 0.05 if np.ptp(value) > 359 else value
        yield Readout(
            f"drive:{number}",
            "text",
            symbol(_letter(drive), *[drive.name] * several),
            value,
            ANGLE if drive.turns else LENGTH,
            f"drive {number}",
        )
    # Played to and fro, the video's time is not the laws' own.
    if is_still or context.cycle.kind != "to-and-fro":
        times = motion.times if is_still else context.cycle.clock(motion.times)[0]
        yield Readout("time", "text", symbol("t"), times, TIME, "t")


def _letter(drive: Drive) -> str:
    """A point's x or y is its coordinate. In space a travel counts from the sketch, and is none."""
    if isinstance(drive, PlanarDrive) and drive.kind == "move" and drive.direction in (1, 1j):
        return "x" if drive.direction == 1 else "y"
    return "φ" if drive.turns else "s"


def pace(cycle: Cycle, timeline: Timeline, point: str) -> str:
    slowdown = timeline.slowdown
    if not slowdown:
        return ""
    said = message("real time")
    if abs(slowdown - 1) > _REAL_TIME:
        rounded = float(f"{max(slowdown, 1 / slowdown):.2g}")
        factor = f"{rounded:g}".replace(".", point)
        if slowdown > 1:
            said = message("{factor}× slower", factor=factor)
        else:
            said = message("{factor}× faster", factor=factor)
    return message("to and fro, {pace}", pace=said) if cycle.kind == "to-and-fro" else said


def draw(title: str, status: Sequence[Entry], pace: str, box: Box) -> Iterator[Drawn]:
    """The title on the left; on the right, as much as fits of the drives' values and the pace."""
    level = 1j * box.centre.imag
    right, room = (
        box.high.real,
        box.width - min(width(text(title)) * TITLE * 0.8, 0.5 * box.width) - 4,
    )
    pieces: list[tuple[float, Entry | Text]] = [(sum(e.widths) * VALUE_SIZE, e) for e in status]
    pieces += [(width(text(pace)) * SMALL, text(pace))] * bool(pace)
    while sum(size + GUTTER for size, _ in pieces) > room:
        pieces.pop()
    for size, piece in reversed(pieces):
        right -= size
        if isinstance(piece, Entry):
            yield from piece.draw(right + level, piece.widths, VALUE_SIZE)
        else:
            yield words("pace", "muted", piece, right + level)
        right -= GUTTER
    space = right - box.low.real
    size = float(np.clip(space / max(width(text(title)), 1), LABEL * 0.9, TITLE))
    yield words("title", "text", shortened(title, space / size + 0.01), box.low.real + level, size)
