"""The mechanism's own camera, and the sheet of its flat view."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...kinematics_core.figures.depth import SHEET_LIFT, Depths
from ...kinematics_core.figures.figure import Figure
from ...kinematics_core.figures.keyframes import Keying, camera_keying, first
from ...kinematics_core.maths.arrays import Values
from ...kinematics_core.view import View
from .keys import Channel, Schedule, bake, pose
from .tags import root_of

_AIMED, _ASKED, _KEYED = "centrode_aimed", "centrode_asked", "centrode_keyed"
# In millimetres: the sensor's height, and the lens that a parallel camera has if the user gives
# it perspective.
_SENSOR, _SPARE_LENS = 24.0, 72.0
# In the order of Blender's own numbers for them.
_TYPES = ("PERSP", "ORTHO")
# Blender keeps single precision, so smaller changes are not the user's.
_RELATIVE, _ABSOLUTE = 1e-5, 1e-7


def _state(obj: Any) -> list[float]:
    return [*obj.location, *obj.rotation_euler, obj.data.lens, obj.data.ortho_scale]


def _asked(view: View) -> list[float]:
    if view.is_spatial:
        return [view.zoom, view.azimuth, view.elevation, float(view.camera == "3d")]
    return [view.zoom, view.azimuth, view.elevation] if view.camera == "3d" else [view.zoom]


def _has_keys(owner: Any) -> bool:
    return bool(owner.animation_data and owner.animation_data.action)


def _is_the_users(obj: Any, figure: Figure) -> bool:
    """Whether it was moved, zoomed or keyed since it was aimed, and the view asks for no other."""
    if _AIMED not in obj or _KEYED in obj or figure.camera.moves:
        return False
    if _ASKED in obj:
        if list(obj[_ASKED]) != _asked(figure.view):
            return False
    elif (obj.data.type == "PERSP") != bool(figure.camera.convergence):
        return False
    return is_moved(obj)


def is_moved(obj: Any) -> bool:
    """Whether there is a camera, and the user has moved, zoomed or keyed it since it was aimed."""
    if obj is None or _AIMED not in obj or _KEYED in obj:
        return False
    is_aimed = np.allclose(obj[_AIMED], _state(obj), rtol=_RELATIVE, atol=_ABSOLUTE)
    return not is_aimed or _has_keys(obj) or _has_keys(obj.data)


def metres_of(root: Any) -> float:
    """The length in the scene of the mechanism's unit."""
    outer = root.parent.matrix_world.to_scale()[0] if root.parent else 1
    return float(root.matrix_basis.to_scale()[0] * outer)


def aim(obj: Any, figure: Figure, depths: Depths, schedule: Schedule) -> None:
    """Frame the figure, unless the camera is the user's."""
    if _is_the_users(obj, figure):
        return
    if not obj.pop(_KEYED, False):
        for owner in filter(_has_keys, (obj, obj.data)):
            # The user's keys give way, but stay in the file.
            owner.animation_data.action.use_fake_user = True
            owner.animation_data.action = None
    # The camera's own space, and its settings, are in the scene's metres.
    metres, keying = metres_of(root_of(obj)), camera_keying(figure.camera, figure.timeline)
    rotation = keying.rotation(figure.camera.axes)
    bake(obj, pose(obj, keying.vector(depths.eye), rotation, [1 / metres] * 3), schedule)
    bake(obj.data, _set_lens(obj.data, _settings(figure, depths, metres), keying), schedule)
    if figure.camera.moves:
        obj[_KEYED] = True
    obj[_AIMED], obj[_ASKED] = _state(obj), _asked(figure.view)


def lay_sheet(sheet: Any, figure: Figure) -> None:
    """Over a figure that lies flat."""
    sheet.animation_data_clear()
    sheet.parent, size = root_of(sheet), figure.length_scale
    pose(sheet, figure.camera.unproject(0j, SHEET_LIFT * size).tolist(), [0.0], [size] * 3)


def _settings(figure: Figure, depths: Depths, metres: float) -> dict[str, Values]:
    """By the names of a Blender camera's properties. A parallel one stands before the middle of the
    picture, and so needs no shift."""
    camera = figure.camera
    is_parallel = np.equal(camera.convergence, 0)
    focal = 1 / (camera.length_scale * (camera.convergence + is_parallel))
    shift = ~is_parallel * (figure.picture.centre - camera.principal) / 100
    return {
        "type": is_parallel,
        "lens": np.where(is_parallel, _SPARE_LENS, _SENSOR * focal / 100),
        "ortho_scale": 100 * camera.length_scale * metres,
        "shift_x": shift.real,
        "shift_y": shift.imag,
        "clip_start": depths.near * metres,
        "clip_end": depths.far * metres,
    }


def _set_lens(data: Any, settings: Mapping[str, Values], keying: Keying) -> dict[Channel, Any]:
    data.sensor_fit, data.sensor_height, data.passepartout_alpha = "VERTICAL", _SENSOR, 0.9
    channels: dict[Channel, Any] = {}
    for name, values in settings.items():
        keyed = channels[name, 0] = (keying.stepped if name == "type" else keying.blended)(values)
        setattr(data, name, _TYPES[int(first(keyed))] if name == "type" else first(keyed))
    return channels
