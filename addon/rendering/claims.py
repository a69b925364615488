"""Which renders are at work on one output.

Each keeps a file open and locked in the folder of waiting frames. The system lets go of it when
the process ends, however it ends, so a crash never blocks the next render.
"""

from __future__ import annotations

import contextlib
import random
import sys
import time
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

# Two that start together each see the other. Both step back, and one then comes first.
_TRIES, _LONGEST_PAUSE = 6, 0.2
# What is claimed to join the frames into a video, since no frame has this number.
JOINING = (0, 0)
_THIS_RENDER = uuid.uuid4().hex


@contextlib.contextmanager
def claim(folder: Path, digest: str, span: tuple[int, int]) -> Iterator[bool]:
    """Yields whether these frames are ours. Renders of one `digest` may share a folder, as long as
    their spans do not overlap."""
    for attempt in range(_TRIES):
        time.sleep(random.uniform(0, _LONGEST_PAUSE) if attempt else 0)
        with _holding(folder / f"claim-{digest}-{span[0]}-{span[1]}-{_THIS_RENDER}") as own:
            others = [
                each for each in folder.glob("claim-*-*-*-*") if _THIS_RENDER not in each.name
            ]
            rivals = [each for each in others if _is_held(each) and _clashes(each, digest, span)]
            if own.exists() and not rivals:
                yield True
                return
    yield False


def is_shared(folder: Path) -> bool:
    """Whether a render besides the caller's own holds a claim."""
    return len(list(folder.glob("claim-*"))) > 1


@contextlib.contextmanager
def _holding(path: Path) -> Iterator[Path]:
    try:
        with _created(path) as file:
            _lock(file)
            yield path
    finally:
        with contextlib.suppress(OSError):
            path.unlink(missing_ok=True)
            path.parent.rmdir()


def _created(path: Path) -> BinaryIO:
    # A render that ends removes the folder if it is empty, perhaps just now.
    with contextlib.suppress(FileNotFoundError):
        path.parent.mkdir(exist_ok=True)
        return path.open("wb")
    path.parent.mkdir(exist_ok=True)
    return path.open("wb")


def _clashes(path: Path, digest: str, span: tuple[int, int]) -> bool:
    _, its_digest, first, last, _ = path.name.split("-")
    return its_digest != digest or (int(first) <= span[1] and span[0] <= int(last))


def _is_held(path: Path) -> bool:
    """A claim that is not held is removed. Windows refuses that while the file is open."""
    try:
        if sys.platform == "win32":
            path.unlink()
            return False
        with path.open("r+b") as file:
            if not _lock(file):
                return True
            path.unlink()
    except FileNotFoundError:
        pass
    except PermissionError:
        return True
    return False


def _lock(file: BinaryIO) -> bool:
    """False only if another holds the lock; a network drive may have no locks at all."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return not isinstance(error, BlockingIOError)
    return True
