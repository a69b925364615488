"""A mechanism that is linked from another file. It plays and can be read, but a change would be
lost on saving, in whole or, under a library override, in part."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PureWindowsPath
from typing import Any

import bpy
from mathutils import Matrix

from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.messages import message
from . import objects
from .tags import data_of, instanced_root, is_linked, members, tag_of


def source_of(block: Any) -> str:
    """The name of the file that it comes from."""
    library = block.library or block.override_library.reference.library
    # Windows' paths take either kind of slash.
    return PureWindowsPath(library.filepath.lstrip("/")).name


def refusal(block: Any) -> str:
    return message(
        "'{name}' is linked from {file}, and cannot be changed here until you press Make Local",
        name=block.name,
        file=source_of(block),
    )


def require_local(*blocks: Any) -> None:
    """Every change to a mechanism or its scene passes here."""
    for block in filter(is_linked, blocks):
        raise CentrodeError(refusal(block))


def require_in_local_scene(scene: Any, root: Any) -> None:
    """A linked mechanism's camera and parts can be used, but not those inside an instance."""
    require_local(scene, *[root] * (scene not in root.users_scene))


@contextmanager
def within_reach(context: Any, root: Any) -> Iterator[None]:
    """The parts of an instance cannot be selected, unless their collection is in the scene too."""
    scene = context.scene
    guests = [] if scene in root.users_scene else root.users_collection[:1]
    for collection in guests:
        require_local(scene)
        scene.collection.children.link(collection)
        context.view_layer.update()
    try:
        yield
    finally:
        for collection in guests:
            scene.collection.children.unlink(collection)
            # Until then the view layer lists freed data, and to read that crashes Blender.
            context.view_layer.update()


def is_at_odds(root: Any) -> bool:
    """Whether it was rebuilt under an override, as earlier releases allowed. The file then kept the
    new meshes and keys, but not the definition that they show."""
    if not root.override_library:
        return False
    for key, obj in members(root).items():
        # Set Up Scene adds lamps.
        if not is_linked(obj) and not key.startswith("light"):
            return True
        if obj.override_library and _baked(obj) != _baked(obj.override_library.reference):
            return True
    return False


def _baked(obj: Any) -> list[Any]:
    """Its mesh and its keys. An override of either stands for its original."""
    blocks = obj.data, obj.animation_data and obj.animation_data.action
    return [b.override_library.reference if b and b.override_library else b for b in blocks]


def make_local(scene: Any, root: Any) -> tuple[Any, Any]:
    """With the collections and the scene that hold it, since what is linked can hold nothing local.
    Returns the scene and the root, either of which may be a new one."""
    instancer, name = None, root.name
    if root not in set(scene.objects):
        instancer = next(obj for obj in scene.objects if instanced_root(obj) == root)
    outermost = instancer.instance_collection if instancer else scene.collection
    parts = [root, *root.children_recursive]
    holders = [each for each in outermost.children_recursive if set(each.all_objects) & set(parts)]
    if instancer:
        # All that the instance showed is to stand where it stood.
        holders, parts = [outermost, *outermost.children_recursive], list(outermost.all_objects)
    local = _localised([scene, scene.library and scene.world, *holders, *parts])
    scene, root = local[scene], local[root]
    ours = [local[obj] for obj in parts if tag_of(local[obj])]
    # The user's own may have been anywhere in the other file, and stay its.
    _localised([obj.data for obj in ours])
    _localised([block for obj in ours for block in data_of(obj)])
    _localised([slot.material for obj in ours for slot in obj.material_slots])
    if instancer:
        _replace_instance(local.get(instancer, instancer), local[outermost])
        everything: Any = bpy.data.objects
        # The instance may have had its name.
        if not everything.get((name, None)):
            root.name = name
    return scene, root


def _localised(blocks: list[Any]) -> dict[Any, Any]:
    """Blender makes a copy of what other linked data still uses, as a child uses its parent."""
    local = {
        block: block.make_local(clear_liboverride=True) if is_linked(block) else block
        for block in dict.fromkeys(filter(None, blocks))
    }
    for old, new in local.items():
        if old != new:
            old.user_remap(new)
    return local


def _replace_instance(instancer: Any, collection: Any) -> None:
    move = instancer.matrix_world @ Matrix.Translation(-collection.instance_offset)
    everything: Any = bpy.data.objects
    others = [obj for obj in everything if obj.instance_collection == collection]
    # Another instance of it goes on showing it where it did.
    for other in (each for each in others if each != instancer and not each.library):
        other.matrix_world = (
            other.matrix_world
            @ Matrix.Translation(-collection.instance_offset)
            @ move.inverted_safe()
            @ Matrix.Translation(collection.instance_offset)
        )
    for obj in collection.all_objects:
        if not obj.parent:
            obj.matrix_basis = move @ obj.matrix_basis
    instancer.users_collection[0].children.link(collection)
    objects.remove([instancer], [])
