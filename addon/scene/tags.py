"""Generated data is found by its `centrode` property, never by its name."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

TAG = "centrode"


def tag_of(block: Any) -> str:
    value = None if block is None else block.get(TAG)
    return value if isinstance(value, str) else ""


def tagged(blocks: Iterable[Any]) -> dict[str, Any]:
    """The first local block with each tag."""
    found: dict[str, Any] = {}
    for block in blocks:
        if (tag := tag_of(block)) and block.library is None:
            found.setdefault(tag, block)
    return found


def root_of(obj: Any) -> Any:
    """The root of the mechanism that an object belongs to or hangs on, or None."""
    while obj is not None and tag_of(obj) != "root":
        obj = obj.parent
    return obj


def roots(scene: Any) -> list[Any]:
    return [obj for obj in scene.objects if tag_of(obj) == "root"]


def members(root: Any) -> dict[str, Any]:
    """By their tags. Of a part and its copy, the part is the older."""
    found: dict[str, Any] = {}
    for obj in root.children_recursive:
        is_part = (tag := tag_of(obj)) and root_of(obj) == root
        if is_part and (tag not in found or obj.session_uid < found[tag].session_uid):
            found[tag] = obj
    return found


def is_linked(block: Any) -> bool:
    """From another file, with or without a library override."""
    return bool(block.library or block.override_library)


def instanced_root(obj: Any) -> Any:
    """That of the linked mechanism which an object shows as a collection instance, or None."""
    collection = obj and obj.instance_type == "COLLECTION" and obj.instance_collection
    inside = collection.all_objects if collection and collection.library else ()
    return next((each for each in inside if tag_of(each) == "root"), None)


def data_of(obj: Any) -> list[Any]:
    """What was generated along with an object. A mesh without our tag is the user's own."""
    is_theirs = obj.type == "MESH" and not tag_of(obj.data) and len(obj.data.vertices)
    blocks = [None if is_theirs else obj.data, obj.animation_data and obj.animation_data.action]
    groups = (modifier.node_group for modifier in obj.modifiers if modifier.type == "NODES")
    return [*filter(None, blocks), *filter(tag_of, groups)]
