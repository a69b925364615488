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
    return tagged(obj for obj in root.children_recursive if root_of(obj) == root)
