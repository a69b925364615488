"""The Geometry Nodes that keep line weights constant and spell live numbers.

They use only nodes whose sockets are the same in every Blender from 4.2 on.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import bpy

from .tags import TAG, tagged

VALUE = "Value"


class _Tree:
    """Writes a node tree as expressions."""

    def __init__(self, name: str, socket: str) -> None:
        groups: Any = bpy.data.node_groups
        self.tree = groups.new(name, "GeometryNodeTree")
        for direction in ("OUTPUT", "INPUT"):
            self.tree.interface.new_socket(
                "Geometry", in_out=direction, socket_type="NodeSocketGeometry"
            )
        if socket:
            self.tree.interface.new_socket(VALUE, in_out="INPUT", socket_type=socket)
        self.inputs = self.node("NodeGroupInput").outputs

    def node(self, kind: str, *inputs: Any, **settings: Any) -> Any:
        node = self.tree.nodes.new(kind)
        column, row = divmod(len(self.tree.nodes), 4)
        node.location = 200 * column, -180 * row
        for name, value in settings.items():
            setattr(node, name, value)
        for socket, value in zip(node.inputs, inputs, strict=False):
            if isinstance(value, bpy.types.NodeSocket):
                self.tree.links.new(value, socket)
            elif value is not None:
                socket.default_value = value
        return node

    def math(self, operation: str, *inputs: Any) -> Any:
        return self.node("ShaderNodeMath", *inputs, operation=operation).outputs[0]

    def attribute(self, name: str, kind: str = "FLOAT") -> Any:
        return self.node("GeometryNodeInputNamedAttribute", name, data_type=kind).outputs[0]

    def parts(self, vector: Any) -> Any:
        return self.node("ShaderNodeSeparateXYZ", vector).outputs

    def stretch(self) -> Any:
        """The object's x scale over its z scale: its length in hundredths, whatever its
        parents'."""
        itself = self.node("GeometryNodeSelfObject").outputs[0]
        x, _, z = self.parts(self.node("GeometryNodeObjectInfo", itself).outputs["Scale"])
        return self.math("DIVIDE", x, z)

    def shifted(self, x: Any, y: Any) -> Any:
        node = self.node("GeometryNodeSetPosition", self.inputs[0])
        self.tree.links.new(
            self.node("ShaderNodeCombineXYZ", x, y).outputs[0], node.inputs["Offset"]
        )
        return node.outputs[0]

    def without(self, unwanted: Any, geometry: Any = None) -> Any:
        geometry = geometry or self.inputs[0]
        return self.node("GeometryNodeDeleteGeometry", geometry, unwanted, domain="POINT").outputs[
            0
        ]

    def vector(self, operation: str, *inputs: Any) -> Any:
        return self.node("ShaderNodeVectorMath", *inputs, operation=operation).outputs[0]


def _clipped(tree: _Tree, geometry: Any = None) -> Any:
    """Keep what lies between `low` and `high` in the space of the object that is the input."""
    space = tree.node("GeometryNodeObjectInfo", tree.inputs[VALUE], transform_space="RELATIVE")
    inverse = tree.node("FunctionNodeInvertMatrix", space.outputs["Transform"]).outputs[0]
    position = tree.node("GeometryNodeInputPosition").outputs[0]
    place = tree.node("FunctionNodeTransformPoint", position, inverse).outputs[0]
    below = tree.vector("SUBTRACT", tree.attribute("low", "FLOAT_VECTOR"), place)
    above = tree.vector("SUBTRACT", place, tree.attribute("high", "FLOAT_VECTOR"))
    x, y, _ = tree.parts(tree.vector("MAXIMUM", below, above))
    return tree.without(tree.math("GREATER_THAN", tree.math("MAXIMUM", x, y), 0), geometry)


def _arrow(tree: _Tree) -> Any:
    length, (x, y, _) = tree.stretch(), tree.parts(tree.attribute("rigid", "FLOAT_VECTOR"))
    shrink = tree.math("MINIMUM", tree.math("DIVIDE", length, tree.attribute("least")), 1)
    return tree.shifted(
        tree.math("DIVIDE", tree.math("MULTIPLY", x, shrink), length),
        tree.math("MULTIPLY", y, shrink),
    )


def _dashes(tree: _Tree) -> Any:
    x, y, _ = tree.parts(tree.attribute("rigid", "FLOAT_VECTOR"))
    return tree.shifted(tree.math("MINIMUM", tree.math("DIVIDE", x, tree.stretch()), 1), y)


def _circle(tree: _Tree) -> Any:
    radius, (x, y, _) = tree.stretch(), tree.parts(tree.attribute("rigid", "FLOAT_VECTOR"))
    rim = tree.shifted(tree.math("DIVIDE", x, radius), tree.math("DIVIDE", y, radius))
    return _clipped(tree, rim)


def _trace(tree: _Tree) -> Any:
    return tree.without(tree.math("GREATER_THAN", tree.attribute("share"), tree.inputs[VALUE]))


def _number(tree: _Tree) -> Any:
    math, attribute, value = tree.math, tree.attribute, tree.inputs[VALUE]
    # Half a unit is added so that rounding in the divisions cannot change a digit.
    count = math(
        "ADD", math("ROUND", math("MULTIPLY", math("ABSOLUTE", value), attribute("units"))), 0.5
    )
    digit = math("MODULO", math("FLOOR", math("DIVIDE", count, attribute("weight"))), 10)
    minus = math(
        "MULTIPLY", math("LESS_THAN", attribute("digit"), -0.5), math("LESS_THAN", value, 0)
    )
    right = math("ADD", math("COMPARE", digit, attribute("digit"), 0.1), minus)
    within = math(
        "MULTIPLY",
        math("GREATER_THAN", count, attribute("least")),
        math("LESS_THAN", count, attribute("most")),
    )
    return tree.without(math("LESS_THAN", math("MULTIPLY", right, within), 0.5))


# Each recipe, and the type of its one input if it has one.
_RECIPES: dict[str, tuple[Callable[[_Tree], Any], str]] = {
    "arrow": (_arrow, ""),
    "dashes": (_dashes, ""),
    "circle": (_circle, "NodeSocketObject"),
    "clip": (_clipped, "NodeSocketObject"),
    "trace": (_trace, "NodeSocketFloat"),
    "number": (_number, "NodeSocketFloat"),
}


def node_group(kind: str) -> Any:
    tag = f"nodes:{kind}"
    if group := tagged(bpy.data.node_groups).get(tag):
        return group
    recipe, socket = _RECIPES[kind]
    tree = _Tree(f"Centrode {kind}", socket)
    tree.node("NodeGroupOutput", recipe(tree))
    tree.tree[TAG] = tag
    return tree.tree


def value_socket(group: Any) -> str:
    return next((item.identifier for item in group.interface.items_tree if item.name == VALUE), "")
