"""Write a file so that a failure leaves the old one as it was."""

from __future__ import annotations

import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import CentrodeError
from ..messages import listing


def check_output(path: Path, *suffixes: str) -> None:
    """Refuse a path that could not be written, before any work is spent on it."""
    if suffixes and path.suffix.lower() not in suffixes:
        raise CentrodeError(f"{path}: the name must end in {listing(suffixes, last='or')}")
    try:
        if path.is_dir():
            raise CentrodeError(f"{path} is a folder; give the name of a file")
        if not path.parent.is_dir():
            raise CentrodeError(f"cannot write {path}: there is no folder {path.parent}")
        if path.exists() and not path.is_file():
            raise CentrodeError(f"cannot write {path}: it is not an ordinary file")
        if path.exists() and not os.access(path, os.W_OK):
            raise CentrodeError(f"cannot write {path}: the file is read-only")
        # Not by tempfile, which on Windows takes a refusal for a clash of names, and tries on.
        probe = _draft_of(path)
        probe.touch(exist_ok=False)
        probe.unlink()
    except (OSError, ValueError) as error:
        raise CentrodeError(f"cannot write {path}: {getattr(error, 'strerror', error)}") from None


def check_apart(output: Path, source: str) -> None:
    """Refuse to write over the file that is being read, by whatever name."""
    with suppress(OSError, ValueError):
        if output.samefile(source):
            raise CentrodeError(f"{output} is the mechanism's own file; give another name to -o")


def _draft_of(path: Path) -> Path:
    return path.with_name(f"draft-{uuid.uuid4().hex}{path.suffix.lower()}")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft to write to, which takes the path's place once it is whole."""
    check_output(path)
    path = path.resolve()
    draft = _draft_of(path)
    try:
        yield draft
        # Some drives tell that they are full only now.
        with draft.open("r+b") as file:
            os.fsync(file.fileno())
        os.replace(draft, path)
    except OSError as error:
        raise CentrodeError(f"cannot write {path}: {error.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)
