"""Which of a scene's objects have no place in a mechanism's video."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any

import bpy
from mathutils import Vector

from . import rig
from .tags import root_of, roots, tag_of

_EARLIER, _CUBE = "centrode_earlier_objects", "Cube"


def note_earlier(scene: Any, root: Any) -> None:
    """A start-up cube that was there before the mechanism was not put there for it. Its name is
    kept, since a reference would keep a deleted object in the file."""
    # Blender may give its new data names in the user's language.
    names = _CUBE, bpy.app.translations.pgettext_data(_CUBE)
    cubes = (obj for obj in scene.objects if obj.name in names and _is_start_up_cube(obj))
    root[_EARLIER] = json.dumps([obj.name for obj in cubes])


def _is_start_up_cube(obj: Any) -> bool:
    """Wherever it stands. A cube from the Add menu comes without a material."""
    if obj.type != "MESH" or obj.modifiers or obj.animation_data:
        return False
    corners = obj.data.vertices
    is_plain = len(corners) == 8 and all(abs(x) == 1 for corner in corners for x in corner.co)
    return is_plain and bool(obj.material_slots)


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


def _middle(root: Any) -> Any:
    centre = rig.box_of(root).centre
    return root.matrix_world @ Vector((centre.real, centre.imag, 0))


def _stands_apart(other: Any, root: Any) -> bool:
    """As a new mechanism does, unless the user has brought the two together."""
    width = rig.box_of(root).width * root.matrix_world.median_scale
    return bool((_middle(other) - _middle(root)).length > width / 2)


def bystanders(scene: Any, root: Any) -> list[Any]:
    """The start-up cube, and the mechanisms that stand apart with all that hangs on them; unless
    they are tied to this one. The user's lamps are left to the look."""
    # An earlier release noted nothing.
    earlier = json.loads(root[_EARLIER]) if _EARLIER in root else [_CUBE]
    kept = belongings(scene, root) | set(_lineage(root))
    # An instance shows only what is itself rendered.
    for source in [obj.instance_collection for obj in scene.objects if obj.instance_collection]:
        kept.update(source.all_objects)
    apart = {other for other in roots(scene) if _stands_apart(other, root)}
    return [
        obj
        for obj in scene.objects
        if obj not in kept
        and obj.type not in ("LIGHT", "CAMERA")
        and (root_of(obj) in apart or (obj.name in earlier and _is_start_up_cube(obj)))
    ]
