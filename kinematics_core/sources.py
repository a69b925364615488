"""Mechanism files and the built-in examples, as text."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from .definitions import AnyMechanism, canonical, read
from .errors import InputError, Place
from .messages import message
from .reading.decoding import decode
from .reading.document import FORMAT
from .reading.fields import Definition
from .reading.names import unknown
from .reading.spelling import spelled_key
from .reading.syntax import lines_of, parse
from .reading.writing import dumps

MAX_FILE_BYTES = 1_000_000
LIBRARY = Path(__file__).resolve().parent / "library"

Parameters = Mapping[str, float | str]

_TOO_LONG = message("a mechanism file has at most {most:,} bytes", most=MAX_FILE_BYTES)


class UnknownSource(InputError):
    """Neither a file nor an example has the name, which the cause itself gives."""


@dataclass(frozen=True)
class Source:
    """The text of a definition, and what to call it in messages."""

    text: str
    label: str = ""
    # Whether the text is the user's own, so that its line numbers mean something.
    is_typed: bool = True

    def definition(self) -> dict[str, Any]:
        with self._located():
            definition: dict[str, Any] = canonical(self._tables())[0]
        return definition

    def mechanism(self, parameters: Parameters | None = None) -> AnyMechanism:
        with self._located():
            return read(self._tables(), parameters or {}, spell=lambda e: self._placed(e).message)

    def _tables(self) -> dict[str, Any]:
        tables = _parsed(self.text)
        is_named = not self.label or "name" in map(spelled_key, tables)
        return tables if is_named else {"name": Path(self.label).stem, **tables}

    def _placed(self, error: InputError) -> InputError:
        line = error.line or (_line_of(error.place, self.text) if error.place else 0)
        return InputError(error.cause, error.place, self.label, line * self.is_typed)

    @contextmanager
    def _located(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self._placed(error) from None

    def changed(self, changes: Definition) -> Source:
        """With top-level keys replaced; a table's keys replace those of the same table."""
        return Source(dumps(self.merged(changes)), self.label, is_typed=False) if changes else self

    def merged(self, changes: Definition) -> dict[str, Any]:
        """The tables of `changed`."""
        definition = self.definition()
        for key, value in changes.items():
            merge = isinstance(value, Mapping) and isinstance(definition.get(key), Mapping)
            definition[key] = {**definition[key], **value} if merge else value
        return definition

    def stored(self) -> str:
        """Text that stands by itself: with its format, and its name if the file gave it one."""
        return dumps({"format": FORMAT, **self.definition()})


# An edit in the panel reads the same text several times.
@lru_cache(maxsize=4)
def _parsed(text: str) -> dict[str, Any]:
    if len(text) > MAX_FILE_BYTES:
        raise InputError(_TOO_LONG)
    return parse(text)


def _spelled(place: Place) -> Place:
    # A lone [table] stands for the first of a list.
    return tuple(
        spelled_key(step) if isinstance(step, str) else step for step in place if step != 0
    )


# A file may have many warnings, each of which wants its line.
@lru_cache(maxsize=1)
def _lines(text: str) -> tuple[dict[Place, int], dict[Place, int]]:
    """The line of each place: as it is typed, and in the one spelling."""
    lines = lines_of(text)
    return lines, {_spelled(place): line for place, line in reversed(lines.items())}


def _line_of(place: Place, text: str) -> int:
    """The line of a place, or of as much of it as the file has."""
    lines, alike = _lines(text)
    found = (
        lines.get(place[:end]) or alike.get(_spelled(place[:end]))
        for end in range(len(place), 0, -1)
    )
    return next(filter(None, found), 0)


def examples() -> tuple[str, ...]:
    """The names of the built-in examples."""
    return tuple(sorted(path.stem for path in LIBRARY.glob("*.toml")))


def example_source(name: str) -> Source:
    return Source((LIBRARY / f"{name}.toml").read_text("utf-8"), name)


def read_source(source: str | os.PathLike[str]) -> Source:
    """The file at a path or, if there is none, the built-in example of that name."""
    label = os.fspath(source)
    path = Path(label)
    if not os.path.isfile(path) and label in examples():
        return example_source(label)
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        # Windows hides the ending that Notepad adds.
        for name in (f"{label}.txt", f"{label}.toml", f"{label}.toml.txt", path.stem + ".txt"):
            if os.path.isfile(near := path.parent / Path(name).name):
                raise InputError(
                    message("there is no such file, but there is {path}", path=near), source=label
                ) from None
        if path.suffix or len(path.parts) > 1:
            raise InputError(message("there is no such file"), source=label) from None
        raise UnknownSource(unknown("file or example", label, examples())) from None
    except (OSError, ValueError) as error:
        cause = str(getattr(error, "strerror", error))
        raise InputError(
            message("cannot read the file: {cause}", cause=cause), source=label
        ) from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(_TOO_LONG, source=label)
    try:
        return Source(decode(data), label)
    except InputError as error:
        raise InputError(error.cause, source=label, line=error.line) from None
