"""One material for each ink of a theme: lit for solids, and unlit for overlays."""

from __future__ import annotations

from typing import Any

import bpy

from ...kinematics_core.figures.theme import colour
from .. import compat
from .tags import TAG, tagged


def linear(theme: str, ink: str) -> tuple[float, ...]:
    channels = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour(theme, ink)
    )
    return (*channels, 1.0)


class Materials:
    """Looks materials up for the length of one build."""

    def __init__(self, theme: str) -> None:
        self.theme = theme
        self._known = tagged(bpy.data.materials)

    def get(self, ink: str, lit: bool) -> Any:
        tag = f"material:{self.theme}:{ink}" + (":lit" if lit else "")
        if tag not in self._known:
            name = f"Centrode {self.theme} {ink}" + ("" if lit else " overlay")
            material = self._known[tag] = bpy.data.materials.new(name)
            material[TAG] = tag
            _paint(material, linear(self.theme, ink), lit)
        return self._known[tag]


def _paint(material: Any, rgba: tuple[float, ...], lit: bool) -> None:
    material.diffuse_color, material.roughness, material.specular_intensity = rgba, 0.6, 0.0
    tree = compat.node_tree(material)
    tree.nodes.clear()
    output = tree.nodes.new("ShaderNodeOutputMaterial")
    shader = tree.nodes.new("ShaderNodeBsdfPrincipled" if lit else "ShaderNodeEmission")
    shader.location.x = -300
    shader.inputs[0].default_value = rgba
    if lit:
        shader.inputs["Roughness"].default_value = 0.55
        shader.inputs["Specular IOR Level"].default_value = 0.15
    elif hasattr(material, "cycles"):
        material.cycles.emission_sampling = "NONE"
    tree.links.new(shader.outputs[0], output.inputs[0])
