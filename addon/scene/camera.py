"""The mechanism's own camera, and the sheet that carries the title, values and charts."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...kinematics_core.figures.depth import SHEET_LIFT, Depths
from ...kinematics_core.figures.figure import Figure
from ...kinematics_core.figures.keyframes import Keying, camera_keying, first
from ...kinematics_core.maths.arrays import Values
from ...kinematics_core.maths.space import lifted
from .facing import LENS_HEIGHT
from .keys import Channel, Schedule, bake, pose
from .tags import root_of

_AIMED, _KEYED = "centrode_aimed", "centrode_keyed"
# In millimetres: the sensor's height, and the lens that a parallel camera has if the user gives
# it perspective.
_SENSOR, _SPARE_LENS = 24.0, 72.0
# In the order of Blender's own numbers for them.
_TYPES = ("PERSP", "ORTHO")
# Blender keeps single precision, so smaller changes are not the user's.
_RELATIVE, _ABSOLUTE = 1e-5, 1e-7


def _state(obj: Any) -> list[float]:
    return [*obj.location, *obj.rotation_euler, obj.data.lens, obj.data.ortho_scale]


def _is_the_users(obj: Any, figure: Figure) -> bool:
    """Whether it was moved or zoomed since it was aimed, and the figure asks for no other kind."""
    if _AIMED not in obj or _KEYED in obj or figure.camera.moves:
        return False
    same_kind = (obj.data.type == "PERSP") == bool(figure.camera.convergence)
    return same_kind and not np.allclose(obj[_AIMED], _state(obj), rtol=_RELATIVE, atol=_ABSOLUTE)


def aim(objects: Mapping[str, Any], figure: Figure, depths: Depths, schedule: Schedule) -> None:
    """Frame the figure, unless the camera is the user's, and put the sheet before it."""
    obj, sheet, root = objects["camera"], objects["sheet"], root_of(objects["camera"])
    # The camera's own space, and its settings, are in the scene's metres.
    metres = root.matrix_basis.to_scale()[0] * (
        root.parent.matrix_world.to_scale()[0] if root.parent else 1
    )
    keying, settings = (
        camera_keying(figure.camera, figure.timeline),
        _settings(figure, depths, metres),
    )
    distance = depths.sheet * metres
    if _is_the_users(obj, figure):
        settings = {name: getattr(obj.data, name) for name in settings}
        settings["type"] = obj.data.type == "ORTHO"
        distance = max(distance, 2 * obj.data.clip_start)
    else:
        rotation = keying.rotation(figure.camera.axes)
        channels = pose(obj, keying.vector(depths.eye), rotation, [1 / metres] * 3)
        own = _set_lens(obj.data, settings, keying)
        if figure.camera.moves or obj.pop(_KEYED, False):
            bake(obj, channels, schedule)
            bake(obj.data, own, schedule)
        if figure.camera.moves:
            obj[_KEYED] = True
        obj[_AIMED] = _state(obj)
    if depths.bounds is None:
        carrier, size = root, figure.length_scale
        corner = figure.camera.unproject(0j, SHEET_LIFT * size)
    else:
        # It rides on the camera, so that it still fills the frame of one that the user moves.
        principal = figure.picture.centre - 100 * (settings["shift_x"] + 1j * settings["shift_y"])
        convergence = np.where(settings["type"], 0, _SENSOR / (100 * settings["lens"]))
        size = np.where(settings["type"], settings["ortho_scale"] / 100, distance * convergence)
        carrier, corner = obj, lifted(-principal * size, -distance)
        lens = keying.vector(lifted(principal, LENS_HEIGHT * convergence))
        bake(objects["lens"], pose(objects["lens"], lens, [0.0], [1.0] * 3), schedule)
    if sheet.parent != carrier:
        sheet.parent = carrier
    bake(sheet, pose(sheet, keying.vector(corner), [0.0], [keying.blended(size)] * 3), schedule)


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
