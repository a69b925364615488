"""A progress bar, and silence from Blender while it is shown."""

from __future__ import annotations

import ctypes
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import TextIO

_BAR = 30


@contextmanager
def quiet_blender() -> Iterator[TextIO]:
    """Blender's C code prints to both streams. Yields one that still reaches the user."""
    if os.environ.get("CENTRODE_VERBOSE"):
        yield sys.stderr
        return
    _flush()
    encoding, saved = sys.stderr.encoding, {number: os.dup(number) for number in (1, 2)}
    with ExitStack() as undo:
        for number, copy in saved.items():
            undo.callback(os.close, copy)
            undo.callback(os.dup2, copy, number)
        nowhere = undo.enter_context(open(os.devnull, "w", encoding="utf-8", errors="replace"))
        # On a Windows console, Python's own streams fail once their descriptors lead elsewhere.
        undo.enter_context(redirect_stdout(nowhere))
        undo.enter_context(redirect_stderr(nowhere))
        undo.callback(_flush)
        for number in saved:
            os.dup2(nowhere.fileno(), number)
        yield undo.enter_context(
            open(saved[2], "w", encoding=encoding, errors="backslashreplace", closefd=False)
        )


def _flush() -> None:
    sys.stdout.flush()
    sys.stderr.flush()
    with suppress(OSError, AttributeError):
        ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)


class Console:
    """On a terminal the bar is redrawn in place; in a log it is printed at each tenth."""

    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self._start: tuple[float, int] | None = None
        self._tenth = -1

    def note(self, message: str) -> None:
        print(message, file=self.stream, flush=True)

    def progress(self, done: int, total: int) -> None:
        began, first = self._start = self._start or (time.monotonic(), done)
        filled = _BAR * done // total
        line = f"Rendering [{'#' * filled}{'-' * (_BAR - filled)}] {done}/{total}"
        if first < done < total:
            left = round((time.monotonic() - began) / (done - first) * (total - done))
            line += f", {left // 60}:{left % 60:02} left"
        if self.stream.isatty():
            print(f"\r{line:70}", end="\n" * (done == total), file=self.stream, flush=True)
        elif 10 * done // total > self._tenth:
            self._tenth = 10 * done // total
            self.note(line)
