"""The light that a machine stands in: a sky, three lamps, and a floor that shows only shadows."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import bpy
from mathutils import Vector

from ...kinematics_core.figures.viewpoint import looking_from
from .. import compat
from .materials import linear
from .shader_nodes import Nodes
from .tags import TAG, members, tag_of, tagged

FLOOR = "floor"
# The shares of its light that the floor loses where the key light is hidden, and where the sky is.
FLOOR_FROM_LAMP, FLOOR_FROM_SKY = 0.5, 0.85
# Its shadows fade over this share of its radius, and where the sine of the angle at which it is
# seen is below the second number.
FLOOR_FADE, FLOOR_GRAZING = 0.5, 0.08
# The sky's light, by the sine of its height. The bright floor, the dark walls and the bright
# ceiling of a studio are what makes metal look like metal.
SKY_HEIGHTS = (-1.0, -0.35, 0.0, 0.45, 1.0)
SKY_LIGHT = (0.4, 0.55, 0.16, 0.55, 0.65)
# In metres, of which the picture is 4 high.
_OCCLUSION_REACH = 2.0


class _Sun(NamedTuple):
    """In degrees: to the right of the mechanism's front, above it, and its own width."""

    azimuth: float
    elevation: float
    width: float
    strength: float
    colour: tuple[float, float, float]


# The key light, the fill light, and a rim light that is the key light of a view from behind.
_SUNS = {
    "light": _Sun(30, 46, 24, 2.3, (1.0, 0.97, 0.93)),
    "light:fill": _Sun(-40, 6, 50, 0.4, (0.94, 0.97, 1.0)),
    "light:rim": _Sun(-140, 50, 40, 0.7, (1.0, 1.0, 1.0)),
}
LAMPS = tuple(_SUNS)


def world(theme: str) -> Any:
    """The paper's colour to the camera, and the sky to everything else."""
    tag = f"world:{theme}:studio"
    if found := tagged(bpy.data.worlds).get(tag):
        return found
    made = bpy.data.worlds.new(f"Centrode {theme}")
    paper = linear(theme, "paper")
    made[TAG], made.color = tag, paper[:3]
    nodes = Nodes(compat.node_tree(made))
    height = nodes.add("SeparateXYZ", nodes.add("TexCoord").outputs["Generated"]).outputs[2]
    ramp = nodes.add("ValToRGB", nodes.math("MULTIPLY_ADD", height, 0.5, 0.5))
    stops = ramp.color_ramp.elements
    for each in SKY_HEIGHTS[1:-1]:
        stops.new((each + 1) / 2)
    for stop, light in zip(stops, SKY_LIGHT, strict=True):
        stop.color = light, light, light, 1
    sky, ground = nodes.add("Background", ramp), nodes.add("Background", paper)
    nodes.add("OutputWorld", nodes.add("MixShader", nodes.add("LightPath"), sky, ground))
    return made


def light(scene: Any, root: Any) -> list[Any]:
    """Give the mechanism the lamps of its look, and return those that it no longer needs. A flat
    drawing has only the key light, for the user's own meshes, unless they have lamps themselves."""
    own = members(root)
    others = [obj for obj in scene.objects if obj.type == "LIGHT" and obj not in own.values()]
    wanted = LAMPS if FLOOR in own else () if others else LAMPS[:1]
    if any(tag_of(obj) in LAMPS[1:] for obj in others):
        # Those of another machine reach this one too.
        wanted = ()
    for key in wanted:
        if key not in own or own[key].data.get(TAG) != key:
            _set_lamp(root, own, key)
    return [own[key] for key in LAMPS[1:] if key in own and key not in wanted]


def _set_lamp(root: Any, own: Mapping[str, Any], key: str) -> None:
    """An older file has a key light that was made for the flat look."""
    sun, lamp = _SUNS[key], own.get(key)
    if lamp is None:
        lamp = bpy.data.objects.new(key.replace(":", " "), bpy.data.lights.new("Sun", "SUN"))
        lamp[TAG], lamp.parent = key, root
        lamp.location = own["camera"].location if "camera" in own else (0, 0, 0)
        root.users_collection[0].objects.link(lamp)
    towards = looking_from(math.radians(sun.azimuth), math.radians(sun.elevation))[2]
    lamp.rotation_euler = Vector(towards.tolist()).to_track_quat("Z", "Y").to_euler()
    data: Any = lamp.data
    data[TAG], data.energy, data.color = key, sun.strength, sun.colour
    data.angle, data.use_shadow_jitter = math.radians(sun.width), True


def floor_mesh() -> Any:
    """A square round the unit circle."""
    if found := tagged(bpy.data.meshes).get("mesh:floor"):
        return found
    mesh: Any = bpy.data.meshes.new("floor")
    mesh.from_pydata([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], [], [(0, 1, 2, 3)])
    mesh[TAG] = "mesh:floor"
    mesh.materials.append(tagged(bpy.data.materials).get("material:floor") or _floor_material())
    return mesh


def _floor_material() -> Any:
    """Clear, but for a black veil where the machine keeps the light from it. So it has no edge, and
    hides nothing that lies below it."""
    material: Any = bpy.data.materials.new("Centrode floor")
    material[TAG], material.diffuse_color = "material:floor", (0, 0, 0, 0)
    material.surface_render_method, material.use_backface_culling = "BLENDED", True
    nodes = Nodes(compat.node_tree(material))
    geometry, own = nodes.add("NewGeometry").outputs, nodes.add("TexCoord").outputs["Object"]
    radius = nodes.add("VectorMath", own, operation="LENGTH").outputs["Value"]
    sine = nodes.add(
        "VectorMath", geometry["Incoming"], geometry["Normal"], operation="DOT_PRODUCT"
    )
    strength = nodes.math("MULTIPLY_ADD", geometry["Backfacing"], -1, 1)
    for fade in (
        nodes.smooth_step(nodes.math("SUBTRACT", 1, radius), 0, FLOOR_FADE),
        nodes.smooth_step(sine.outputs["Value"], 0, FLOOR_GRAZING),
    ):
        strength = nodes.math("MULTIPLY", strength, fade)
    reaching = nodes.add("AmbientOcclusion", None, _OCCLUSION_REACH, samples=4).outputs["AO"]
    veil = nodes.math("MULTIPLY", nodes.math("SUBTRACT", 1, reaching), strength)
    clear, black = nodes.add("BsdfTransparent"), nodes.add("Emission", (0, 0, 0, 1))
    nodes.add("OutputMaterial", nodes.add("MixShader", veil, clear, black))
    return material
