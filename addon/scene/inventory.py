"""The mechanisms as they were last seen, by which to tell what Blender's own commands did to them.

Data is noted by its `session_uid`, which outlasts renaming and undo. Nothing here is saved, so a
file that is opened is taken as it is.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import bpy

from . import markers
from .screening import Screening, screening_of
from .tags import data_of, is_linked, members, tag_of


@dataclass(frozen=True)
class Record:
    name: str
    # Its generated objects, and the user's own that hang on them, each with its parent.
    parts: dict[int, int]
    attached: dict[int, int]
    # The parts' meshes, actions and the like.
    data: frozenset[int]
    collections: frozenset[int]
    scenes: dict[int, Screening]
    shown_steps: list[markers.Step]


# By their roots.
records: dict[int, Record] = {}
_at_work: list[bool] = []


def uid(block: Any) -> int:
    return int(block.session_uid) if block else 0


def by_uid(blocks: Any) -> dict[int, Any]:
    return {block.session_uid: block for block in blocks if not is_linked(block)}


def local_roots() -> list[Any]:
    """One that is in no collection has been deleted, though something may still refer to it."""
    everything: Any = bpy.data.objects
    return [
        o for o in everything if tag_of(o) == "root" and not is_linked(o) and o.users_collection
    ]


def record_of(root: Any) -> Record:
    parts = list(members(root).values())
    theirs = set(root.children_recursive) - set(parts)
    return Record(
        root.name,
        {uid(obj): uid(obj.parent) for obj in parts},
        {uid(obj): uid(obj.parent) for obj in theirs},
        frozenset(uid(block) for obj in parts for block in data_of(obj)),
        frozenset(uid(each) for each in root.users_collection if tag_of(each)),
        {uid(scene): screening_of(scene) for scene in root.users_scene},
        markers.shown_by(root),
    )


def take() -> None:
    """Take everything as it is now."""
    records.clear()
    records.update({uid(root): record_of(root) for root in local_roots()})


def note(root: Any) -> None:
    records[uid(root)] = record_of(root)


def note_rebuilt(root: Any) -> None:
    """A copy stays unknown, and a new name unnoticed, until that has been seen to."""
    if old := records.get(uid(root)):
        records[uid(root)] = replace(record_of(root), name=old.name, attached=old.attached)


@contextmanager
def at_work() -> Iterator[None]:
    """Meanwhile a mechanism may be half built, and the handlers leave all alone."""
    _at_work.append(True)
    try:
        yield
    finally:
        _at_work.pop()


def is_at_work() -> bool:
    return bool(_at_work)
