"""Which of a scene's objects have no place in a mechanism's video."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

from .tags import root_of, tag_of

_EARLIER = "centrode_earlier_objects"


def note_earlier(scene: Any, root: Any) -> None:
    """What was in the scene before the mechanism was not put there for it. Names are kept, since
    a reference would keep a deleted object in the file."""
    root[_EARLIER] = json.dumps([obj.name for obj in scene.objects if root_of(obj) != root])


def _lineage(obj: Any) -> Iterator[Any]:
    while obj is not None:
        yield obj
        obj = obj.parent


def belongings(scene: Any, root: Any) -> set[Any]:
    """The mechanism, and all that hangs on it, is constrained to it or is in its collection."""
    found = {root}
    found.update(obj for each in root.users_collection if tag_of(each) for obj in each.all_objects)
    while more := {
        obj
        for obj in scene.objects
        if obj not in found
        and found & {obj.parent, *(getattr(each, "target", None) for each in obj.constraints)}
    }:
        found |= more
    return found


def bystanders(scene: Any, root: Any) -> list[Any]:
    """All that is not tied to the mechanism; but in a scene that is set up for it, what was put
    there since is a prop. The user's lamps are left to the look."""
    kept, leader = belongings(scene, root) | set(_lineage(root)), root_of(scene.camera)
    if leader == root or (leader is None and tag_of(scene.world)):
        earlier = set(json.loads(root.get(_EARLIER, "[]")))
        kept.update(
            obj for obj in scene.objects if earlier.isdisjoint(o.name for o in _lineage(obj))
        )
    # An instance shows only what is itself rendered.
    for source in [obj.instance_collection for obj in kept if obj.instance_collection]:
        kept.update(source.all_objects)
    return [obj for obj in scene.objects if obj not in kept and obj.type not in ("LIGHT", "CAMERA")]
