"""Where the interface's texts meet the user's language.

Blender translates what is registered with it (labels, descriptions, enum items) by its English
text, so that is only marked with `template`. All that is drawn or reported passes through here.
"""

from __future__ import annotations

import re
from functools import cache
from string import Formatter
from typing import Any

import bpy

from ...kinematics_core.messages import (
    Message,
    message,
    translated,
    translated_template,
    unit_symbol,
)

# In its usual contexts Blender prefers its own translations, in which a wheel is the mouse's.
CONTEXT = "Centrode"
_FORMULA = re.compile(r"\w+ =")


def context_of(text: str) -> str:
    """The translation context in which Blender is to look a registered text up."""
    return _context(text.context) if isinstance(text, Message) and text.context else CONTEXT


# Blender keeps only a pointer to a property's context, so the string must stay alive.
@cache
def _context(meaning: str) -> str:
    return f"{CONTEXT} {meaning}"


def worded(text: str) -> str:
    return translated(text)


def labelled(text: str) -> dict[str, Any]:
    """The keywords that put a message, or a name of the user's, on a label or a button."""
    return {"text": worded(text), "translate": False}


def sentence(text: str) -> str:
    """Translated, and with a capital. A name or a formula at its start keeps its own case."""
    words = worded(text)
    if _FORMULA.match(words) or not _opens_with_template(text):
        return words
    return words[:1].upper() + words[1:]


def report(operator: Any, level: str, text: str) -> None:
    operator.report({level}, sentence(text))


def report_to_script(operator: Any, level: str, text: str) -> None:
    """What a person reads among the mechanism's notices, and is not to read twice."""
    if bpy.app.background or not (operator.options.is_invoke or operator.options.is_repeat):
        report(operator, level, text)


def _opens_with_template(text: object) -> bool:
    """Whether the first letter is a template's, and not that of a name, number or path in it."""
    if not isinstance(text, Message):
        return False
    for literal, field, _, _ in Formatter().parse(translated_template(text)):
        if literal or text.fields.get(field or "") != "":
            return bool(literal) or _opens_with_template(text.fields.get(field or ""))
    return False


def with_unit(label: str, unit: str) -> str:
    """A field's label."""
    return message("{label} ({unit})", label=label, unit=unit_symbol(unit)) if unit else label
