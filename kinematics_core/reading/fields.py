"""Typed access to the values of a definition, with errors that name the place."""

from __future__ import annotations

import math
import numbers
import reprlib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, Place, RangeError
from ..maths.expression import Expression, parse
from ..messages import Message, joined, listing, message, plural, template
from .names import unknown

# The tables of a mechanism file, as dictionaries and lists.
Definition = Mapping[str, Any]
MAX_MAGNITUDE = 1e15
MAX_ITEMS = 5000


@dataclass(frozen=True)
class Field:
    """One value of a definition: where it stands, and the parameters it may use."""

    value: Any
    place: Place
    parameters: Mapping[str, float]

    def fault(self, cause: str) -> InputError:
        return InputError(cause, self.place)

    def outside_range(self, cause: str) -> RangeError:
        return RangeError(cause, self.place)

    def _mistyped(self, not_a_table: str, not_a_value: str) -> InputError:
        """The templates are for a table, which is too long to show, and for any other value."""
        text = not_a_table if isinstance(self.value, Mapping) else not_a_value
        return self.fault(message(text, value=reprlib.repr(self.value)))

    def _too_many(self, most: int) -> InputError:
        return self.fault(message("there may be at most {most} of these", most=most))

    def child(self, key: str | int, value: Any) -> Field:
        return Field(value, (*self.place, key), self.parameters)

    def holding(self, value: Any) -> Field:
        return Field(value, self.place, self.parameters)

    def entries(self) -> Iterator[tuple[str, Field]]:
        if not isinstance(self.value, Mapping):
            raise self.fault(
                message(
                    "expected a table of key = value, not {value}", value=reprlib.repr(self.value)
                )
            )
        if len(self.value) > MAX_ITEMS:
            raise self._too_many(MAX_ITEMS)
        for key, value in self.value.items():
            if not isinstance(key, str) or not key.strip():
                raise self.fault(message("{name!r} cannot be a name", name=key))
            yield key, self.child(key, value)

    def table(self, *keys: str) -> Table:
        fields = dict(self.entries())
        for key, field in fields.items():
            if key not in keys:
                raise field.fault(unknown("key", key, keys))
        return Table(self, fields)

    def items(self, count: int | None = None, most: int = MAX_ITEMS) -> list[Field]:
        if not isinstance(self.value, list | tuple):
            raise self._mistyped(
                template("expected a list in square brackets, not a table"),
                template("expected a list in square brackets, not {value}"),
            )
        if count is not None and len(self.value) != count:
            problem = plural(
                "expected {count} value, not {found}",
                "expected {count} values, not {found}",
                count,
                found=len(self.value),
            )
            commas = len(self.value) > count and all(isinstance(v, int) for v in self.value)
            hint = message(
                'a decimal comma is ambiguous in a list, so write [0.3, 1.5] or ["0,3", "1,5"]'
            )
            raise self.fault(joined("; ", (problem, hint)) if commas else problem)
        if len(self.value) > most:
            raise self._too_many(most)
        return [self.child(index, value) for index, value in enumerate(self.value)]

    def listed(self) -> list[Field]:
        """A list of strings, or one string that stands for a list of one."""
        return [self] if isinstance(self.value, str) else self.items()

    def tables(self) -> list[Field]:
        """A list of tables, or one table that stands for a list of one."""
        return [self] if isinstance(self.value, Mapping) else self.items()

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self._mistyped(
                template("expected text in quotes, not a table"),
                template("expected text in quotes, not {value}"),
            )
        return self.value

    def flag(self) -> bool:
        if not isinstance(self.value, bool):
            raise self._mistyped(
                template("expected true or false, not a table"),
                template("expected true or false, not {value}"),
            )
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
            raise self._mistyped(
                template("expected a number or an expression in quotes, not a table"),
                template("expected a number or an expression in quotes, not {value}"),
            )
        if not abs(value) <= MAX_MAGNITUDE:
            raise self.outside_range(self._out_of_range(is_nan=value != value))
        return float(value)

    def _out_of_range(self, is_nan: bool) -> Message:
        if is_nan:
            return message("{value} has no numerical value", value=repr(self.value)[:60])
        if not isinstance(self.value, str | float):
            # Python refuses to print a very long integer.
            return message("the number is infinite or larger than {most:g}", most=MAX_MAGNITUDE)
        return message(
            "{value} is infinite or larger than {most:g}",
            value=repr(self.value)[:60],
            most=MAX_MAGNITUDE,
        )

    def positive(self) -> float:
        value = self.number()
        if value < 1 / MAX_MAGNITUDE:
            raise self.outside_range(
                message("must be greater than zero, not {value:g}", value=value)
            )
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
            raise self.outside_range(
                message(
                    "must be a whole number from {least} to {most}, not {value:g}",
                    least=least,
                    most=most,
                    value=value,
                )
            )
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
            raise self.field.fault(message("the key '{key}' is missing", key=key))
        return self.fields[key]

    def get(self, key: str, default: Any) -> Field:
        return self.fields.get(key) or self.field.child(key, default)

    def one_of(self, *keys: str) -> str:
        given = [key for key in keys if key in self.fields]
        if len(given) == 1:
            return given[0]
        choices = listing(keys, last="or")
        if not given:
            raise self.field.fault(message("give one of {keys}", keys=choices))
        raise self.field.fault(
            message("give one of {keys}, not {given} together", keys=choices, given=listing(given))
        )

    def forbid(self, reason: Message, *keys: str) -> None:
        """`reason` is said of the first of the keys that is there."""
        for key in keys:
            if key in self.fields:
                raise self.fields[key].fault(reason)


def within(field: Field, least: float, most: float) -> float:
    if not least <= (value := field.number()) <= most:
        raise field.outside_range(
            message(
                "must be from {least:g} to {most:g}, not {value:g}",
                least=least,
                most=most,
                value=value,
            )
        )
    return value
