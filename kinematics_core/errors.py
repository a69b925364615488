"""The errors that Centrode raises on purpose. Their text is written for the user."""

from __future__ import annotations

from typing import Any

from .messages import Message, joined, message

Place = tuple[str | int, ...]


class CentrodeError(Exception):
    """Bad input, a motion that cannot exist, or a job that cannot be done here."""

    @property
    def message(self) -> str:
        """Unlike `str(error)`, it can still be translated."""
        is_worded = len(self.args) == 1 and isinstance(self.args[0], Message)
        return self.args[0] if is_worded else str(self)

    @property
    def fields(self) -> dict[str, Any]:
        """The names and numbers that the message speaks of."""
        return self.message.values() if isinstance(self.message, Message) else {}


class InputError(CentrodeError):
    """A definition that cannot be read. `place` is the path of keys that leads to the fault, and
    `line` its line in the file, or 0."""

    def __init__(self, cause: str, place: Place = (), source: str = "", line: int = 0) -> None:
        self.cause, self.place, self.source, self.line = cause, place, source, line
        where = joined(", ", (source, message("line {line}", line=line) if line else ""))
        super().__init__(joined(": ", (where, _spelled(place), cause)))

    @property
    def fields(self) -> dict[str, Any]:
        return self.cause.values() if isinstance(self.cause, Message) else {}


class RangeError(InputError):
    """A number that could not stand at its place whatever the others were."""


class MotionError(CentrodeError):
    """A mechanism that cannot be assembled, or cannot move as asked."""


def _spelled(place: Place) -> str:
    spelled: str = ""
    for step in place:
        if isinstance(step, int):
            spelled = message("{key} no. {number}", key=spelled, number=step + 1)
        else:
            spelled = joined(".", (spelled, step))
    return spelled
