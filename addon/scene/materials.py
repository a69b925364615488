"""One material for each ink of a theme: lit for a machine, and unlit for a drawing."""

from __future__ import annotations

from functools import cache
from typing import Any

import bpy

from ...kinematics_core.figures.theme import Finish, colour, finish
from .. import compat
from .shader_nodes import Nodes
from .tags import TAG, tagged


def linear(theme: str, ink: str) -> tuple[float, ...]:
    channels = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour(theme, ink)
    )
    return (*channels, 1.0)


@cache
def designed(tag: str) -> tuple[tuple[float, ...], bool] | None:
    """The colour that the material with this tag was made with, and whether it is a drawing's."""
    try:
        _, theme, ink, *_ = tag.split(":")
        return linear(theme, ink)[:3], finish(ink) is None
    except (ValueError, LookupError):
        return None


class Materials:
    """Looks materials up for the length of one build."""

    def __init__(self, theme: str) -> None:
        self.theme = theme
        self._known = tagged(bpy.data.materials)

    def get(self, ink: str, of_solid: bool) -> Any:
        tag = f"material:{self.theme}:{ink}" + (":lit" if of_solid else "")
        if tag not in self._known:
            name = f"Centrode {self.theme} {ink}" + ("" if of_solid else " overlay")
            material = self._known[tag] = bpy.data.materials.new(name)
            material[TAG] = tag
            _paint(material, linear(self.theme, ink), finish(ink))
        return self._known[tag]


def _paint(material: Any, rgba: tuple[float, ...], its_finish: Finish | None) -> None:
    material.diffuse_color = rgba
    nodes = Nodes(compat.node_tree(material))
    if its_finish:
        material.metallic, material.roughness = its_finish
        shader = nodes.add("BsdfPrincipled", rgba, *its_finish)
    else:
        material.roughness, material.specular_intensity = 1.0, 0.0
        shader = nodes.add("Emission", rgba)
        if hasattr(material, "cycles"):
            material.cycles.emission_sampling = "NONE"
    nodes.add("OutputMaterial", shader)
