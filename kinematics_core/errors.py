"""The errors that Centrode raises on purpose. Their text is written for the user."""

from __future__ import annotations

from collections.abc import Iterable

Place = tuple[str | int, ...]


class CentrodeError(Exception):
    """Bad input, a motion that cannot exist, or a job that cannot be done here."""


class InputError(CentrodeError):
    """A definition that cannot be read. `place` is the path of keys that leads to the fault, and
    `line` its line in the file, or 0."""

    def __init__(self, cause: str, place: Place = (), source: str = "", line: int = 0) -> None:
        self.cause, self.place, self.source, self.line = cause, place, source, line
        where = ", ".join(filter(None, (source, f"line {line}" * bool(line))))
        super().__init__(": ".join(filter(None, (where, _spell(place), cause))))


class MotionError(CentrodeError):
    """A mechanism that cannot be assembled, or cannot move as asked."""


def _spell(place: Place) -> str:
    steps = (f" no. {step + 1}" if isinstance(step, int) else f".{step}" for step in place)
    return "".join(steps).lstrip(". ")


def listing(names: Iterable[str], most: int = 8, last: str = "and") -> str:
    """Join names as a sentence does: 'a, b and c'."""
    words = list(names)
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(number: int, singular: str, plural: str = "") -> str:
    return f"{number} {singular if number == 1 else plural or singular + 's'}"
