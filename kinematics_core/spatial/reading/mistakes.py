"""Tables and keys that a planar file or a textbook suggests, with what to write in their place."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from ...errors import InputError
from ...messages import message, template
from ...reading.spelling import spelled_key

_PLANAR_ONLY = template("is for planar mechanisms, but this file's points have three coordinates")
_SPATIAL_ONLY = template("is for spatial mechanisms, so give every point three coordinates")
_NO_TABLE = template("a ball joint needs no table: list its point in both links")
_BY_AXIS = template("is for planar mechanisms; in space, give the direction with 'axis'")
_REMEDIES = {
    **{
        (table, key): _BY_AXIS
        for table in ("slider", "sleeve", "screw", "slot", "drive")
        for key in ("angle", "along")
    },
    ("hinge", "on"): template(
        "a hinge joins the links that hold its point; or name both, in 'links'"
    ),
    ("screw", "pitch"): template("give 'lead', which is the pitch times the number of starts"),
    ("screw", "hand"): template("a left-handed screw is given by a negative 'lead'"),
    ("gear", "starts"): template("a worm's starts are the first of 'teeth', as in teeth = [2, 30]"),
}


def _entries(table: Any) -> Iterator[tuple[str, Any]]:
    """The definition may be malformed."""
    for key, value in table.items() if isinstance(table, Mapping) else ():
        yield spelled_key(str(key)), value


def refuse_in_space(definition: Any, planar_tables: Collection[str]) -> None:
    for name, value in _entries(definition):
        if name in planar_tables:
            raise InputError(message(_PLANAR_ONLY), (name,))
        if name in ("ball", "spherical"):
            raise InputError(message(_NO_TABLE), (name,))
        for number, table in enumerate(value if isinstance(value, list | tuple) else [value]):
            for key, _ in _entries(table):
                if remedy := _REMEDIES.get((name, key)):
                    raise InputError(message(remedy), (name, number, key))


def refuse_in_the_plane(definition: Any, spatial_tables: Collection[str]) -> None:
    for name, _ in _entries(definition):
        if name in spatial_tables:
            raise InputError(message(_SPATIAL_ONLY), (name,))
