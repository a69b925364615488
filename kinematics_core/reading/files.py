"""Mechanism files and the built-in examples, as text."""

from __future__ import annotations

import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..model.mechanism import Mechanism
from .definition import FORMAT, Definition, build
from .fields import unknown
from .writing import dumps

MAX_FILE_BYTES = 2_000_000
LIBRARY = Path(__file__).resolve().parents[1] / "library"

Parameters = Mapping[str, float | str]


@dataclass(frozen=True)
class Source:
    """The text of a definition, and what to call it in messages."""

    text: str
    label: str = ""

    def definition(self) -> dict[str, Any]:
        try:
            definition = _copied(_parsed(self.text))
        except (ValueError, RecursionError) as error:
            raise InputError(f"this is not valid TOML: {error}", source=self.label) from None
        return {"name": Path(self.label).stem, **definition} if self.label else definition

    def mechanism(self, parameters: Parameters | None = None) -> Mechanism:
        try:
            return build(self.definition(), parameters)
        except InputError as error:
            raise InputError(error.cause, error.place, self.label) from None

    def changed(self, changes: Definition) -> Source:
        """With top-level keys replaced; a table's keys replace those of the same table."""
        if not changes:
            return self
        definition = self.definition()
        for key, value in changes.items():
            merge = isinstance(value, Mapping) and isinstance(definition.get(key), Mapping)
            definition[key] = {**definition[key], **value} if merge else value
        return Source(dumps(definition), self.label)

    def stored(self) -> str:
        """Text that stands by itself: with its format, and its name if the file gave it one."""
        return dumps({"format": FORMAT, **self.definition()})


# An edit in the panel reads the same text several times.
_parsed = lru_cache(maxsize=4)(tomllib.loads)


def _copied(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _copied(inner) for key, inner in value.items()}
    return [_copied(inner) for inner in value] if isinstance(value, list) else value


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
        if path.suffix or len(path.parts) > 1:
            raise InputError("there is no such file", source=label) from None
        raise InputError(unknown("file or example", label, examples())) from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"cannot read the file: {cause}", source=label) from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"a mechanism file has at most {MAX_FILE_BYTES:,} bytes", source=label)
    try:
        return Source(data.decode("utf-8-sig"), label)
    except UnicodeDecodeError:
        raise InputError("the text is not UTF-8; save it as UTF-8", source=label) from None


def load(source: str | os.PathLike[str], parameters: Parameters | None = None) -> Mechanism:
    """The mechanism in a file, or a built-in example by name, with any parameters replaced."""
    return read_source(source).mechanism(parameters)


def loads(text: str, parameters: Parameters | None = None) -> Mechanism:
    """The mechanism in the text of a file, with any parameters replaced."""
    return Source(text).mechanism(parameters)
