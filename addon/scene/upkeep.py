"""Finish what Blender's own commands began: deleting, copying, unparenting or renaming a mechanism,
or changing the scene that it was baked for."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

import bpy

from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.messages import message
from .. import compat
from . import copies, inventory, markers, naming, rig, screening, viewer
from .inventory import Record, by_uid, records, uid
from .tags import is_linked, members, root_of, tag_of

_DATA = ("meshes", "actions", "cameras", "lights", "node_groups", "images")


@dataclass
class Outcome:
    has_changed: bool = False
    # Roots, and what the user should be told of them.
    warnings: list[tuple[Any, str]] = field(default_factory=list)
    # Roots that have lost a part.
    incomplete: list[Any] = field(default_factory=list)
    # Scenes that have lost a mechanism.
    vacated: list[Any] = field(default_factory=list)


def placements() -> dict[int, Any]:
    """Where the user's objects that hang on a mechanism are in the world."""
    attached = {each for record in records.values() for each in record.attached}
    everything: Any = bpy.data.objects if attached else ()
    return {uid(obj): obj.matrix_world.copy() for obj in everything if uid(obj) in attached}


def finish(places: dict[int, Any], spares_unlinked: bool = False) -> Outcome:
    """`places` are the `placements` from before the last deletion. A root that is only unlinked may
    be on its way to another collection, but it would not be saved."""
    outcome = Outcome()
    with inventory.at_work():
        roots = by_uid(inventory.local_roots())
        for number, record in list(records.items()):
            outcome.has_changed |= _keep_in_place(record, places)
            if number in roots:
                _reparent(roots[number], record, outcome)
            elif not (spares_unlinked and _is_unlinked(number)):
                outcome.vacated += _remove_rest(records.pop(number), places)
                outcome.has_changed = True
        _handle_copies(outcome)
        for root in roots.values():
            # If it cannot be built, its notices say what is amiss.
            with suppress(CentrodeError):
                outcome.has_changed |= _follow_scene(root)
        # One that is in no scene yet stays unknown, until it can be adopted.
        for number in records.keys() & roots.keys():
            inventory.note(roots[number])
    return outcome


def finish_copies() -> Outcome:
    """Only this is safe while the user is still moving them: it deletes nothing that moves."""
    outcome = Outcome()
    with inventory.at_work():
        _handle_copies(outcome)
    return outcome


def _is_unlinked(number: int) -> bool:
    """A deleted object remains only if something else still uses it."""
    root = by_uid(bpy.data.objects).get(number)
    return bool(root and not root.users)


def _scene_of(root: Any) -> Any:
    scenes = [scene for scene in root.users_scene if not scene.library]
    return bpy.context.scene if bpy.context.scene in scenes else next(iter(scenes), None)


def _keep_in_place(record: Record, places: dict[int, Any]) -> bool:
    """An object whose parent is deleted would jump, and by the root's scale."""
    alive = by_uid(bpy.data.objects)
    orphans = [
        number
        for number, parent in record.attached.items()
        if number in alive and number in places and not alive[number].parent and parent not in alive
    ]
    for number in orphans:
        alive[number].matrix_world = places[number]
    return bool(orphans)


def _remove_rest(record: Record, places: dict[int, Any]) -> list[Any]:
    """Of a mechanism whose root was deleted. Returns the scenes that it was in."""
    viewer.remove_all()
    alive, collections = by_uid(bpy.data.objects), by_uid(bpy.data.collections)
    homes = [collections[number] for number in record.collections if number in collections]
    parts = {alive[number] for number in record.parts if number in alive}
    # One that the user has copied, or stripped of its tag, is theirs.
    parts = {o for o in parts if tag_of(o) and not o.library and uid(o) not in record.attached}
    freed = [alive[n] for n in record.attached if n in alive and alive[n].parent in parts]
    data = [
        block for kind in _DATA for block in getattr(bpy.data, kind) if uid(block) in record.data
    ]
    rig.remove_parts(list(parts), data, homes)
    for obj in freed:
        obj.matrix_world = places.get(uid(obj), obj.matrix_world)
    scenes = [scene for number, scene in by_uid(bpy.data.scenes).items() if number in record.scenes]
    for scene in scenes:
        markers.erase(scene, record.shown_steps)
        markers.hand_on(scene)
    return scenes


