"""What Blender's own commands and settings can leave amiss, and the buttons that mend it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ....kinematics_core.messages import listing, message, plural, template
from ...scene import (
    copies,
    earlier_pace,
    following,
    inventory,
    linked,
    markers,
    rig,
    screening,
    upkeep,
)
from ...scene.tags import is_linked, root_of, roots
from ..common import MechanismAction, activate, active_root
from .remarks import refuse

# A sentence, and the id of the operator that mends it.
Fault = tuple[str, str]


class CENTRODE_OT_make_local(MechanismAction):
    bl_idname = "centrode.make_local"
    bl_label = template("Make Local")
    bl_description = template(
        "Make the linked mechanism part of this file, so that it can be changed. The file that it "
        "comes from stays as it is"
    )

    def act(self, context: Any) -> None:
        root = active_root(context)
        if is_linked(root) or is_linked(context.scene):
            with inventory.at_work():
                scene, root = linked.make_local(context.scene, root)
                upkeep.adopt(scene, root)
            activate(context, root)
            refuse(context, root, "")


class CENTRODE_OT_fit_scene(MechanismAction):
    bl_idname = "centrode.fit_scene"
    bl_label = template("Fit Timeline")
    bl_description = template(
        "Make the scene long enough for this mechanism, with its lesson's steps as the markers and "
        "no time remapping"
    )

    def act(self, context: Any) -> None:
        scene, root = context.scene, active_root(context)
        linked.require_local(scene)
        scene.render.frame_map_old = scene.render.frame_map_new = 100
        scene.frame_end = max(scene.frame_end, rig.frame_range(root)[1])
        if markers.steps_of(root) and not is_linked(root):
            markers.show(scene, root)


def link_note(context: Any, root: Any) -> Fault:
    block = root if is_linked(root) else context.scene
    return linked.refusal(block) if is_linked(block) else "", CENTRODE_OT_make_local.bl_idname


def faults(context: Any, root: Any) -> Iterator[Fault]:
    scene, make_local = context.scene, CENTRODE_OT_make_local.bl_idname
    rebuild = make_local if is_linked(root) or is_linked(scene) else "centrode.rebuild"
    fit = make_local if is_linked(scene) else CENTRODE_OT_fit_scene.bl_idname
    if linked.is_at_odds(root):
        said = message(
            "This linked mechanism was changed under a library override, so its picture and its "
            "numbers may disagree. Make Local builds it again from its numbers"
        )
        yield said, make_local
    if missing := rig.missing_parts(root):
        yield _deleted(missing), rebuild
    for copy in copies.of_parts(root)[:1]:
        said = message("'{name}' is a copy of a part, and follows no change", name=copy.name)
        yield said, ""
    if not rig.lacks(root):
        yield from ((said, rebuild) for said in _stale(scene, root))
        yield from ((said, fit) for said in _of_timeline(scene, root))
    if _is_seen_askew(context, root):
        said = message(
            "Through another mechanism's camera, this one's arrows and labels are out of place. "
            "Look At shows it through its own"
        )
        yield said, "centrode.choose"


def _is_seen_askew(context: Any, root: Any) -> bool:
    space = context.space_data
    if not space or space.type != "VIEW_3D":
        return False
    camera = space.camera if space.use_local_camera else context.scene.camera
    return root_of(camera) not in (None, root) and following.needs_camera(root)


def _deleted(keys: list[str]) -> str:
    kinds = (key.partition(":") for key in keys)
    names = [name for kind, _, name in kinds if kind in ("link", "point")]
    if len(names) != len(keys):
        return plural(
            "{count} object of this mechanism was deleted, so its picture is incomplete. Rebuild "
            "brings it back",
            "{count} objects of this mechanism were deleted, so its picture is incomplete. Rebuild "
            "brings them back",
            len(keys),
        )
    return message(
        "Deleted from the picture, but not from the mechanism: {names}. Rebuild makes it whole",
        names=listing(names),
    )


def _stale(scene: Any, root: Any) -> Iterator[str]:
    """Where it has not followed: it is linked, in another scene too, or from an earlier release."""
    if not (baked := screening.baked_for(root)):
        fps, box = screening.screening_of(scene).fps, rig.box_of(root)
        rate = earlier_pace.other_rate(root, fps) or fps
        baked = screening.Screening(rate, box.width / box.height)
    if screening.has_other_rate(scene, baked):
        yield message(
            "The pace in the picture holds at {baked:.4g} frames a second, but this scene plays "
            "{fps:.4g}",
            baked=baked.fps,
            fps=screening.screening_of(scene).fps,
        )
    if screening.has_other_shape(scene, root, baked):
        yield message("The picture was laid out for a frame of another shape than this scene's")


def _of_timeline(scene: Any, root: Any) -> Iterator[str]:
    last, steps = rig.frame_range(root)[1], markers.steps_of(root)
    if scene.render.frame_map_old != scene.render.frame_map_new:
        yield message("The scene's time remapping makes the pace in the picture untrue")
    if last > scene.frame_end and (steps or rig.draft_of(root).view.orbit):
        ends = {"last": last, "end": scene.frame_end}
        yield (
            message("The lesson runs to frame {last}, but the scene ends at {end}", **ends)
            if steps
            else message("The orbit runs to frame {last}, but the scene ends at {end}", **ends)
        )
    for other in roots(scene) if steps and not is_linked(root) else ():
        if other != root and markers.shown_by(other) and not is_linked(other):
            yield message("The timeline shows the steps of '{name}'", name=other.name)


CLASSES = (CENTRODE_OT_make_local, CENTRODE_OT_fit_scene)
