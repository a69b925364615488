"""A mechanism in a scene: its root object, which stores the definition, and all under it."""

from __future__ import annotations

import json
import math
from dataclasses import replace
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from ...kinematics_core.definitions import AnyMechanism
from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.figures.box import Box
from ...kinematics_core.figures.figure import Figure
from ...kinematics_core.figures.timeline import FPS, Timeline
from ...kinematics_core.maths.arrays import Array
from ...kinematics_core.messages import message
from ...kinematics_core.solved import cycle_of
from ...kinematics_core.view import View
from . import (
    drafts,
    edit_mode,
    inventory,
    linked,
    markers,
    objects,
    placement,
    scene_setup,
    screening,
)
from .camera import is_moved
from .composing import figure_or_draft, standing_from
from .composing import mechanism_from as mechanism_from
from .tags import TAG, is_linked, members, root_of, roots, tag_of

# What a root stores; docs/blender.md describes it.
FORMAT = 1
_FORMAT, _DEFINITION, _LACKS = "centrode_format", "centrode_definition", "centrode_lacks"
_FIRST, _FRAMES, _LENGTH = "centrode_first_frame", "centrode_frames", "centrode_length"
_TIMES, _STARTS, _LOOPS = "centrode_times", "centrode_starts", "centrode_loops"
_PARTS, _BOX, _EMPTY = "centrode_parts", "centrode_box", "centrode_empty_overlays"
_INTERFERENCES, _ANGLES, _SCALES = "centrode_interferences", "centrode_angles", "centrode_scales"

# In frames: more than a subframe's rounding, and less than any two keys lie apart.
_ON_FRAME = 1e-3


def definition_of(root: Any) -> str:
    if root.get(_FORMAT, FORMAT) > FORMAT:
        raise CentrodeError(
            message(
                "'{name}' was made by a newer Centrode; it plays, but cannot be changed here",
                name=root.name,
            )
        )
    return str(root.get(_DEFINITION, ""))


def mechanism_of(root: Any) -> AnyMechanism:
    """Raises what an unfinished mechanism lacks."""
    if lacks(root):
        raise CentrodeError(lacks(root))
    return mechanism_from(definition_of(root))


def draft_of(root: Any) -> AnyMechanism:
    """The mechanism as it is drawn, whether it moves or not."""
    definition = definition_of(root)
    return (
        standing_from(definition, last_moved(root)) if lacks(root) else mechanism_from(definition)
    )


def last_moved(root: Any) -> str:
    """A draft's definition with the last values that moved, if it has had any."""
    return drafts.last_moved(root, definition_of(root)) if lacks(root) else ""


def lacks(root: Any) -> str:
    """Why the mechanism stands still, if it does. It is stored in English."""
    return str(root.get(_LACKS, ""))


def empty_overlays(root: Any) -> list[str]:
    """Those that are switched on and have nothing to draw."""
    return str(root.get(_EMPTY, "")).split()


def interferences(root: Any) -> list[list[str]]:
    """Pairs of links whose solids pass through each other."""
    return list(json.loads(root.get(_INTERFERENCES, "[]")))


def arrow_scales(root: Any) -> dict[str, float]:
    return dict(root.get(_SCALES, {}))


def missing_parts(root: Any) -> list[str]:
    """The tags of those that were built, and have been deleted since."""
    present = members(root)
    return [key for key in json.loads(root.get(_PARTS, "[]")) if key not in present]


def view_of(root: Any) -> View:
    """With the angles that were chosen for it, where its definition gives none."""
    view = draft_of(root).view
    if not view.open_angles or _ANGLES not in root:
        return view
    azimuth, elevation = root[_ANGLES]
    return replace(view, azimuth=azimuth, elevation=elevation)


def box_of(root: Any) -> Box:
    """The picture's frame, in the mechanism's own coordinates."""
    left, bottom, right, top = root[_BOX]
    return Box(complex(left, bottom), complex(right, top))


def reframe(root: Any, box: Box) -> None:
    """Give a flat drawing another frame of the same shape, which takes the old one's place in the
    scene. It needs a rebuild."""
    old = box_of(root)
    scale = old.height / box.height
    shift = old.centre - scale * box.centre
    root.matrix_basis @= Matrix.Translation((shift.real, shift.imag, 0)) @ Matrix.Scale(scale, 4)
    root.empty_display_size /= scale
    root[_BOX] = [box.low.real, box.low.imag, box.high.real, box.high.imag]


