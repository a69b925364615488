"""Messages as JSON, for another process to send or for Blender to keep, still translatable."""

from __future__ import annotations

import json
import numbers
from typing import Any

from ..kinematics_core.messages import Message

_WORDING = ("template", "plural_template", "context", "is_in_catalogue")


def pack(text: str) -> str:
    """What is neither a message nor a number, such as a path, is kept as its text."""
    return json.dumps(_as_data(text))


def unpack(packed: str) -> str:
    return _from_data(json.loads(packed))


def _as_data(value: Any) -> Any:
    if isinstance(value, Message):
        fields = {name: _as_data(field) for name, field in value.fields.items()}
        wording = {name: getattr(value, name) for name in _WORDING}
        return {"english": str(value), "fields": fields, **wording}
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    return str(value)


def _from_data(data: Any) -> Any:
    if not isinstance(data, dict):
        return data
    made = Message(data["english"])
    made.fields = {name: _from_data(field) for name, field in data["fields"].items()}
    for name in _WORDING:
        setattr(made, name, data[name])
    return made
