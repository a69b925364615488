"""A definition as the text of a mechanism file. The standard library reads TOML but cannot write
it."""

from __future__ import annotations

import json
import numbers
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from .fields import Definition


def dumps(definition: Definition) -> str:
    def is_tables(value: Any) -> bool:
        return (
            isinstance(value, list) and bool(value) and all(isinstance(v, Mapping) for v in value)
        )

    plain = {k: v for k, v in definition.items() if not isinstance(v, Mapping) and not is_tables(v)}
    blocks = ["\n".join(_assignments(plain))]
    for key, value in definition.items():
        if isinstance(value, Mapping) and value:
            blocks.append("\n".join([f"[{_key(key)}]", *_assignments(value)]))
        elif is_tables(value):
            blocks += ["\n".join([f"[[{_key(key)}]]", *_assignments(table)]) for table in value]
    return "\n\n".join(filter(None, blocks)) + "\n"


def _assignments(table: Mapping[str, Any]) -> list[str]:
    return [f"{_key(key)} = {_value(value)}" for key, value in table.items()]


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_assignments(value)) + " }" if value else "{}"
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim):
        return "[" + ", ".join(map(_value, value)) + "]"
    if isinstance(value, numbers.Real) and not isinstance(value, int):
        number = float(value)
        return str(int(number)) if number.is_integer() and abs(number) < 1e15 else repr(number)
    # JSON spells strings, integers and truth values as TOML does, but for this one character.
    return json.dumps(value, ensure_ascii=False, default=str).replace("\x7f", "\\u007f")
