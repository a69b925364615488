"""Saying a message in the language of the moment."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from gettext import NullTranslations

from .templates import Message

_ENGLISH = NullTranslations()
_SPOKEN: ContextVar[NullTranslations] = ContextVar("spoken", default=_ENGLISH)


@contextmanager
def speaking(language: NullTranslations) -> Iterator[None]:
    token = _SPOKEN.set(language)
    try:
        yield
    finally:
        _SPOKEN.reset(token)


def translated(text: str) -> str:
    """A plain string, such as a name that the user gave, stays as it is."""
    if not isinstance(text, Message) or _SPOKEN.get() is _ENGLISH:
        return str(text)
    fields = {
        name: translated(field) if isinstance(field, Message) else field
        for name, field in text.fields.items()
    }
    return translated_template(text).format_map(fields)


def translated_template(text: Message) -> str:
    language = _SPOKEN.get()
    if not text.is_in_catalogue:
        return text.template
    if text.plural_template:
        return language.ngettext(text.template, text.plural_template, text.fields["count"])
    if text.context:
        return language.pgettext(text.context, text.template)
    return language.gettext(text.template)
