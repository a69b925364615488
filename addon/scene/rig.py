"""A mechanism in a scene: its root object, which stores the definition, and all under it."""

from __future__ import annotations

import json
import math
from functools import lru_cache
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix, Vector

from ...kinematics_core.errors import CentrodeError
from ...kinematics_core.figure.compose import Figure, compose
from ...kinematics_core.model.mechanism import Mechanism
from ...kinematics_core.reading.files import Source
from . import objects
from .keys import Schedule
from .tags import TAG, members, tag_of

# What a root stores; docs/blend-file.md describes it.
FORMAT = 1
_FORMAT, _DEFINITION = "centrode_format", "centrode_definition"
_FIRST, _FRAMES, _LENGTH = "centrode_first_frame", "centrode_frames", "centrode_length"
_TIMES, _STARTS, _LOOPS = "centrode_times", "centrode_starts", "centrode_loops"
_MARKERS = "centrode_markers"

# The frame's height in the scene, whatever the mechanism's real size.
_HEIGHT = 4.0


@lru_cache(maxsize=16)
def mechanism_from(definition: str) -> Mechanism:
    return Source(definition).mechanism()


def definition_of(root: Any) -> str:
    if root.get(_FORMAT, FORMAT) > FORMAT:
        raise CentrodeError(
            f"'{root.name}' was made by a newer Centrode; it plays, but cannot be read here"
        )
    return str(root.get(_DEFINITION, ""))


def mechanism_of(root: Any) -> Mechanism:
    return mechanism_from(definition_of(root))


def frame_range(root: Any) -> tuple[int, int]:
    first = int(root.get(_FIRST, 1))
    return first, first + int(root.get(_LENGTH, 1)) - 1


def moment_at(root: Any, frame: float) -> int:
    """Which of the baked moments a scene frame shows."""
    offset = frame - frame_range(root)[0]
    offset = offset % root[_LENGTH] if root[_LOOPS] else offset
    return max(int(np.searchsorted(root[_STARTS], offset + 1e-3)) - 1, 0)


def time_at(root: Any, frame: float) -> float:
    """The time in the cycle that a scene frame shows."""
    return float(root[_TIMES][moment_at(root, frame)])


def figure_for(scene: Any, definition: str, frames: int | None) -> Figure:
    render = scene.render
    aspect = (
        render.resolution_x * render.pixel_aspect_x / (render.resolution_y * render.pixel_aspect_y)
    )
    return compose(mechanism_from(definition), frames, render.fps / render.fps_base, aspect)


def add(scene: Any, definition: str, frames: int | None = None) -> Any:
    """Build a mechanism beside whatever is in the scene, and return its root."""
    # Solved first, so that an impossible mechanism leaves the scene as it was.
    figure = figure_for(scene, definition, frames)
    placement = _placement(scene, figure)
    collection = bpy.data.collections.new(figure.mechanism.name)
    collection[TAG] = "collection"
    scene.collection.children.link(collection)
    root = bpy.data.objects.new(figure.mechanism.name, None)
    root[TAG], root[_FIRST], root[_FRAMES] = "root", scene.frame_start, frames or 0
    root.matrix_basis = placement
    root.empty_display_size = 2 * figure.hundredth
    collection.objects.link(root)
    _build(scene, root, definition, figure)
    return root


def rebuild(scene: Any, root: Any, definition: str) -> Figure:
    figure = figure_for(scene, definition, root.get(_FRAMES) or None)
    _build(scene, root, definition, figure)
    return figure


def _build(scene: Any, root: Any, definition: str, figure: Figure) -> None:
    timeline, first = figure.timeline, frame_range(root)[0]
    root[_FORMAT], root[_DEFINITION] = FORMAT, definition
    root[_TIMES], root[_STARTS] = timeline.times.tolist(), timeline.starts.astype(float).tolist()
    root[_LENGTH], root[_LOOPS] = timeline.length, timeline.loops
    loop_end = first + timeline.length if timeline.loops else None
    objects.Builder(root, figure, Schedule(first + timeline.starts, timeline.held, loop_end)).run()
    _set_markers(scene, root, [(first + offset, name) for offset, name in timeline.marks])


def _set_markers(scene: Any, root: Any, marks: list[tuple[int, str]]) -> None:
    """Markers hold no properties, so ours are known by the frames and names that we gave them."""
    ours = json.loads(root.get(_MARKERS, "[]"))
    for marker in list(scene.timeline_markers):
        if [marker.frame, marker.name] in ours:
            ours.remove([marker.frame, marker.name])
            scene.timeline_markers.remove(marker)
    made = [scene.timeline_markers.new(name, frame=frame) for frame, name in marks]
    for marker in made:
        marker.select = False
    root[_MARKERS] = json.dumps([[marker.frame, marker.name] for marker in made])


def remove(scene: Any, root: Any) -> None:
    _set_markers(scene, root, [])
    collections = [each for each in root.users_collection if tag_of(each)]
    objects.remove([*members(root).values(), root], [])
    for collection in collections:
        if not collection.all_objects:
            bpy.data.collections.remove(collection)


def _placement(scene: Any, figure: Figure) -> Any:
    """Upright, facing the front view, and clear of everything else in the scene."""
    scale = _HEIGHT / figure.frame.height
    for layer in scene.view_layers:
        layer.update()
    reach = [
        (obj.matrix_world @ Vector(corner)).x
        for obj in scene.objects
        if obj.type not in ("CAMERA", "LIGHT", "EMPTY") and obj.scale.length
        for corner in obj.bound_box
    ]
    centre = figure.frame.centre
    aside = max(reach) + figure.frame.width * scale * 0.6 if reach else 0
    upright = Matrix.Translation((aside, 0, 0)) @ Matrix.Rotation(math.pi / 2, 4, "X")
    return upright @ Matrix.Scale(scale, 4) @ Matrix.Translation((-centre.real, -centre.imag, 0))
