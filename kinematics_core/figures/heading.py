"""What the header reads out: the drives' values, the time and the pace."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..planar.analysis.cycle import Cycle
from .context import Context
from .items import Readout
from .text import symbol
from .timeline import Timeline


def status(context: Context, is_still: bool) -> Iterator[Readout]:
    mechanism, motion = context.mechanism, context.motion
    several = len(mechanism.drives) > 1
    for number, (drive, (value, _, _)) in enumerate(
        zip(mechanism.drives, motion.drives, strict=True), 1
    ):
        letter = "φ" if drive.turns else "s"
        if drive.kind == "move" and drive.direction in (1, 1j):
            letter = "x" if drive.direction == 1 else "y"
        if drive.turns:
            value = np.degrees(value)
            # What would be written 360.0 is just short of 0.
            value = (value + 0.05) % 360 - 0.05 if np.ptp(value) > 359 else value
        unit = "°" if drive.turns else mechanism.unit
        yield Readout(
            f"drive:{number}",
            "text",
            symbol(letter, *[drive.name] * several),
            value,
            unit,
            f"drive {number}",
        )
    # Played to and fro, the video's time is not the laws' own.
    if is_still or context.cycle.kind != "to-and-fro":
        times = motion.times if is_still else context.cycle.clock(motion.times)[0]
        yield Readout("time", "text", symbol("t"), times, "s", "t")


def pace(cycle: Cycle, timeline: Timeline, point: str) -> str:
    slowdown = timeline.slowdown
    if not slowdown:
        return ""
    words = "real time"
    if abs(slowdown - 1) > 0.03:
        factor = float(f"{max(slowdown, 1 / slowdown):.2g}")
        words = f"{factor:g}× {'slower' if slowdown > 1 else 'faster'}".replace(".", point)
    return f"to and fro, {words}" if cycle.kind == "to-and-fro" else words
