"""Write a file so that a failure leaves the old one as it was."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import CentrodeError
from ..messages import listing, message


def check_output(path: Path, *suffixes: str) -> None:
    """Refuse a path that could not be written, before any work is spent on it."""
    if suffixes and path.suffix.lower() not in suffixes:
        raise CentrodeError(
            message(
                "{path}: the name must end in {endings}",
                path=path,
                endings=listing(suffixes, last="or"),
            )
        )
    try:
        if path.is_dir():
            raise CentrodeError(message("{path} is a folder; give the name of a file", path=path))
        if not path.parent.is_dir():
            raise _unwritable(path, message("there is no folder {folder}", folder=path.parent))
        if path.exists() and not path.is_file():
            raise _unwritable(path, message("it is not an ordinary file"))
        if path.exists() and not os.access(path, os.W_OK):
            raise _unwritable(path, message("the file is read-only"))
        # Not by tempfile, which on Windows takes a refusal for a clash of names, and tries on.
        probe = _draft_of(path)
        probe.touch(exist_ok=False)
        probe.unlink()
    except (OSError, ValueError) as error:
        raise _unwritable(path, str(getattr(error, "strerror", error))) from None


def check_apart(output: Path, source: str, option: str) -> None:
    """Refuse to write over the file that is being read, by whatever name. `option` is the flag or
    argument that gave the output."""
    with suppress(OSError, ValueError):
        if output.samefile(source):
            raise CentrodeError(
                message(
                    "{path} is the mechanism's own file; give another name to {option}",
                    path=output,
                    option=option,
                )
            )


def _unwritable(path: Path, cause: str) -> CentrodeError:
    return CentrodeError(message("cannot write {path}: {cause}", path=path, cause=cause))


def _draft_of(path: Path) -> Path:
    return path.with_name(f"draft-{os.urandom(16).hex()}{path.suffix.lower()}")


def save_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, "utf-8")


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
        raise _unwritable(path, str(error.strerror)) from None
    finally:
        draft.unlink(missing_ok=True)
