"""What the command says beside its output, and silence from Blender meanwhile."""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import TextIO

from ..addon.progress import ProgressBar
from ..kinematics_core.messages import joined, message, translated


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


class Console(ProgressBar):
    """Where the command's notes, warnings and progress go: by default, standard error."""

    def __init__(self, stream: TextIO | None = None) -> None:
        super().__init__(stream or sys.stderr)

    def option(self, name: str) -> str:
        return f"--{name}"

    def note(self, text: str) -> None:
        if text:
            print(translated(text), file=self.stream, flush=True)

    def warn(self, text: str) -> None:
        self.complain(message("warning: {problem}", problem=text))

    def complain(self, text: str) -> None:
        self.note(joined(": ", ("centrode", text)))

    def wrote(self, path: Path) -> None:
        self.note(message("Wrote {path}", path=path))
