"""Whether a file that Blender wrote is whole. On a full disk, Blender often does not say."""

from __future__ import annotations

import shutil
import struct
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ..kinematics_core.errors import CentrodeError
from ..kinematics_core.export.saving import replacing
from ..kinematics_core.messages import Message, message

_ZSTD, _ZSTD_INDEX = b"\x28\xb5\x2f\xfd", b"\xb1\xea\x92\x8f"


def is_whole(path: Path) -> bool:
    """Each format says how long its parts are, or ends in a mark of its own."""
    try:
        with path.open("rb") as file:
            return _FORMATS[path.suffix.lower()](file, path.stat().st_size)
    except (OSError, struct.error, IndexError):
        return False


def cannot_write(path: Path | str) -> Message:
    return message("cannot write {path}", path=path)


@contextmanager
def checked(draft: Path, problem: Message) -> Iterator[None]:
    """Blender writes the draft within. The user does not know the draft's name, so `problem` says
    what has failed if it is not whole."""
    cause: str = message("Blender left it incomplete")
    try:
        yield
        if is_whole(draft):
            return
    except RuntimeError as error:
        # An exporter's failure comes with its whole traceback.
        last = [
            line for line in str(error).splitlines() if line and not line.startswith("Location")
        ]
        cause = last[-1].removeprefix("Error: ").replace(str(draft), "…") if last else cause
    free = shutil.disk_usage(draft.parent).free
    # Blender saves a .blend under this name first.
    draft.with_name(draft.name + "@").unlink(missing_ok=True)
    raise CentrodeError(
        message(
            "{problem}: {cause}. Is the disk full? {folder} has {megabytes:,.1f} MB free",
            problem=problem,
            cause=cause,
            folder=draft.parent,
            megabytes=free / 1e6,
        )
    )


@contextmanager
def replacing_checked(path: Path, problem: Message | None = None) -> Iterator[Path]:
    """A draft for Blender to write to, which takes the path's place only if it is whole."""
    with replacing(path) as draft, checked(draft, problem or cannot_write(path)):
        yield draft


def _png(file: BinaryIO, size: int) -> bool:
    if file.read(8) != b"\x89PNG\r\n\x1a\n":
        return False
    chunk = b""
    while not chunk.startswith(b"IEND"):
        (length,) = struct.unpack(">I", file.read(4))
        chunk = file.read(min(4 + length, size))
        if struct.unpack(">I", file.read(4)) != (zlib.crc32(chunk),):
            return False
    return True


def _mp4(file: BinaryIO, size: int) -> bool:
    at, kinds = 0, set()
    while at < size:
        file.seek(at)
        length, kind = struct.unpack(">I4s", file.read(8))
        if length == 1:
            (length,) = struct.unpack(">Q", file.read(8))
        if length < 8:
            return False
        at += length
        kinds.add(kind)
    return at == size and {b"mdat", b"moov"} <= kinds


def _webm(file: BinaryIO, size: int) -> bool:
    """The header, then one segment, whose length is filled in last."""
    for identifier in (b"\x1a\x45\xdf\xa3", b"\x18\x53\x80\x67"):
        if file.read(4) != identifier:
            return False
        first = file.read(1)
        # The first byte's leading zeros count the further bytes of the length.
        more = 8 - first[0].bit_length()
        length = int.from_bytes(first + file.read(more)) - (1 << 7 * (more + 1))
        if not 0 <= length <= size:
            return False
        file.seek(length, 1)
    return file.tell() == size


def _blend(file: BinaryIO, size: int) -> bool:
    is_compressed = file.read(4) == _ZSTD
    file.seek(max(size - 32, 0))
    end = file.read()
    return end.endswith(_ZSTD_INDEX) if is_compressed else b"ENDB" in end


def _glb(file: BinaryIO, size: int) -> bool:
    return struct.unpack("<4s4xI", file.read(12)) == (b"glTF", size)


_FORMATS: dict[str, Callable[[BinaryIO, int], bool]] = {
    ".png": _png,
    ".mp4": _mp4,
    ".webm": _webm,
    ".blend": _blend,
    ".glb": _glb,
}
