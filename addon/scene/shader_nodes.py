"""Shader nodes as expressions."""

from __future__ import annotations

from typing import Any

import bpy


class Nodes:
    """Fills a material's or a world's tree anew."""

    def __init__(self, tree: Any) -> None:
        self._tree = tree
        tree.nodes.clear()

    def add(self, kind: str, *inputs: Any, **settings: Any) -> Any:
        node = self._tree.nodes.new(f"ShaderNode{kind}")
        column, row = divmod(len(self._tree.nodes) - 1, 2)
        node.location = 300 * column, -400 * row
        for name, value in settings.items():
            setattr(node, name, value)
        for socket, value in zip(node.inputs, inputs, strict=False):
            self.feed(socket, value)
        return node

    def feed(self, socket: Any, value: Any) -> None:
        """A node stands for its first output."""
        if isinstance(value, bpy.types.Node):
            value = value.outputs[0]
        if isinstance(value, bpy.types.NodeSocket):
            self._tree.links.new(value, socket)
        elif value is not None:
            socket.default_value = value

    def math(self, operation: str, *inputs: Any) -> Any:
        return self.add("Math", *inputs, operation=operation)

    def smooth_step(self, value: Any, start: float, end: float) -> Any:
        return self.add("MapRange", value, start, end, interpolation_type="SMOOTHSTEP")
