"""The tables of all kinds of pair."""

from __future__ import annotations

from ...reading.fields import Table
from ...reading.roles import Schema
from ..model.pair import Pair
from ..pairs import PAIR_TABLES
from ..pairs.parts import Parts


def pair_schema() -> Schema:
    return {name: {**table.keys, **table.inner_keys} for name, table in PAIR_TABLES.items()}


def read_pairs(keys: Table, parts: Parts, last: bool) -> tuple[Pair, ...]:
    """Those that are read before the drives, or the `last` ones."""
    return tuple(
        table.read(field.table(*table.keys), parts)
        for name, table in PAIR_TABLES.items()
        if table.is_read_last == last
        for field in keys.get(name, []).tables()
    )
