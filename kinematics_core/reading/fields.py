"""Typed access to the values of a definition, with errors that name the place."""

from __future__ import annotations

import difflib
import math
import numbers
import reprlib
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, Place
from ..maths.expression import Expression, parse
from ..messages import listing

# The tables of a mechanism file, as dictionaries and lists.
Definition = Mapping[str, Any]
MAX_MAGNITUDE = 1e15
MAX_ITEMS = 5000


_LOOKALIKES = str.maketrans(
    "АВЕКМНОРСТХІЈЅаеорсухіјѕΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "ABEKMHOPCTXIJSaeopcyxijsABEZHIKMNOPTYXo"
)


def lookalike(name: str, known: Iterable[str]) -> str:
    """Point out another name that looks the same but has letters of another alphabet."""
    looks = name.translate(_LOOKALIKES)
    for other in known:
        if other != name and other.translate(_LOOKALIKES) == looks:
            a, b = next((a, b) for a, b in zip(name, other, strict=True) if a != b)
            first, second = (unicodedata.name(letter).split()[0].capitalize() for letter in (a, b))
            return f"'{name}' has a {first} {a} where '{other}' has a {second} {b}"
    return ""


def unknown(kind: str, name: str, known: Collection[str]) -> str:
    """Say that a name is unknown, and what might have been meant."""
    name = "".join(char if char.isprintable() else "?" for char in name[:60])
    if twins := lookalike(name, known):
        return f"there is no {kind} '{name}': {twins}; type both in one alphabet"
    by_case = {candidate.casefold(): candidate for candidate in known}
    close = difflib.get_close_matches(name.casefold(), by_case, 1)
    if close:
        return f"there is no {kind} '{name}'; did you mean '{by_case[close[0]]}'?"
    choices = f"; choose from {listing(known, 16, 'or')}" if known else ""
    return f"there is no {kind} '{name}'{choices}"


@dataclass(frozen=True)
class Field:
    """One value of a definition: where it stands, and the parameters it may use."""

    value: Any
    place: Place
    parameters: Mapping[str, float]

    def fault(self, cause: str) -> InputError:
        return InputError(cause, self.place)

    def _expected(self, what: str) -> InputError:
        shown = "a table" if isinstance(self.value, Mapping) else reprlib.repr(self.value)
        return self.fault(f"expected {what}, not {shown}")

    def child(self, key: str | int, value: Any) -> Field:
        return Field(value, (*self.place, key), self.parameters)

    def holding(self, value: Any) -> Field:
        return Field(value, self.place, self.parameters)

    def entries(self) -> Iterator[tuple[str, Field]]:
        if not isinstance(self.value, Mapping):
            raise self._expected("a table of key = value")
        if len(self.value) > MAX_ITEMS:
            raise self.fault(f"there may be at most {MAX_ITEMS} of these")
        for key, value in self.value.items():
            if not isinstance(key, str) or not key.strip():
                raise self.fault(f"{key!r} cannot be a name")
            yield key, self.child(key, value)

    def table(self, *keys: str) -> Table:
        fields = dict(self.entries())
        for key, field in fields.items():
            if key not in keys:
                raise field.fault(unknown("key", key, keys))
        return Table(self, fields)

    def items(self, count: int | None = None, most: int = MAX_ITEMS) -> list[Field]:
        if not isinstance(self.value, list | tuple):
            raise self._expected("a list in square brackets")
        if count is not None and len(self.value) != count:
            commas = len(self.value) > count and all(isinstance(v, int) for v in self.value)
            hint = '; a decimal comma is ambiguous in a list, so write [0.3, 1.5] or ["0,3", "1,5"]'
            raise self.fault(f"expected {count} values, not {len(self.value)}{hint * commas}")
        if len(self.value) > most:
            raise self.fault(f"there may be at most {most} of these")
        return [self.child(index, value) for index, value in enumerate(self.value)]

    def listed(self) -> list[Field]:
        """A list of strings, or one string that stands for a list of one."""
        return [self] if isinstance(self.value, str) else self.items()

    def tables(self) -> list[Field]:
        """A list of tables, or one table that stands for a list of one."""
        return [self] if isinstance(self.value, Mapping) else self.items()

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self._expected("text in quotes")
        return self.value

    def flag(self) -> bool:
        if not isinstance(self.value, bool):
            raise self._expected("true or false")
        return self.value

    def choice(self, kind: str, known: Collection[str]) -> str:
        # A name such as 1 reads as a number unless it is quoted.
        name = (
            str(self.value) if type(self.value) is int and abs(self.value) < 10**9 else self.text()
        )
        if name not in known:
            raise self.fault(unknown(kind, name, known))
        return name

    def expression(self, known: Collection[str]) -> Expression:
        with self.blamed():
            tree = parse(self.text())
        for name in tree.names():
            if name not in known:
                raise self.fault(unknown("parameter", name, known))
        return tree

    def number(self) -> float:
        value = self.value
        if isinstance(value, str):
            tree = self.expression(self.parameters)
            value = tree.jet({name: (self.parameters[name], 0.0, 0.0) for name in tree.names()})[0]
        elif isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise self._expected("a number or an expression in quotes")
        if not abs(value) <= MAX_MAGNITUDE:
            shown = repr(self.value)[:60] if isinstance(self.value, str | float) else "the number"
            if value != value:
                raise self.fault(f"{shown} has no numerical value")
            raise self.fault(f"{shown} is infinite or larger than {MAX_MAGNITUDE:g}")
        return float(value)

    def positive(self) -> float:
        value = self.number()
        if value < 1 / MAX_MAGNITUDE:
            raise self.fault(f"must be greater than zero, not {value:g}")
        return value

    def vector(self) -> complex:
        x, y = self.items(2)
        return complex(x.number(), y.number())

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Give this place to any fault that is found within."""
        try:
            yield
        except InputError as error:
            raise self.fault(error.cause) from None

    def whole(self, least: int, most: int) -> int:
        value = self.number()
        if not math.isclose(value, round(value)) or not least <= round(value) <= most:
            raise self.fault(f"must be a whole number from {least} to {most}, not {value:g}")
        return round(value)


@dataclass(frozen=True)
class Table:
    """A table whose keys have been checked."""

    field: Field
    fields: Mapping[str, Field]

    def __contains__(self, key: str) -> bool:
        return key in self.fields

    def __getitem__(self, key: str) -> Field:
        if key not in self.fields:
            raise self.field.fault(f"the key '{key}' is missing")
        return self.fields[key]

    def get(self, key: str, default: Any) -> Field:
        return self.fields.get(key) or self.field.child(key, default)

    def one_of(self, *keys: str) -> str:
        given = [key for key in keys if key in self.fields]
        if len(given) != 1:
            found = f", not {listing(given)} together" if given else ""
            raise self.field.fault(f"give one of {listing(keys, last='or')}{found}")
        return given[0]

    def forbid(self, reason: str, *keys: str) -> None:
        for key in keys:
            if key in self.fields:
                raise self.fields[key].fault(f"has no meaning {reason}")
