"""Work that empties a Blender, done in a second one so that the caller's own data stay as they are.

The child reports by appending pickles to a file, so messages and errors keep their fields.
"""

from __future__ import annotations

import pickle
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, TypeVar

from ..kinematics_core.errors import CentrodeError
from ..kinematics_core.messages import message
from .animation import Listener
from .rendering import child, devices
from .rendering.failures import cause_of_end

Result = TypeVar("Result")

# Seconds between looks at the child's reports.
_POLL = 0.1
_LENGTH_BYTES = 4


def run(work: Callable[[Listener], Result], listener: Listener) -> Result:
    """`work(listener)`, in a child. Both `work` and its result must pickle."""
    try:
        scratch = tempfile.TemporaryDirectory(prefix="centrode-", ignore_cleanup_errors=True)
    except OSError as error:
        raise _cannot_start(error) from None
    with scratch as name:
        folder = Path(name)
        try:
            (folder / "order").write_bytes(pickle.dumps((work, devices.chosen())))
            (folder / "reports").touch()
            # In the caller's working folder, where the output's path may start.
            with (folder / "output").open("wb") as output:
                process = child.start(__name__, [str(folder)], output)
        except OSError as error:
            raise _cannot_start(error) from None
        try:
            return _outcome(process, folder, listener)
        finally:
            # After an interruption, finished frames stay for the next call.
            process.kill()
            process.wait()


def _cannot_start(error: OSError) -> CentrodeError:
    return CentrodeError(message("cannot start a second Blender: {cause}", cause=str(error)))


def _outcome(process: subprocess.Popen[bytes], folder: Path, listener: Listener) -> Any:
    ending: dict[str, Any] = {}
    with (folder / "reports").open("rb") as reports:
        while process.returncode is None:
            with suppress(subprocess.TimeoutExpired):
                process.wait(_POLL)
            for kind, values in _new_reports(reports):
                if kind in ("result", "error"):
                    ending[kind] = values[0]
                else:
                    getattr(listener, kind)(*values)
    if "error" in ending:
        raise ending["error"]
    if "result" not in ending:
        cause = cause_of_end(folder / "output", process.returncode)
        raise CentrodeError(message("the second Blender stopped early: {cause}", cause=cause))
    return ending["result"]


def _new_reports(file: IO[bytes]) -> Iterator[tuple[str, tuple[Any, ...]]]:
    """Each follows its length. One that is only half written is left for the next look."""
    while True:
        start = file.tell()
        head = file.read(_LENGTH_BYTES)
        body = file.read(length := int.from_bytes(head))
        if len(head) + len(body) < _LENGTH_BYTES + length:
            file.seek(start)
            return
        yield pickle.loads(body)


class _Reporter:
    """The child's listener."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def report(self, kind: str, *values: Any) -> None:
        body = pickle.dumps((kind, values))
        with self.path.open("ab") as file:
            file.write(len(body).to_bytes(_LENGTH_BYTES) + body)

    def note(self, text: str) -> None:
        self.report("note", text)

    def warn(self, text: str) -> None:
        self.report("warn", text)

    def progress(self, done: int, total: int) -> None:
        self.report("progress", done, total)


def main(arguments: Sequence[str]) -> int:
    folder = Path(arguments[0])
    work, cards = pickle.loads((folder / "order").read_bytes())
    reporter = _Reporter(folder / "reports")
    devices.choose(cards)
    try:
        reporter.report("result", work(reporter))
    except CentrodeError as error:
        reporter.report("error", error)
    return 0
