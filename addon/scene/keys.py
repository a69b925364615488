"""Write keys into F-curves, a whole curve at a time."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import bpy
import numpy as np
from mathutils import Quaternion

from ...kinematics_core.figures.keyframes import Keyed, Keys, first
from .. import compat

Channel = tuple[str, int]
_OURS = ("location", "rotation_euler", "rotation_quaternion", "scale", "hide_render")


@dataclass(frozen=True)
class Schedule:
    """The scene's frame that shows the figure's first, and whether the figure repeats."""

    start: int
    loops: bool


def pose(
    obj: Any, location: Sequence[Keyed], rotation: Sequence[Keyed], scale: Sequence[Keyed]
) -> dict[Channel, Keyed]:
    """Put an object as it is in the first frame, and return its channels. The rotation is an angle
    about z, or a quaternion."""
    obj.location, obj.scale = [first(each) for each in location], [first(each) for each in scale]
    is_tumbling = len(rotation) > 1 and isinstance(rotation[0], Keys)
    if obj.rotation_mode != (mode := "QUATERNION" if is_tumbling else "XYZ"):
        obj.rotation_mode = mode
    channels = _numbered("location", location) | _numbered("scale", scale)
    if is_tumbling:
        obj.rotation_quaternion = [first(each) for each in rotation]
        return channels | _numbered("rotation_quaternion", rotation)
    if len(rotation) > 1:
        obj.rotation_euler = Quaternion([first(each) for each in rotation]).to_euler()
        return channels
    obj.rotation_euler = 0, 0, first(rotation[0])
    return channels | {("rotation_euler", 2): rotation[0]}


def _numbered(path: str, parts: Sequence[Keyed]) -> dict[Channel, Keyed]:
    return {(path, index): part for index, part in enumerate(parts)}


def bake(owner: Any, channels: Mapping[Channel, Keyed], schedule: Schedule) -> None:
    """Key the channels that change, and clear those that no longer do."""
    moving = {channel: keys for channel, keys in channels.items() if isinstance(keys, Keys)}
    action = owner.animation_data and owner.animation_data.action
    if not moving and not action:
        return
    if not action and not isinstance(owner, bpy.types.Object):
        # Blender itself then makes the kind of action that suits this kind of data.
        owner.keyframe_insert(next(iter(moving))[0])
    curves = _own_curves(owner)
    existing = {(curve.data_path, curve.array_index): curve for curve in curves}
    for channel, curve in existing.items():
        if channel not in moving and (channel in channels or channel[0] in _OURS):
            curves.remove(curve)
    for (path, index), keys in moving.items():
        _fill(existing.get((path, index)) or curves.new(path, index=index), keys, schedule)
    if not len(curves):
        action = owner.animation_data.action
        owner.animation_data_clear()
        bpy.data.actions.remove(action)
    else:
        owner.animation_data.action.update_tag()


def forget(obj: Any, path: str) -> None:
    """Drop the curves of all that is under a path. The next `bake` drops an empty action."""
    if obj.animation_data and obj.animation_data.action:
        curves = _own_curves(obj)
        for curve in [curve for curve in curves if curve.data_path.startswith(path)]:
            curves.remove(curve)


def _own_curves(owner: Any) -> Any:
    """Of an action that nothing else uses."""
    action = owner.animation_data and owner.animation_data.action
    if action and (action.users > 1 or action.library):
        owner.animation_data.action = action.copy()
    return compat.fcurves(owner)


def _fill(curve: Any, keys: Keys, schedule: Schedule) -> None:
    points = np.empty((len(keys.frames), 2), np.float32)
    points[:, 0], points[:, 1] = keys.frames + schedule.start, keys.values
    written = curve.keyframe_points
    if len(written) != len(points):
        written.clear()
        written.add(len(points))
    written.foreach_set("co", points.ravel())
    # Blender numbers constant interpolation 0, and linear 1.
    written.foreach_set("interpolation", keys.blends.astype(np.int32))
    repeat = next((modifier for modifier in curve.modifiers if modifier.type == "CYCLES"), None)
    if schedule.loops and not repeat:
        curve.modifiers.new("CYCLES")
    elif repeat and not schedule.loops:
        curve.modifiers.remove(repeat)
    curve.update()
