"""The mechanism's own camera, and the sheet that carries the title, values and charts."""

from __future__ import annotations

from typing import Any

import numpy as np
from mathutils import Matrix

from ...kinematics_core.figures.compose import Figure
from ...kinematics_core.maths.arrays import Array
from .tags import root_of

_AIMED = "centrode_aimed"
_SENSOR = 24.0


def _matrix(position: Array, axes: Array, scale: float) -> Any:
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = axes.T * scale, position
    return Matrix(matrix.tolist())


def _state(obj: Any) -> list[float]:
    return [*obj.location, *obj.rotation_euler, obj.data.lens, obj.data.ortho_scale]


def aim(obj: Any, sheet: Any, figure: Figure) -> None:
    """Frame the figure, unless the user has moved or zoomed the camera since it was last aimed."""
    view, root, data = figure.camera, root_of(obj), obj.data
    root_scale = root.matrix_basis.to_scale()[0] * (
        root.parent.matrix_world.to_scale()[0] if root.parent else 1
    )
    pose = _matrix(view.position, view.axes, 1 / root_scale)
    # In perspective the sheet rides on the camera, so that it still faces a camera that is moved.
    carrier = obj if view.focal else root
    if sheet.parent != carrier:
        sheet.parent = carrier
    placement = _matrix(view.sheet_origin, view.axes, view.sheet_scale)
    sheet.matrix_basis = pose.inverted_safe() @ placement if view.focal else placement
    same_kind = (data.type == "PERSP") == bool(view.focal)
    if (
        _AIMED in obj
        and same_kind
        and not np.allclose(obj[_AIMED], _state(obj), rtol=1e-5, atol=1e-7)
    ):
        return
    obj.matrix_basis = pose
    frame, distance = (
        figure.frame,
        float(np.linalg.norm(view.position - view.sheet_origin)) * root_scale,
    )
    data.type = "PERSP" if view.focal else "ORTHO"
    data.sensor_fit, data.sensor_height = "VERTICAL", _SENSOR
    data.ortho_scale = frame.height * root_scale
    data.lens = _SENSOR * (view.focal or 300) / 100
    shift = (complex(100 * frame.width / frame.height, 100) / 2 - view.principal) / 100
    data.shift_x, data.shift_y = shift.real, shift.imag
    data.clip_start, data.clip_end = distance / 10, distance * 10
    data.passepartout_alpha = 0.9
    obj[_AIMED] = _state(obj)
