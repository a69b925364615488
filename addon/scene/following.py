"""Keep the sheet in the frame of whichever camera looks at the mechanism, whatever its lens.

The sheet hangs on an empty, the eye. That stands at the scene's camera while this is aimed at the
mechanism, and otherwise at the mechanism's own. No node reads a lens before Blender 4.5, so drivers
do. All are simple expressions, which Blender works out without Python, even with scripts disabled.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import bpy

from ...kinematics_core.figures.depth import SHEET_SHARE
from ...kinematics_core.figures.figure import Figure
from ...kinematics_core.figures.keyframes import camera_keying, first
from . import viewer
from .facing import LENS_HEIGHT
from .keys import Schedule, bake, pose
from .tags import members, root_of, tag_of
from .viewer import NUMBER

_SETTINGS = (
    "type", "lens", "ortho_scale", "sensor_fit", "sensor_width", "sensor_height", "shift_x",
    "shift_y", "clip_start",
)  # fmt: skip
# Of the frame's width: a camera whose axis passes this near to its middle looks at the mechanism.
_NEAR_MIDDLE = 0.4
# Relative: perspective alone makes lengths in one picture differ by more.
_SAME_SCALE = 0.05

# The scene camera's matrix has the entries m00 to m23, by row and column. Its turn about x is found
# after that about z, which keeps it right where the two fall together.
_TURN = "atan2(m10, m00)"
_POSE_EXPRESSIONS = {
    "location": ("m03", "m13", "m23"),
    "rotation_euler": (
        f"atan2(sin({_TURN})*m02 - cos({_TURN})*m12, cos({_TURN})*m11 - sin({_TURN})*m01)",
        "atan2(-m20, sqrt(m00*m00 + m10*m10))",
        _TURN,
    ),
}
# The eye's own numbers. (x, y, z) is the mechanism's middle. Blender numbers the types perspective,
# parallel and panoramic, and the sensor's fits automatic, horizontal and vertical.
_EYE_EXPRESSIONS = {
    "ahead": "((m03 - x)*m02 + (m13 - y)*m12 + (m23 - z)*m22)"
    " / max(sqrt(m02*m02 + m12*m12 + m22*m22), 1e-9)",
    "aside": "sqrt(max(pow(m03 - x, 2) + pow(m13 - y, 2) + pow(m23 - z, 2) - ahead*ahead, 0))",
    "sees": "ahead > 0 and scene_lens > 0 and scene_type < 2 and aside < max(radius,"
    " scene_ortho_scale/2 if scene_type else ahead*scene_sensor_width/scene_lens/2)",
    "follows": "sees and (scene_number == 0 or scene_number == own_number)",
    **{name: f"scene_{name} if follows else own_{name}" for name in _SETTINGS},
    # The side that the sensor fits, in heights of the picture.
    "side": "1 if sensor_fit == 2 or (sensor_fit == 0 and aspect < 1) else aspect",
    # 1 over the focal length in sheet units.
    "convergence": "0 if type else (sensor_height if sensor_fit == 2 else sensor_width)"
    " / (100*side*lens)",
    "distance": f"max(clip_start + min(clip_start, room), {SHEET_SHARE}*ahead*follows)",
    # That of a sheet unit at the sheet's distance.
    "length": "ortho_scale/side/100 if type else distance*convergence",
    "principal_x": "50*aspect - 100*side*shift_x",
    "principal_y": "50 - 100*side*shift_y",
}
_SHEET_EXPRESSIONS = {
    "location": ("-principal_x*length", "-principal_y*length", "-distance"),
    "scale": ("length",) * 3,
}
# The footer's bars would be wrong at another scale than the one that was baked.
_BARS_EXPRESSIONS = {
    "scale": (
        "not follows or abs((length if type else ahead*convergence) / max(radius*baked, 1e-20) - 1)"
        f" < {_SAME_SCALE}",
    )
    * 3
}
_LENS_EXPRESSIONS = {"location": ("principal_x", "principal_y", f"{LENS_HEIGHT}*convergence")}


class _Source(NamedTuple):
    """What a name in an expression stands for: a path in an object, or else in the scene."""

    owner: Any
    path: str


def mount(objects: Mapping[str, Any], figure: Figure, room: float, schedule: Schedule) -> None:
    """`room` is in the scene's metres; see `depth.Depths`."""
    eye, sheet, middle = objects["eye"], objects["sheet"], objects["middle"]
    camera, radius = figure.camera, _NEAR_MIDDLE * figure.frame.width
    keying = camera_keying(camera, figure.timeline)
    centre = camera.unproject(figure.stage.centre if figure.stage else figure.picture.centre)
    # The length of a sheet unit at the middle, in radii.
    baked = keying.blended(camera.length_scale / radius)
    middle["baked"] = first(baked)
    channels = pose(middle, keying.vector(centre), [0.0], [radius] * 3)
    bake(middle, channels | {('["baked"]', 0): baked}, schedule)
    eye["aspect"], eye["room"] = figure.picture.width / 100, float(room)
    eye.update_tag()
    if NUMBER not in objects["camera"]:
        renumber(objects["camera"])
    if sheet.parent != eye or not all(
        map(_is_driven, (eye, sheet, objects["lens"], objects["bars"]))
    ):
        sheet.parent = eye
        _connect(objects)