def _reparent(root: Any, record: Record, outcome: Outcome) -> None:
    """Hang the parts on their parents again, in whose space they are keyed."""
    alive = by_uid(bpy.data.objects)
    parts = {n: alive[n] for n in record.parts if n in alive and tag_of(alive[n])}
    if len(parts) < len(record.parts):
        outcome.incomplete.append(root)
    strays = {n: obj for n, obj in parts.items() if uid(obj.parent) != record.parts[n]}
    # A camera or lamp may hang on whatever the user likes; outside the mechanism it is theirs.
    for number, obj in list(strays.items()):
        if obj.type in ("CAMERA", "LIGHT"):
            del strays[number]
            if root_of(obj) != root:
                _give_to_user(root, obj)
                outcome.has_changed = True
    moved = [obj for number, obj in strays.items() if record.parts[number] in alive]
    for number, obj in strays.items():
        obj.parent = alive.get(record.parts[number], root)
        obj.matrix_parent_inverse.identity()
        outcome.has_changed = True
    if moved:
        _restore(root)
        said = message(
            "The parts of a mechanism must hang on it, so '{part}' was put back. To move them all, "
            "move or parent '{root}'",
            part=moved[0].name,
            root=root.name,
        )
        outcome.warnings.append((root, said))


def _give_to_user(root: Any, obj: Any) -> None:
    copies.disown(obj, obj)
    if obj.type == "CAMERA":
        obj.pop(viewer.NUMBER, None)
        for eye in filter(tag_of, obj.children):
            # Its drivers read that camera, and are made anew for the next.
            eye.animation_data_clear()
            eye.parent = root
        _restore(root)


def _restore(root: Any) -> None:
    """One from a newer release cannot be built here, and plays as it is."""
    if scene := _scene_of(root):
        with suppress(CentrodeError):
            rig.refresh(scene, root)
            rig.hide_camera(scene, root)


def _handle_copies(outcome: Outcome) -> None:
    for root in inventory.local_roots():
        for copy in _new_copies(root):
            is_still = copies.disown(copy, members(root)[tag_of(copy)])
            outcome.has_changed = True
            if is_still:
                said = message(
                    "'{copy}' is a still object of your own, and no part of the mechanism. To copy "
                    "the whole mechanism, duplicate '{root}'",
                    copy=copy.name,
                    root=root.name,
                )
                outcome.warnings.append((root, said))
        if uid(root) not in records and (scene := _scene_of(root)):
            adopt(scene, root)
            outcome.has_changed = True


def _new_copies(root: Any) -> list[Any]:
    """Those that a file came with may have been put to some use, and are left as they are."""
    known = records[uid(root)].attached if uid(root) in records else {}
    return [obj for obj in copies.of_parts(root) if uid(obj) not in known and not is_linked(obj)]


def adopt(scene: Any, root: Any) -> None:
    """Make a root that was copied, appended or made local a whole mechanism of its own."""
    copies.separate(scene, root)
    _restore(root)
    inventory.note(root)


def _follow_scene(root: Any) -> bool:
    record, scene = records.get(uid(root)), _scene_of(root)
    if not record or not scene:
        return False
    if root.name != record.name:
        with _keeping_omissions(root):
            if naming.follow(scene, root, record.name):
                return True
    before = record.scenes.get(uid(scene))
    if before == screening.screening_of(scene):
        return False
    return refit(root, screening.baked_for(root) or before)


def refit(root: Any, baked: screening.Screening | None) -> bool:
    """Bake it again if it suits none of its scenes. Returns whether it did."""
    scene = _scene_of(root)
    if not baked or not scene or rig.lacks(root):
        return False
    if any(screening.suits(each, root, baked) for each in root.users_scene):
        return False
    # A script that sets the size of its render gets the picture that it has prepared.
    if bpy.app.background and not screening.has_other_rate(scene, baked):
        return False
    with _keeping_omissions(root):
        rig.refresh(scene, root)
    return True


@contextmanager
def _keeping_omissions(root: Any) -> Iterator[None]:
    """A rebuild that nobody asked for brings back no part that was deleted, or hidden in
    renders."""
    deleted, parts = rig.missing_parts(root), members(root)
    hidden = [key for key, obj in parts.items() if _is_hidden_by_user(obj)]
    yield
    parts = members(root)
    for key in parts.keys() & hidden:
        parts[key].hide_render = True
    if unwanted := [parts[key] for key in deleted if key in parts and parts[key].type == "MESH"]:
        rig.remove_parts(unwanted, [], [])
        inventory.note_rebuilt(root)


def _is_hidden_by_user(obj: Any) -> bool:
    is_keyed = any(curve.data_path == "hide_render" for curve in compat.keyed(obj))
    return bool(obj.hide_render) and not is_keyed
