"""Everything that differs between Blender 4.2 and its successors."""

from __future__ import annotations

import atexit
import importlib
import sys
from types import SimpleNamespace
from typing import Any

import bpy


def fcurves(owner: Any) -> Any:
    """The F-curves of an object's action, which is made if need be. 4.4 moved them into slots."""
    data = owner.animation_data or owner.animation_data_create()
    if data.action is None:
        data.action = bpy.data.actions.new(owner.name)
    action = data.action
    if bpy.app.version < (4, 4):
        return action.fcurves
    if data.action_slot is None:
        data.action_slot = action.slots.new("OBJECT", owner.name)
    layer = action.layers[0] if action.layers else action.layers.new("Layer")
    strip = layer.strips[0] if layer.strips else layer.strips.new(type="KEYFRAME")
    return strip.channelbag(data.action_slot, ensure=True).fcurves


def keyed(owner: Any) -> Any:
    """The same, only to be read: nothing is made, so the owner may be linked."""
    data = owner.animation_data
    if not (data and data.action):
        return ()
    if bpy.app.version < (4, 4):
        return data.action.fcurves
    strips = (strip for layer in data.action.layers for strip in layer.strips if data.action_slot)
    bag = next((strip.channelbag(data.action_slot) for strip in strips), None)
    return bag.fcurves if bag else ()


def set_modifier_input(modifier: Any, identifier: str, value: Any) -> str:
    """Set a Geometry Nodes input, and return the path by which to key it."""
    if hasattr(modifier, "properties"):
        socket = getattr(modifier.properties.inputs, identifier)
        socket.value = value
        return str(socket.path_from_id("value"))
    modifier[identifier] = value
    return f'{modifier.path_from_id()}["{identifier}"]'


def node_tree(owner: Any) -> Any:
    """The nodes of a material or world; before 5.0 they had to be switched on."""
    if bpy.app.version < (5, 0):
        owner.use_nodes = True
    return owner.node_tree


def used_nodes(owner: Any) -> Any:
    """The same, or None if they are off."""
    return owner.node_tree if bpy.app.version >= (5, 0) or owner.use_nodes else None


def compositor(scene: Any) -> Any:
    """Its nodes, or None. Since 5.0 they are a node group."""
    return used_nodes(scene) if bpy.app.version < (5, 0) else scene.compositing_node_group


def has_compositor_nodes(scene: Any) -> bool:
    """Whether they are switched on or not."""
    tree = scene.node_tree if bpy.app.version < (5, 0) else scene.compositing_node_group
    return bool(tree and len(tree.nodes))


def drop_compositor(scene: Any) -> None:
    if bpy.app.version < (5, 0):
        node_tree(scene).nodes.clear()
        scene.use_nodes = False
    else:
        scene.compositing_node_group = None


def delete_compositor(scene: Any) -> None:
    """With its nodes, unless another scene shares them."""
    tree = compositor(scene)
    drop_compositor(scene)
    if bpy.app.version >= (5, 0) and not tree.users:
        bpy.data.node_groups.remove(tree)


def empty_compositor(scene: Any, name: str) -> tuple[Any, Any]:
    """Its nodes, and the only one of them, which is the output."""
    is_group = bpy.app.version >= (5, 0)
    if is_group and scene.compositing_node_group is None:
        groups: Any = bpy.data.node_groups
        tree = scene.compositing_node_group = groups.new(name, "CompositorNodeTree")
        tree.interface.new_socket("Image", in_out="OUTPUT", socket_type="NodeSocketColor")
    tree = scene.compositing_node_group if is_group else node_tree(scene)
    tree.nodes.clear()
    return tree, tree.nodes.new("NodeGroupOutput" if is_group else "CompositorNodeComposite")


def compositor_node(kind: str) -> str:
    is_shared = bpy.app.version >= (5, 0) and kind in ("Math", "MixRGB")
    return ("ShaderNode" if is_shared else "CompositorNode") + kind


def can_denoise() -> bool:
    """Debian's Blender, for one, is built without the denoiser."""
    return bool(importlib.import_module("_cycles").with_openimagedenoise)


def let_write_depth(shader_info: Any) -> None:
    if hasattr(shader_info, "depth_write"):
        shader_info.depth_write("ANY")


def eevee() -> str:
    return "BLENDER_EEVEE_NEXT" if bpy.app.version < (5, 0) else "BLENDER_EEVEE"


def set_file_format(settings: Any, file_format: str) -> None:
    if hasattr(settings, "media_type"):
        settings.media_type = "VIDEO" if file_format == "FFMPEG" else "IMAGE"
    settings.file_format = file_format


def strips(editor: Any) -> Any:
    return editor.strips if hasattr(editor, "strips") else editor.sequences


def ensure_clean_exit() -> None:
    """Before 5.0, the `bpy` module crashes Python's exit if registered code still refers to it."""
    if bpy.app.version < (5, 0) and not bpy.app.binary_path:
        atexit.unregister(_let_go_of_bpy)
        atexit.register(_let_go_of_bpy)


def _let_go_of_bpy() -> None:
    # Blender may yet call `unregister`, so our modules keep a stand-in with the same contents.
    module, stand_in = bpy, SimpleNamespace(**vars(bpy))
    for name, each in list(sys.modules.items()):
        if name.startswith(f"{__package__}.") and getattr(each, "bpy", None) is module:
            vars(each)["bpy"] = stand_in


def set_normals(mesh: Any, normals: Any) -> None:
    """One for each vertex. From 4.5 they are a plain attribute, which is far quicker to set."""
    if bpy.app.version >= (4, 5):
        attribute = mesh.attributes.new("custom_normal", "FLOAT_VECTOR", "POINT")
        attribute.data.foreach_set("vector", normals.astype("float32").ravel())
    else:
        mesh.normals_split_custom_set_from_vertices(normals.tolist())
