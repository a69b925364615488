"""What a root remembers while a problem's numbers are entered: the last definition that moved, and
which of its values were typed. Both are saved and undone with it."""

from __future__ import annotations

import json
from functools import lru_cache
from typing import Any, NamedTuple

from mathutils import Matrix

from ...kinematics_core.entering import has_same_parts, with_values_of
from ...kinematics_core.errors import Place
from ...kinematics_core.planar.editing.parts import Tables
from ...kinematics_core.reading.writing import dumps
from ...kinematics_core.sources import Source
from . import camera, picture
from .tags import members

_MOVED, _TYPED = "centrode_last_moved", "centrode_typed"
_FREEHAND, _DRAWN = "centrode_freehand", "centrode_drawn_lengths"


class Entry(NamedTuple):
    """A value that is set at a `place`. One that is dragged is no more exact than a drawn one."""

    place: Place
    is_typed: bool = True
    fixes_size: bool = False


def last_moved(root: Any, definition: str) -> str:
    """A draft's definition with the last values that moved, if it has had any."""
    return with_earlier_values(str(root.get(_MOVED, "")), definition)


@lru_cache(maxsize=16)
def with_earlier_values(earlier: str, definition: str) -> str:
    """Nothing, unless both have the same parts."""
    if not earlier:
        return ""
    old, new = Source(earlier).definition(), Source(definition).definition()
    if not has_same_parts(old, new):
        return ""
    merged = with_values_of(old, new)
    return earlier if merged == old else dumps(merged)


def remember_moved(root: Any, definition: str) -> None:
    if definition:
        root[_MOVED] = definition
    else:
        root.pop(_MOVED, None)


def copy_entries(root: Any, copy: Any) -> None:
    """So that a copy knows as well which of its values were typed."""
    for key in (_TYPED, _FREEHAND, _DRAWN):
        if key in root:
            copy[key] = root[key]


def start_freehand(root: Any) -> None:
    root[_FREEHAND] = True


def fix_size(root: Any) -> None:
    """From now on the sketch has its true size, and no typed length scales it."""
    if _FREEHAND in root:
        root[_FREEHAND] = False


def is_freehand(root: Any, tables: Tables) -> bool:
    """Whether it was drawn here, and nothing has given it a size."""
    return bool(root.get(_FREEHAND)) and _lengths(tables) <= _places(root, _DRAWN)


def typed_places(root: Any) -> set[Place]:
    return _places(root, _TYPED)


def merely_drawn(root: Any, tables: Tables, places: set[Place]) -> set[Place]:
    """Those of the places whose values the hand gave, in a mechanism that was drawn here."""
    if _FREEHAND not in root:
        return set()
    # A link's length is asked of the tables, since going back to earlier values may take it away.
    others = {place for place in typed_places(root) if place[0] != "links"}
    return places - others - (_lengths(tables) - _places(root, _DRAWN))


def record(root: Any, entry: Entry, before: Tables, after: Tables) -> None:
    """Other lengths that the entry wrote down, to keep them, are still only drawn."""
    drawn = _places(root, _DRAWN) | (_lengths(after) - _lengths(before))
    typed = {entry.place} if entry.is_typed else set()
    root[_DRAWN] = json.dumps(sorted(drawn - typed))
    root[_TYPED] = json.dumps(sorted(typed_places(root) | typed, key=str))
    if entry.fixes_size:
        fix_size(root)


def _places(root: Any, key: str) -> set[Place]:
    return set(map(tuple, json.loads(root.get(key, "[]"))))


def _lengths(tables: Tables) -> set[Place]:
    links = tables.get("links", {}).items()
    return {("links", n, "lengths", key) for n, table in links for key in table.get("lengths", ())}


def rescale(root: Any, factor: float) -> None:
    """For a sketch whose coordinates grow by a factor. The root shrinks by as much, so that all
    stays where it is in the scene: the mechanism, and what the user has hung on it."""
    own, grown = members(root), Matrix.Scale(factor, 4)
    generated = set(own.values())
    root.matrix_basis = root.matrix_basis @ grown.inverted()
    root.empty_display_size *= factor
    picture.move(root, factor)
    for child in root.children_recursive:
        if child not in generated and (child.parent == root or child.parent in generated):
            child.matrix_parent_inverse = grown @ child.matrix_parent_inverse
    if camera.is_moved(own.get("camera")):
        own["camera"].matrix_basis = grown @ own["camera"].matrix_basis
