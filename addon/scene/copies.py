"""What Blender's own ways of copying and appending leave to be done."""

from __future__ import annotations

from typing import Any

import bpy

from ...kinematics_core.messages import message, translated
from .. import compat
from . import following
from .naming import stem
from .tags import TAG, is_linked, members, root_of, tag_of


def separate(scene: Any, root: Any) -> None:
    """Give a new root a collection of its own, and its parts data that no other mechanism uses."""
    parts = members(root)
    for obj in parts.values():
        # A rebuild copies actions and overlays' meshes only when it has to change them.
        is_solid = obj.type == "MESH" and obj.visible_shadow and tag_of(obj.data)
        if (is_solid or obj.type in ("CAMERA", "LIGHT")) and (
            obj.data.users > 1 or obj.data.library
        ):
            obj.data = obj.data.copy()
    if "camera" in parts:
        following.renumber(parts["camera"])
    homes = list(root.users_collection)
    if any(_is_only_for(root, each) for each in homes):
        return
    collection = bpy.data.collections.new(root.name)
    collection[TAG] = "collection"
    theirs = [each for each in homes if not tag_of(each) and not is_linked(each)]
    (theirs[0] if theirs else scene.collection).children.link(collection)
    for obj in (root, *parts.values()):
        others = [each for each in obj.users_collection if not is_linked(each)]
        collection.objects.link(obj)
        for each in others:
            each.objects.unlink(obj)


def _is_only_for(root: Any, collection: Any) -> bool:
    others = (obj for obj in collection.objects if tag_of(obj) == "root" and obj != root)
    return bool(tag_of(collection)) and not is_linked(collection) and not any(others)


def of_parts(root: Any) -> list[Any]:
    """The objects that bear the tag of an older one."""
    own = members(root)
    twins = (obj for obj in root.children_recursive if obj != own.get(tag_of(obj), obj))
    return [obj for obj in twins if root_of(obj) == root]


def disown(copy: Any, part: Any) -> bool:
    """Make the copy of a single part the user's. Returns whether it was made plain and still, as
    one from Blender's own commands is. One that a script has worked on stays as it is."""
    key = tag_of(copy)
    del copy[TAG]
    if copy.type in ("CAMERA", "LIGHT"):
        # A second camera or lamp is just what was asked for.
        if copy.data.users > 1:
            copy.data = copy.data.copy()
        return False
    copy.hide_select = False
    copy.lock_location = copy.lock_rotation = copy.lock_scale = (False,) * 3
    if _is_worked_on(copy, part):
        return False
    action = copy.animation_data and copy.animation_data.action
    copy.animation_data_clear()
    if action and not action.users:
        bpy.data.actions.remove(action)
    copy.name = translated(message("Copy of {name}", name=key.rpartition(":")[2]))
    if tag_of(copy.data):
        if copy.data.users > 1 or copy.data.library:
            copy.data = copy.data.copy()
        del copy.data[TAG]
        # In its link's colour it would pass for that link.
        for slot, material in enumerate(copy.data.materials):
            if tag_of(material):
                copy.data.materials[slot] = None
    return True


def _is_worked_on(copy: Any, part: Any) -> bool:
    """Whether it has a name or keys of its own."""
    return stem(copy.name) != stem(part.name) or _keys(copy) != _keys(part)


def _keys(obj: Any) -> list[tuple[float, float]]:
    return [tuple(key.co) for curve in compat.keyed(obj) for key in curve.keyframe_points]