def frames_of(root: Any) -> int:
    """The frames that the user chose for one cycle, or 0 for a watchable pace."""
    return int(root.get(_FRAMES, 0))


def frame_range(root: Any) -> tuple[int, int]:
    first = int(root.get(_FIRST, 1))
    return first, first + int(root.get(_LENGTH, 1)) - 1


def timeline_of(root: Any) -> Timeline:
    """As it was baked, but for its pace, which is the scene's to set."""
    first, starts = frame_range(root)[0], np.array(root[_STARTS].to_list())
    marks = tuple((frame - first, name) for frame, name in markers.steps_of(root))
    times = np.array(root[_TIMES].to_list())
    return Timeline(times, starts, int(root[_LENGTH]), FPS, 0.0, bool(root[_LOOPS]), marks)


def moment_at(root: Any, frame: float) -> int:
    """Which of the baked moments a scene frame shows."""
    offset = frame - frame_range(root)[0]
    offset = offset % root[_LENGTH] if root[_LOOPS] else offset
    return max(int(np.searchsorted(root[_STARTS].to_list(), offset + _ON_FRAME)) - 1, 0)


def time_at(root: Any, frame: float) -> float:
    """The time in the cycle that a scene frame shows."""
    return float(root[_TIMES][moment_at(root, frame)])


def baked_times(root: Any) -> Array:
    return np.array(root[_TIMES].to_list())


def frame_showing(root: Any, time: float, near: float) -> float:
    """The scene frame that shows the baked time nearest to this one. An orbit shows it once in each
    of its cycles, and the camera moves least to that which is `near`."""
    errors = np.abs(baked_times(root) - time)
    if root[_LOOPS]:
        errors = np.minimum(errors, np.abs(cycle_of(mechanism_of(root)).duration - errors))
    frames = frame_range(root)[0] + np.array(root[_STARTS].to_list())[errors == errors.min()]
    return float(frames[np.abs(frames - near).argmin()])


def leads(scene: Any, root: Any) -> bool:
    """Whether the scene is set up for this mechanism, so that its length follows the cycle's."""
    return root_of(scene.camera) == root and (scene.frame_start, scene.frame_end) == frame_range(
        root
    )


def add(
    scene: Any, definition: str, frames: int = 0, leading: bool = True, blank: Box | None = None,
    moved: str = "",
) -> Any:  # fmt: skip
    """Build a mechanism beside whatever is in the scene, and return its root. With a `blank`
    frame to draw in, it need not move yet; `moved` has a draft's last values that did."""
    linked.require_local(scene)
    # Solved first, so that an impossible mechanism leaves the scene as it was.
    figure, lacking = figure_or_draft(scene, definition, frames, leading, blank, moved)
    place = placement.beside(scene, figure, {o: box_of(o) for o in scene.objects if _BOX in o})
    collection = bpy.data.collections.new(figure.mechanism.name)
    collection[TAG] = "collection"
    scene.collection.children.link(collection)
    root = bpy.data.objects.new(figure.mechanism.name, None)
    root[TAG], root[_FIRST], root[_FRAMES] = "root", scene.frame_start, frames
    root.matrix_basis = place
    root.empty_display_size = 2 * figure.length_scale
    collection.objects.link(root)
    if not figure.mechanism.sketch:
        drafts.start_freehand(root)
    drafts.remember_moved(root, moved if lacking else "")
    inventory.note(root)
    _build(scene, root, definition, figure, lacking)
    hide_camera(scene, root)
    return root


def hide_camera(scene: Any, root: Any) -> None:
    """Its outline would lie across the picture; hidden, it still can be looked through."""
    camera = members(root)["camera"]
    for layer in scene.view_layers:
        layer.update()
        if camera in layer.objects.values():
            camera.hide_set(True, view_layer=layer)


