"""Every word for a person. docs/contributing.md has the rules for writing them."""

from .amounts import amount, unit_symbol
from .languages import speaking, translated, translated_template
from .lists import joined, listing
from .templates import Message, message, message_in, plural, template

__all__ = [
    "Message",
    "amount",
    "joined",
    "listing",
    "message",
    "message_in",
    "plural",
    "speaking",
    "template",
    "translated",
    "translated_template",
    "unit_symbol",
]
