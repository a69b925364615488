"""The world and the lamps of each look. A machine stands in a studio, under a sky and three lamps.
A flat drawing needs no light, and has only an even one and a sun for the user's own meshes."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import bpy

from .. import compat
from .materials import linear
from .shader_nodes import Nodes
from .tags import TAG, is_linked, members, tag_of, tagged

FLOOR, SUN = "floor", "light"
# The sky's light, by the sine of its height. The bright floor, the dark walls and the bright
# windows of a studio are what makes metal look like metal.
SKY_HEIGHTS = (-1.0, -0.3, 0.0, 0.4, 1.0)
_STUDIO_SKY, _EVEN_SKY = (0.12, 0.72, 0.06, 0.62, 0.36), (0.62,) * 5
# Workbench's light for a machine, and how bright it makes what faces the camera, as inks do. The
# paper is dimmed alike there, so that the rims round lettering do not show on it.
WORKBENCH_LIGHT, _WORKBENCH_DIMMING = "paint.sl", 0.925
# The one that a new viewport has.
BLENDERS_LIGHT = "Default"


class Lamp(NamedTuple):
    """In degrees: round the floor from the key light towards the camera, above the floor, and its
    own width."""

    azimuth: float
    elevation: float
    width: float
    strength: float
    colour: tuple[float, float, float]

    @property
    def towards(self) -> tuple[float, float, float]:
        """In the floor's space, whose x points to the key light."""
        azimuth, elevation = math.radians(self.azimuth), math.radians(self.elevation)
        level = math.cos(elevation)
        return level * math.cos(azimuth), level * math.sin(azimuth), math.sin(elevation)


KEY_LIGHT = Lamp(0, 44, 15, 2.6, (1.0, 0.97, 0.93))
LAMPS = {
    "light:key": KEY_LIGHT,
    "light:fill": Lamp(70, 4, 30, 0.3, (0.92, 0.96, 1.0)),
    "light:rim": Lamp(195, 56, 30, 0.7, (1.0, 1.0, 1.0)),
}


def is_machine(root: Any) -> bool:
    return FLOOR in members(root)


def is_studio(world: Any) -> bool:
    return tag_of(world).endswith(":studio")


def sky_of(world: Any) -> tuple[float, ...]:
    """The light of one of our worlds, from each of `SKY_HEIGHTS`."""
    return _STUDIO_SKY if is_studio(world) else _EVEN_SKY


def paper_of(world: Any) -> tuple[float, float, float]:
    red, green, blue = (c / (_WORKBENCH_DIMMING if is_studio(world) else 1) for c in world.color)
    return red, green, blue


def world(theme: str, for_machine: bool) -> Any:
    """The paper's colour to the camera, and the sky to everything else."""
    tag = f"world:{theme}" + ":studio" * for_machine
    if found := tagged(bpy.data.worlds).get(tag):
        return found
    made: Any = bpy.data.worlds.new(f"Centrode {theme}" + " studio" * for_machine)
    paper = linear(theme, "paper")
    made[TAG], made.color = tag, [c * (_WORKBENCH_DIMMING if for_machine else 1) for c in paper[:3]]
    nodes = Nodes(compat.node_tree(made))
    height = nodes.add("SeparateXYZ", nodes.add("TexCoord").outputs["Generated"]).outputs[2]
    ramp = nodes.add("ValToRGB", nodes.math("MULTIPLY_ADD", height, 0.5, 0.5))
    stops = ramp.color_ramp.elements
    for each in SKY_HEIGHTS[1:-1]:
        stops.new((each + 1) / 2)
    for stop, light in zip(stops, sky_of(made), strict=True):
        stop.color = light, light, light, 1
    sky, ground = nodes.add("Background", ramp), nodes.add("Background", paper)
    nodes.add("OutputWorld", nodes.add("MixShader", nodes.add("LightPath"), sky, ground))
    return made


def add_lamps(scene: Any, root: Any) -> None:
    """Those of the mechanism's look that the scene lacks. Suns reach everywhere, so those of
    another machine will do; and a flat drawing leaves the light to any lamp of the user's."""
    own, lamps = members(root), [obj for obj in scene.objects if obj.type == "LIGHT"]
    if FLOOR not in own:
        if not lamps:
            sun = _add(scene, SUN, root, Lamp(0, 0, 14, 1.45, (1.0, 1.0, 1.0)))
            sun.rotation_euler = -0.5, -0.35, 0
            sun.location = own["camera"].location if "camera" in own else (0, 0, 0)
        return
    for key in sorted(LAMPS.keys() - set(map(tag_of, lamps))):
        lamp, sun = LAMPS[key], _add(scene, key, own[FLOOR], LAMPS[key])
        sun.location = lamp.towards
        sun.rotation_euler = 0, math.radians(90 - lamp.elevation), math.radians(lamp.azimuth)


def _add(scene: Any, key: str, parent: Any, lamp: Lamp) -> Any:
    light: Any = bpy.data.lights.new("Sun", "SUN")
    light.energy, light.color, light.angle = lamp.strength, lamp.colour, math.radians(lamp.width)
    sun = bpy.data.objects.new(key.replace(":", " "), light)
    sun[TAG], sun.parent = key, parent
    home = parent.users_collection[0]
    (scene.collection if is_linked(home) else home).objects.link(sun)
    return sun
