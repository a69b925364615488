"""Where an object's keys put it in other frames, read without going to those frames."""

from __future__ import annotations

from typing import Any

import numpy as np
from mathutils import Euler, Matrix, Quaternion

from ...kinematics_core.maths.arrays import Array
from .. import compat

_POSE = ("location", "rotation_euler", "rotation_quaternion", "scale")


def _pose_curves(obj: Any) -> list[Any]:
    return [each for each in compat.keyed(obj) if each.data_path in _POSE and not each.mute]


def is_keyed(obj: Any) -> bool:
    """Whether it moves against its parent."""
    return bool(_pose_curves(obj))


def world_matrices(obj: Any, frames: Array) -> Array:
    """As [frame, row, column]. Constraints and drivers are left out."""
    own = _own_matrices(obj, frames)
    if obj.parent is None:
        return own
    return world_matrices(obj.parent, frames) @ np.array(obj.matrix_parent_inverse) @ own


def _own_matrices(obj: Any, frames: Array) -> Array:
    if not (curves := _pose_curves(obj)):
        return np.tile(np.array(obj.matrix_basis, float), (len(frames), 1, 1))
    pose = {path: np.tile(getattr(obj, path)[:], (len(frames), 1)) for path in _POSE}
    for curve in curves:
        pose[curve.data_path][:, curve.array_index] = list(map(curve.evaluate, frames.tolist()))
    places, angles, quaternions, scales = (pose[path].tolist() for path in _POSE)
    mode = obj.rotation_mode
    turns: list[Any]
    if mode == "QUATERNION":
        turns = [Quaternion(each).normalized() for each in quaternions]
    elif mode == "AXIS_ANGLE":
        turns = [obj.matrix_basis.to_quaternion()] * len(frames)
    else:
        turns = [Euler(each, mode) for each in angles]
    return np.array([*map(Matrix.LocRotScale, places, turns, scales)])
