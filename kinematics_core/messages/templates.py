"""Whole sentences with named fields. Babel collects the literal arguments of `message`,
`message_in`, `plural` and `template` into the catalogue."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Self


class Message(str):
    """English text that remembers how it was made, so that it can be said in another language.

    JSON takes it as the string that it is. What a person reads goes through `translated`. Any
    operation on strings gives plain English, so messages are put together only as fields of others.
    """

    template: str
    fields: Mapping[str, Any]
    # For a `count` other than 1, in English.
    plural_template: str = ""
    # Tells the translator which of several meanings a short text has.
    context: str = ""
    # Punctuation that only joins other messages is not.
    is_in_catalogue: bool = True
    # What a list or an amount stands for, to a program.
    value: Any = None

    def standing_for(self, value: Any) -> Self:
        self.value = value
        return self

    def values(self) -> dict[str, Any]:
        """The named fields as plain values, with those of the messages within it."""
        inner: dict[str, Any] = {}
        own: dict[str, Any] = {}
        for name, field in self.fields.items():
            if not isinstance(field, Message):
                own[name] = field
            elif field.value is not None:
                own[name] = field.value
            elif field.fields:
                inner = field.values() | inner
            else:
                own[name] = str(field)
        return inner | (own if self.is_in_catalogue else {})


def message(text: str, /, **fields: Any) -> Message:
    """`text` is a template for `str.format`. Fields that it does not show are kept all the same."""
    made = Message(text.format_map(fields))
    made.template, made.fields = text, fields
    return made


def message_in(context: str, text: str, /, **fields: Any) -> Message:
    made = message(text, **fields)
    made.context = context
    return made


def plural(one: str, many: str, count: int, /, **fields: Any) -> Message:
    """The form that suits the number, which is the field `count`."""
    made = message(one if count == 1 else many, count=count, **fields)
    made.template, made.plural_template = one, many
    return made


def template(text: str, /) -> str:
    """Enters a text in the catalogue, for `message` to fill in later."""
    return text
