"""Run a command, and turn every foreseen failure into one message and exit status 2."""

from __future__ import annotations

import argparse
import contextlib
import io
import os
import sys
from collections.abc import Sequence

from ..kinematics_core.errors import CentrodeError, InputError, MotionError
from ..kinematics_core.export.saving import check_apart
from ..kinematics_core.messages import joined, message
from ..kinematics_core.sources import UnknownSource
from .arguments import parse
from .console import Console


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would give a file or a pipe its ANSI code page.
            keeps = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if keeps else "utf-8", errors="backslashreplace")
    try:
        options = parse(sys.argv[1:] if arguments is None else arguments)
        _run(options)
        sys.stdout.flush()
    except CentrodeError as error:
        Console().complain(error.message)
        return 2
    except KeyboardInterrupt:
        print(file=sys.stderr)
        Console().complain(message("interrupted"))
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has had enough.
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        where = str(error.filename) if error.filename else message("cannot write")
        Console().complain(joined(": ", (where, str(error.strerror))))
        return 2
    return 0


def _run(options: argparse.Namespace) -> None:
    """What is found out after reading is said of the file too."""
    if "file" in options and getattr(options, "output", None):
        check_apart(options.output, options.file, "-o")
    try:
        options.run(options)
    except (InputError, MotionError) as error:
        is_placed = isinstance(error, InputError) and error.source
        if "file" not in options or is_placed or isinstance(error, UnknownSource):
            raise
        raise CentrodeError(joined(": ", (options.file, error.message))) from None
