"""The floor under a machine, which shows only its shadows, and carries the lamps round with it."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import bpy
import numpy as np

from ...kinematics_core.figures.depth import bounding_sphere
from ...kinematics_core.figures.figure import Figure
from ...kinematics_core.figures.keyframes import camera_keying
from ...kinematics_core.figures.primitives import Solid
from ...kinematics_core.figures.viewpoint import looking_from, upright
from .. import compat
from .keys import Schedule, bake, pose
from .lighting import KEY_LIGHT
from .shader_nodes import Nodes
from .tags import TAG, tagged

# Its shadows fade over this share of its radius, and where the sine of the angle at which it is
# seen is below the second number.
FADE, GRAZING = 0.5, 0.08
# In radii of a ball that holds the machine.
_RADIUS = 2.0
# How far the key light stands beside the camera.
_KEY_ASIDE = math.radians(56)
# In metres, of which the picture is 4 high: from how far away the machine shades the floor.
_SHADING_REACH = 3.0


def lay(floor: Any, figure: Figure, height: float, schedule: Schedule) -> None:
    """Its x points to the key light, and its y to the camera's side of that. The key light stands
    on the side that is nearer to the machine's face, and goes round with an orbit, so that every
    view is lit alike."""
    solids = tuple(each for each in figure.world if isinstance(each, Solid))
    (centre, radius), axes = bounding_sphere(replace(figure, world=solids)), upright(figure.view)
    x, _, z = axes @ centre
    azimuth: Any = math.radians(figure.view.azimuth)
    side = 1 if math.sin(2 * azimuth) >= 0 else -1
    if figure.view.orbit:
        right = figure.camera.axes[..., 0, :] @ axes.T
        azimuth = np.arctan2(-right[..., 2], right[..., 0])
    across, up, key = np.moveaxis(looking_from(azimuth - side * _KEY_ASIDE, 0.0, axes), -2, 0)
    rotation = camera_keying(figure.camera, figure.timeline).rotation(
        np.stack([key, across, up], -2)
    )
    scale = [_RADIUS * radius * each for each in (1, side, 1)]
    bake(floor, pose(floor, (np.array([x, height, z]) @ axes).tolist(), rotation, scale), schedule)


def mesh() -> Any:
    """A square round the unit circle."""
    if found := tagged(bpy.data.meshes).get("mesh:floor"):
        return found
    made: Any = bpy.data.meshes.new("floor")
    made.from_pydata([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], [], [(0, 1, 2, 3)])
    made[TAG] = "mesh:floor"
    made.materials.append(tagged(bpy.data.materials).get("material:floor") or _material())
    return made


def _material() -> Any:
    """Clear, but for a black veil where the machine keeps the light from it. So it has no edge, and
    hides nothing that lies below it."""
    material: Any = bpy.data.materials.new("Centrode floor")
    material[TAG], material.diffuse_color = "material:floor", (0, 0, 0, 0)
    material.surface_render_method = "BLENDED"
    nodes = Nodes(compat.node_tree(material))
    sight = nodes.add("NewGeometry").outputs["Incoming"]
    sine = nodes.add("VectorMath", sight, _in_world(nodes, (0, 0, 1)), operation="DOT_PRODUCT")
    radius = nodes.add("VectorMath", nodes.add("TexCoord").outputs["Object"], operation="LENGTH")
    strength = nodes.math(
        "MULTIPLY",
        nodes.smooth_step(nodes.math("SUBTRACT", 1, radius.outputs["Value"]), 0, FADE),
        nodes.smooth_step(sine.outputs["Value"], 0, GRAZING),
    )
    clear, black = nodes.add("BsdfTransparent"), nodes.add("Emission", (0, 0, 0, 1))
    for engine, shade in (("CYCLES", _traced_shade), ("EEVEE", _measured_shade)):
        veil = nodes.math("MULTIPLY", shade(nodes), strength)
        nodes.add("OutputMaterial", nodes.add("MixShader", veil, clear, black), target=engine)
    return material


def _in_world(nodes: Nodes, own: tuple[float, float, float]) -> Any:
    turned = nodes.add("VectorTransform", own, convert_from="OBJECT", convert_to="WORLD")
    return nodes.add("VectorMath", turned, operation="NORMALIZE")


def _traced_shade(nodes: Nodes) -> Any:
    """Occlusion towards the key light, so that the shadow falls away from that."""
    towards = _in_world(nodes, KEY_LIGHT.towards)
    reaching = nodes.add("AmbientOcclusion", None, _SHADING_REACH, towards, samples=3)
    return nodes.add("MapRange", reaching.outputs["AO"], 1, 0.45, 0, 0.85)


def _measured_shade(nodes: Nodes) -> Any:
    """EEVEE can tell how bright a white face would be. One that is turned to the key light is
    brighter than 0.9 unless it is in shadow. One that is turned down tells whether there is a sky
    as bright as the studio's, without which the whole floor would count as shadow."""

    def brightness(normal: tuple[float, float, float]) -> Any:
        face = nodes.add("BsdfDiffuse", (1, 1, 1, 1), 0, _in_world(nodes, normal))
        return nodes.add("ShaderToRGB", face)

    shadow = nodes.add("MapRange", brightness((1, 0, 0)), 0.9, 0.45, 0, 0.5)
    return nodes.math("MULTIPLY", shadow, nodes.smooth_step(brightness((0, 0, -1)), 0.2, 0.3))
