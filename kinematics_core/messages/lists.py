"""Several names, or several sentences, as one message."""

from __future__ import annotations

from collections.abc import Iterable

from .templates import Message, message, plural


def joined(separator: str, parts: Iterable[str]) -> Message:
    """Whole sentences, clauses or names, with only punctuation between. Empty ones are left out."""
    fields = {f"part{number}": part for number, part in enumerate(filter(None, parts))}
    made = message(separator.join(f"{{{name}}}" for name in fields), **fields)
    made.is_in_catalogue = False
    return made


def listing(names: Iterable[str], most: int = 8, last: str = "and") -> Message:
    """'a, b and c', or with `last="or"`, 'a, b or c'. To a program, it is all the names."""
    every = tuple(names)
    shown = list(every)
    if len(every) > most:
        shown[most - 1 :] = [plural("{count} more", "{count} more", len(every) - most + 1)]
    if len(shown) < 2:
        return joined("", shown).standing_for(every)
    others = joined(", ", shown[:-1])
    if last == "or":
        return message("{others} or {last}", others=others, last=shown[-1]).standing_for(every)
    return message("{others} and {last}", others=others, last=shown[-1]).standing_for(every)
