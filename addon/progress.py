"""A render's progress, as a line of text."""

from __future__ import annotations

import time
from typing import TextIO

from ..kinematics_core.messages import message, translated

_BAR = 30


class ProgressBar:
    """On a terminal the bar is redrawn in place; in a log it is printed at each tenth."""

    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self._start: tuple[float, int] | None = None
        self._tenth = -1

    def progress(self, done: int, total: int) -> None:
        began, first = self._start = self._start or (time.monotonic(), done)
        filled = _BAR * done // total
        state = {"bar": "#" * filled + "-" * (_BAR - filled), "done": done, "total": total}
        line = message("Rendering [{bar}] {done}/{total}", **state)
        if first < done < total:
            left = round((time.monotonic() - began) / (done - first) * (total - done))
            line = message(
                "Rendering [{bar}] {done}/{total}, {minutes}:{seconds:02} left",
                **state,
                minutes=left // 60,
                seconds=left % 60,
            )
        if self.stream.isatty():
            end = "\n" * (done == total)
            print(f"\r{translated(line):70}", end=end, file=self.stream, flush=True)
        elif 10 * done // total > self._tenth:
            self._tenth = 10 * done // total
            print(translated(line), file=self.stream, flush=True)
