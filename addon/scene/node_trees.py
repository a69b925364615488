"""Geometry Nodes as expressions, of nodes whose sockets are the same from Blender 4.2 on."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import bpy

VALUE = "Value"
FLOAT, OBJECT = "NodeSocketFloat", "NodeSocketObject"


class Tree:
    def __init__(self, name: str, inputs: Mapping[str, str]) -> None:
        groups: Any = bpy.data.node_groups
        self.tree = groups.new(name, "GeometryNodeTree")
        for direction in ("OUTPUT", "INPUT"):
            self.tree.interface.new_socket(
                "Geometry", in_out=direction, socket_type="NodeSocketGeometry"
            )
        for label, socket in inputs.items():
            self.tree.interface.new_socket(label, in_out="INPUT", socket_type=socket)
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

    def joined(self, *parts: Any) -> Any:
        return self.node("ShaderNodeCombineXYZ", *parts).outputs[0]

    def length(self, vector: Any) -> Any:
        return self.node("ShaderNodeVectorMath", vector, operation="LENGTH").outputs["Value"]

    def position(self) -> Any:
        return self.node("GeometryNodeInputPosition").outputs[0]

    def inverse(self, matrix: Any) -> Any:
        return self.node("FunctionNodeInvertMatrix", matrix).outputs[0]

    def product(self, left: Any, right: Any) -> Any:
        return self.node("FunctionNodeMatrixMultiply", left, right).outputs[0]

    def transformed(self, place: Any, matrix: Any) -> Any:
        return self.node("FunctionNodeTransformPoint", place, matrix).outputs[0]

    def itself(self) -> Any:
        """The outputs of an Object Info node for the object that is modified."""
        own = self.node("GeometryNodeSelfObject").outputs[0]
        return self.node("GeometryNodeObjectInfo", own).outputs

    def stretch(self) -> Any:
        """The object's x scale over its z scale: its length in sheet units, whatever its
        parents'."""
        x, _, z = self.parts(self.itself()["Scale"])
        return self.math("DIVIDE", x, z)

    def shifted(self, x: Any, y: Any) -> Any:
        node = self.node("GeometryNodeSetPosition", self.inputs[0])
        self.tree.links.new(self.joined(x, y), node.inputs["Offset"])
        return node.outputs[0]

    def without(self, unwanted: Any, geometry: Any = None) -> Any:
        geometry = geometry or self.inputs[0]
        return self.node("GeometryNodeDeleteGeometry", geometry, unwanted, domain="POINT").outputs[
            0
        ]

    def vector(self, operation: str, *inputs: Any) -> Any:
        return self.node("ShaderNodeVectorMath", *inputs, operation=operation).outputs[0]


class Recipe(NamedTuple):
    """What makes a group's geometry, and the types of its inputs by name."""

    geometry: Callable[[Tree], Any]
    inputs: Mapping[str, str] = {}


def outside_clip(tree: Tree, place: Any) -> Any:
    """Whether its x or y is beyond the attribute `low` or `high`."""
    below = tree.vector("SUBTRACT", tree.attribute("low", "FLOAT_VECTOR"), place)
    above = tree.vector("SUBTRACT", place, tree.attribute("high", "FLOAT_VECTOR"))
    x, y, _ = tree.parts(tree.vector("MAXIMUM", below, above))
    return tree.math("GREATER_THAN", tree.math("MAXIMUM", x, y), 0)
