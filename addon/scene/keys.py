"""Bake values into F-curves, a whole curve at a time."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import bpy
import numpy as np

from ...kinematics_core.maths.arrays import TURN, Array, Values
from .. import compat

Channel = tuple[str, int]
_CONSTANT, _LINEAR = 0, 1
_OURS = ("location", "rotation_euler", "scale", "hide_render")


@dataclass(frozen=True)
class Schedule:
    """The scene frame of each of the figure's frames, those that are held until the next, and the
    scene frame that repeats the first."""

    frames: Array
    held: Array
    loop_end: float | None


def bake(obj: Any, channels: Mapping[Channel, Values], holds: Values, schedule: Schedule) -> None:
    """Key the channels that change. Where `holds`, a key is not blended into the next."""
    moving = {
        channel: values
        for channel, values in channels.items()
        if isinstance(values, np.ndarray) and values.ndim and (values != values[0]).any()
    }
    action = obj.animation_data and obj.animation_data.action
    if not moving and not action:
        return
    if action and action.users > 1:
        obj.animation_data.action = action.copy()
    curves = compat.fcurves(obj)
    existing = {(curve.data_path, curve.array_index): curve for curve in curves}
    for channel, curve in existing.items():
        if channel not in moving and (channel in channels or channel[0] in _OURS):
            curves.remove(curve)
    frames, modes = (
        schedule.frames,
        np.where(holds | schedule.held, _CONSTANT, _LINEAR).astype(np.int32),
    )
    if schedule.loop_end is not None:
        modes = np.concatenate([modes, modes[:1]])
    for (path, index), values in moving.items():
        curve = existing.get((path, index)) or curves.new(path, index=index)
        if values.dtype == bool:
            changes = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
            _fill(
                curve,
                frames[changes],
                values[changes],
                np.zeros(len(changes) + (schedule.loop_end is not None), np.int32),
                schedule,
            )
        else:
            stepped = path.startswith("modifiers")
            _fill(curve, frames, values, modes * (not stepped), schedule, path == "rotation_euler")
    if not len(curves):
        action = obj.animation_data.action
        obj.animation_data_clear()
        bpy.data.actions.remove(action)
    else:
        obj.animation_data.action.update_tag()


def _fill(
    curve: Any,
    frames: Array,
    values: Array,
    modes: Array,
    schedule: Schedule,
    is_angle: bool = False,
) -> None:
    loops = schedule.loop_end is not None
    count = len(frames)
    points = np.empty((count + loops, 2), np.float32)
    points[:count, 0], points[:count, 1] = frames, values
    if loops:
        laps = TURN * round(float(values[-1] - values[0]) / TURN) if is_angle else 0
        points[count] = schedule.loop_end, values[0] + laps
    keys = curve.keyframe_points
    if len(keys) != len(points):
        keys.clear()
        keys.add(len(points))
    keys.foreach_set("co", points.ravel())
    keys.foreach_set("interpolation", modes)
    repeat = next((modifier for modifier in curve.modifiers if modifier.type == "CYCLES"), None)
    if loops and not repeat:
        curve.modifiers.new("CYCLES")
    elif repeat and not loops:
        curve.modifiers.remove(repeat)
    curve.update()
