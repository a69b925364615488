"""Tables and keys that a planar file or a textbook suggests, with what to write in their place."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from ...errors import InputError
from ...messages import message
from ...reading.spelling import spelled_key

_PLANAR_ONLY = message("is for planar mechanisms, but this file's points have three coordinates")
_SPATIAL_ONLY = message("is for spatial mechanisms, so give every point three coordinates")
_NO_TABLE = message("a ball joint needs no table: list its point in both links")
_BY_AXIS = message("is for planar mechanisms; in space, give the direction with 'axis'")
_REMEDIES = {
    **{
        (table, key): _BY_AXIS
        for table in ("slider", "sleeve", "screw", "slot", "drive")
        for key in ("angle", "along")
    },
    ("hinge", "on"): message(
        "a hinge joins the links that hold its point; or name both, in 'links'"
    ),
    ("screw", "pitch"): message("give 'lead', which is the pitch times the number of starts"),
    ("screw", "hand"): message("a left-handed screw is given by a negative 'lead'"),
    ("gear", "starts"): message("a worm's starts are the first of 'teeth', as in teeth = [2, 30]"),
}


def _entries(table: Any) -> Iterator[tuple[str, Any]]:
    """The definition may be malformed."""
    for key, value in table.items() if isinstance(table, Mapping) else ():
        yield spelled_key(str(key)), value


def refuse_in_space(definition: Any, planar_tables: Collection[str]) -> None:
    for name, value in _entries(definition):
        if name in planar_tables:
            raise InputError(_PLANAR_ONLY, (name,))
        if name in ("ball", "spherical"):
            raise InputError(_NO_TABLE, (name,))
        for number, table in enumerate(value if isinstance(value, list | tuple) else [value]):
            for key, _ in _entries(table):
                if remedy := _REMEDIES.get((name, key)):
                    raise InputError(remedy, (name, number, key))


def refuse_in_the_plane(definition: Any, spatial_tables: Collection[str]) -> None:
    for name, _ in _entries(definition):
        if name in spatial_tables:
            raise InputError(_SPATIAL_ONLY, (name,))