def rebuild(
    scene: Any,
    root: Any,
    definition: str,
    *,
    frames: int | None = None,
    exact: float = 0.0,
    may_stand: bool = False,
    aims_camera: bool = True,
    as_drawing: bool = False,
    factor: float = 1.0,
) -> None:
    """Raises, and changes nothing, if the mechanism cannot move; unless it `may_stand`. `factor` is
    how many times as large the definition has become, which the scene is not to show."""
    linked.require_local(root, scene)
    frames, leading = frames_of(root) if frames is None else frames, leads(scene, root)
    blank, moved = None, ""
    if may_stand:
        blank = box_of(root).mapped(factor, 0j)
        earlier = last_moved(root) if lacks(root) else definition_of(root)
        moved = drafts.with_earlier_values(earlier, definition)
    # A draft must not take a camera that the user has placed: it could not give that back.
    holds_camera = bool(moved) and is_moved(members(root).get("camera"))
    figure, lacking = figure_or_draft(
        scene, definition, frames, leading, blank, moved, holds_camera or not aims_camera,
        exact=exact, as_drawing=as_drawing,
    )  # fmt: skip
    if lacking and (holds_camera or figure.view.is_spatial):
        aims_camera = False
    if factor != 1:
        drafts.rescale(root, factor)
        root[_BOX] = [factor * each for each in root[_BOX]]
    drafts.remember_moved(root, moved if lacking else "")
    root[_FRAMES] = frames
    _build(scene, root, definition, figure, lacking, aims_camera)
    if leading:
        scene.frame_end = frame_range(root)[1]
    if root_of(scene.camera) == root or roots(scene) == [root]:
        scene_setup.follow_look(scene, root, figure.view.theme)


def rebuild_at(scene: Any, root: Any, definition: str, time: float, **options: Any) -> None:
    """Go to a time between two frames. It is baked as one more key, so the picture is exact too.
    A linked mechanism goes to the nearest key that it has."""
    if options or definition != definition_of(root) or not (is_linked(root) or is_linked(scene)):
        rebuild(scene, root, definition, exact=time, **options)
    frame = frame_showing(root, time, scene.frame_current_final)
    scene.frame_set(math.floor(frame), subframe=frame % 1)


def refresh(scene: Any, root: Any, definition: str = "") -> None:
    """Build it again as it is, or by a definition that moves alike."""
    definition, may_stand = definition or definition_of(root), bool(lacks(root))
    if scene.frame_subframe and not may_stand:
        rebuild_at(scene, root, definition, time_at(root, scene.frame_current_final))
    else:
        rebuild(scene, root, definition, may_stand=may_stand)


@inventory.at_work()
def _build(
    scene: Any, root: Any, definition: str, figure: Figure, lacking: str, aims_camera: bool = True
) -> None:
    edit_mode.leave(list(members(root).values()))
    timeline, (first, last), box = figure.timeline, frame_range(root), placement.frame_of(figure)
    # A scene that looks through its camera, and showed all of it, makes room for a lesson or orbit.
    is_long = timeline.marks or figure.view.orbit
    if is_long and root_of(scene.camera) == root and last <= scene.frame_end:
        scene.frame_end = max(scene.frame_end, first + timeline.length - 1)
    root[_FORMAT], root[_DEFINITION], root[_LACKS] = FORMAT, definition, str(lacking)
    root[_TIMES], root[_STARTS] = timeline.times.tolist(), timeline.starts.astype(float).tolist()
    root[_LENGTH], root[_LOOPS] = timeline.length, timeline.loops
    root[_EMPTY] = " ".join(figure.empty_overlays)
    root[_INTERFERENCES] = json.dumps(figure.interferences)
    root[_SCALES] = dict(figure.arrow_scales)
    if figure.view.is_spatial:
        root[_ANGLES] = [figure.view.azimuth, figure.view.elevation]
    if aims_camera:
        root[_BOX] = [box.low.real, box.low.imag, box.high.real, box.high.imag]
    markers.set_steps(scene, root, [(first + offset, name) for offset, name in timeline.marks])
    screening.store(scene, root)
    root[_PARTS] = json.dumps(objects.Builder(root, figure, first).run(aims_camera))


def clear_markers(scene: Any, root: Any) -> None:
    markers.set_steps(scene, root, [])


def remove(scene: Any, root: Any) -> None:
    linked.require_local(root, scene)
    clear_markers(scene, root)
    inventory.records.pop(root.session_uid, None)
    remove_parts([*members(root).values(), root], [], list(filter(tag_of, root.users_collection)))


@inventory.at_work()
def remove_parts(parts: list[Any], leftovers: list[Any], collections: list[Any]) -> None:
    """With those of the data and the collections that are then unused."""
    edit_mode.leave(parts)
    objects.remove(parts, leftovers)
    for collection in collections:
        if not collection.all_objects and not collection.children:
            bpy.data.collections.remove(collection)