def renumber(camera: Any) -> None:
    everything: Any = bpy.data.objects
    camera[NUMBER] = 1 + max(each.get(NUMBER, 0) for each in everything)


def needs_camera(root: Any) -> bool:
    """Whether its annotations look right only through a camera, as they do unless all lies flat."""
    return "lens" in members(root)


def is_mounted(scene: Any, root: Any) -> bool:
    """The same, without the search through the whole file that would slow a viewport down."""
    return any(tag_of(obj) == "eye" and root_of(obj) == root for obj in scene.objects)


def other_camera(context: Any, root: Any) -> Any:
    """The scene's camera, if the sheet is following that in place of the mechanism's own."""
    own, camera = members(root), viewer.true_camera(context.scene)
    if "eye" not in own or camera == own.get("camera"):
        return None
    eye = own["eye"].evaluated_get(context.view_layer.depsgraph)
    return camera if eye.get("follows") else None


def _is_driven(obj: Any) -> bool:
    """With all that it reads still there, which the user may have deleted."""
    drivers = obj.animation_data.drivers if obj.animation_data else ()
    variables = [each for curve in drivers for each in curve.driver.variables]
    return bool(variables) and all(v.type == "CONTEXT_PROP" or v.targets[0].id for v in variables)


def _connect(objects: Mapping[str, Any]) -> None:
    eye, probe, sources = objects["eye"], objects["scene-camera"], _sources(objects)
    for key, channels in {
        "scene-camera": _POSE_EXPRESSIONS,
        "sheet": _SHEET_EXPRESSIONS,
        "lens": _LENS_EXPRESSIONS,
        "bars": _BARS_EXPRESSIONS,
    }.items():
        obj = objects[key]
        obj.animation_data_clear()
        for path, expressions in channels.items():
            for index, expression in enumerate(expressions):
                _drive(obj.driver_add(path, index), expression, sources)
    eye.animation_data_clear()
    for name, expression in _EYE_EXPRESSIONS.items():
        eye[name] = 0.0
        _drive(eye.driver_add(f'["{name}"]'), expression, sources)
    eye.constraints.clear()
    # The probe's place under its parent is the camera's in the world.
    copy = eye.constraints.new("COPY_TRANSFORMS")
    copy.target, copy.target_space = probe, "LOCAL"
    _drive(copy.driver_add("influence"), "follows", sources)


def _sources(objects: Mapping[str, Any]) -> dict[str, _Source]:
    eye, middle = objects["eye"], objects["middle"]
    found = {name: _Source(eye, f'["{name}"]') for name in (*_EYE_EXPRESSIONS, "aspect", "room")}
    for whose, owner, start in (("scene", None, "camera"), ("own", objects["camera"], "")):
        found[f"{whose}_number"] = _Source(owner, f'{start}["{NUMBER}"]')
        for name in _SETTINGS:
            found[f"{whose}_{name}"] = _Source(owner, f"{start}.data.{name}".lstrip("."))
    for row, axis in enumerate("xyz"):
        found[axis] = _Source(middle, f"matrix_world[3][{row}]")
        for column in range(4):
            found[f"m{row}{column}"] = _Source(None, f"camera.matrix_world[{column}][{row}]")
    return found | {"radius": _Source(middle, "SCALE_AVG"), "baked": _Source(middle, '["baked"]')}


def _drive(curve: Any, expression: str, sources: Mapping[str, _Source]) -> None:
    # A new driver's curve may bend its value, or round it to one of its keys.
    curve.keyframe_points.clear()
    used = {name: sources[name] for name in re.findall(r"\w+", expression) if name in sources}
    if any(source.owner is None for source in used.values()):
        # Only a driver that reads the scene itself runs again when the scene takes another camera.
        used["scene"] = _Source(None, "frame_start")
    for name, (owner, path) in used.items():
        variable = curve.driver.variables.new()
        variable.name = name
        if owner is None:
            variable.type = "CONTEXT_PROP"
            target = variable.targets[0]
            target.data_path, target.use_fallback_value = path, True
        elif path.isupper():
            variable.type = "TRANSFORMS"
            variable.targets[0].id, variable.targets[0].transform_type = owner, path
        else:
            variable.targets[0].id, variable.targets[0].data_path = owner, path
    curve.driver.expression = expression
