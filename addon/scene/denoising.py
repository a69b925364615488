"""Keeps lettering out of Cycles' denoiser, which would soften it and shift its colours.

Inks are the only things of ours that emit light, and they have no noise. So the compositor takes
each pixel that has ink in it from the picture as it was before denoising.
"""

from __future__ import annotations

from typing import Any

from .. import compat
from .tags import TAG, tag_of

_OURS, _KINDS = "nodes:denoising", "centrode_nodes"
# Less than one sample in thousands of the darkest ink.
_FAINTEST_INK = 1e-6


def spare_inks(scene: Any) -> None:
    """For a scene that Cycles denoises. A compositor of the user's is left alone."""
    switch_off(scene)
    if compat.has_compositor_nodes(scene):
        return
    layer = next((each for each in scene.view_layers if each.use), scene.view_layers[0])
    layer.use_pass_emit = True
    layer.update_render_passes()
    tree, output = compat.empty_compositor(scene, "Centrode denoising")
    scene.render.use_compositing, scene.render.compositor_device = True, "CPU"

    def node(kind: str, *sources: Any) -> Any:
        made = tree.nodes.new(compat.compositor_node(kind))
        made.location.x = 200 * len(tree.nodes)
        for source, socket in zip(sources, made.inputs, strict=False):
            tree.links.new(source, socket)
        return made

    layers = node("RLayers")
    layers.scene, layers.layer = scene, layer.name
    passes = layers.outputs
    has_ink = node("Math", passes.get("Emit") or passes["Emission"])
    has_ink.operation, has_ink.inputs[1].default_value = "GREATER_THAN", _FAINTEST_INK
    # Under any other engine there is no noisy picture, and so nothing to take from it.
    noisy = node("SeparateColor", passes["Noisy Image"])
    noisy.inputs[0].default_value = 0, 0, 0, 0
    share = node("Math", has_ink.outputs[0], noisy.outputs["Alpha"])
    share.operation = "MULTIPLY"
    mixed = node("MixRGB", share.outputs[0], passes["Image"], passes["Noisy Image"])
    tree.links.new(mixed.outputs[0], output.inputs[0])
    output.location.x = mixed.location.x + 200
    tree[TAG], tree[_KINDS] = _OURS, _kinds(tree)


def switch_off(scene: Any) -> None:
    """Once the user has added to our nodes, they are the user's."""
    tree = compat.compositor(scene)
    if tag_of(tree) == _OURS and tree.get(_KINDS) == _kinds(tree):
        compat.delete_compositor(scene)


def _kinds(tree: Any) -> str:
    return " ".join(sorted(node.bl_idname for node in tree.nodes))
