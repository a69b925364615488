"""What a material or a world looks like, as far as one colour and one finish can tell."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ... import compat
from ...scene.materials import designed
from ...scene.tags import tag_of

Rgb = tuple[float, float, float]

# What Blender gives a new material, in its nodes and in the viewport alike.
_NEW_GREY = (0.8, 0.8, 0.8)
_GLOWING = ("EMISSION", "BACKGROUND")
_LIT = ("BSDF_PRINCIPLED", "BSDF_DIFFUSE", "BSDF_GLOSSY", "BSDF_METALLIC")
# The inputs of a principled shader that bend or scatter light, which is not drawn.
_BEYOND = ("Transmission Weight", "Subsurface Weight")


class Surface(NamedTuple):
    """The colour is linear. A surface that is not `lit` shows just that colour."""

    colour: Rgb = _NEW_GREY
    lit: bool = True
    metallic: float = 0.0
    roughness: float = 0.5
    opacity: float = 1.0
    # False where the nodes say more than these numbers can.
    is_true: bool = True


def surface_of(material: Any) -> Surface:
    if material is None:
        return Surface()
    *colour, opacity = material.diffuse_color
    plain = Surface(_rgb(colour), True, material.metallic, material.roughness, opacity)
    output = _output(material)
    if output is None:
        return plain
    shader = _source(output.inputs[0])
    if shader is None or shader.type not in _GLOWING + _LIT:
        return plain._replace(is_true=False)
    surface = _of_shader(shader, plain)
    if any(socket.is_linked for socket in output.inputs[1:]):
        surface = surface._replace(is_true=False)
    # The user may have coloured it in the viewport's settings, and left its nodes as they came.
    untouched, is_ink = designed(tag_of(material.original)) or (_NEW_GREY, False)
    if _is_same(surface.colour, untouched):
        surface = surface._replace(colour=plain.colour, opacity=min(surface.opacity, opacity))
    # Older files have lit materials for the flat look.
    return surface._replace(lit=False) if is_ink else surface


def backdrop_of(world: Any) -> Surface:
    """Of a world that is not ours."""
    if world is None:
        return Surface((0.0, 0.0, 0.0), False)
    plain, output = Surface(_rgb(world.color), False), _output(world)
    if output is None:
        return plain
    shader = _source(output.inputs[0])
    if shader is None or shader.type not in _GLOWING:
        return plain._replace(is_true=False)
    return _of_shader(shader, plain)


def _output(owner: Any) -> Any:
    tree = compat.used_nodes(owner)
    return tree and (tree.get_output_node("EEVEE") or tree.get_output_node("ALL"))


def _source(socket: Any) -> Any:
    node = socket.links[0].from_node if socket.is_linked else None
    return _source(node.inputs[0]) if node and node.type == "REROUTE" else node


def _of_shader(shader: Any, plain: Surface) -> Surface:
    """An input that another node feeds takes its value from the viewport's settings."""
    inputs = shader.inputs

    def value(name: str | int, otherwise: Any) -> Any:
        socket = inputs[name] if isinstance(name, int) else inputs.get(name)
        return otherwise if socket is None or socket.is_linked else socket.default_value

    colour = _rgb(value(0, plain.colour))
    is_true = not any(socket.is_linked for socket in inputs)
    if shader.type in _GLOWING:
        strength = value("Strength", 1.0)
        return Surface(_rgb([strength * each for each in colour]), False, is_true=is_true)
    metallic = value("Metallic", float(shader.type in ("BSDF_GLOSSY", "BSDF_METALLIC")))
    roughness = 1.0 if shader.type == "BSDF_DIFFUSE" else value("Roughness", plain.roughness)
    is_true &= not any(value(name, 0.0) for name in _BEYOND)
    opacity = value("Alpha", plain.opacity if "Alpha" in inputs else 1.0)
    opacity *= 1 - 0.7 * value(_BEYOND[0], 0.0)
    strength = value("Emission Strength", 0.0)
    glow = [strength * each for each in _rgb(value("Emission Color", (0.0, 0.0, 0.0)))]
    total = _rgb([own + more for own, more in zip(colour, glow, strict=True)])
    return Surface(total, max(glow) <= max(colour), metallic, roughness, opacity, is_true)


def _rgb(values: Any) -> Rgb:
    return values[0], values[1], values[2]


def _is_same(a: Rgb, b: tuple[float, ...]) -> bool:
    """To single precision."""
    return all(abs(x - y) < 1e-5 for x, y in zip(a, b, strict=True))


def to_srgb(linear: Any) -> Any:
    linear = np.clip(linear, 0, 1)
    return np.where(linear <= 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)


def to_linear(srgb: Any) -> Any:
    return np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)
