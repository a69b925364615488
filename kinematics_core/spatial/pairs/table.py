"""How a kind of pair is written in a file."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ...reading.fields import Table
from ...reading.roles import Roles
from ..model.pair import Pair
from .parts import Parts


@dataclass(frozen=True)
class PairTable:
    """`[[name]]`, with these `keys` and no others."""

    name: str
    read: Callable[[Table, Parts], Pair]
    keys: Roles
    # Templates for the panel's fields, by key, such as "{name} radius".
    labels: Mapping[str, str] = field(default_factory=dict)
