"""An evaluated mesh as triangles on the graphics card."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from gpu.types import GPUBatch, GPUIndexBuf, GPUVertBuf, GPUVertFormat

from ....kinematics_core.maths import space
from ....kinematics_core.maths.arrays import Array

# A normal's three components take ten bits each of one number.
_PLACE_VALUES: Array = np.array([1 << 20, 1 << 10, 1])
_FEW_VERTICES = 5000


def vertex_buffer(**attributes: Array) -> Any:
    layout = GPUVertFormat()
    for name, values in attributes.items():
        layout.attr_add(id=name, comp_type="F32", len=values.shape[1], fetch_mode="FLOAT")
    buffer: Any = GPUVertBuf(layout, len(next(iter(attributes.values()))))
    for name, values in attributes.items():
        buffer.attr_fill(name, np.ascontiguousarray(values, np.float32))
    return buffer


def _read(items: Any, name: str, width: int, kind: type) -> Array:
    values: Array = np.empty((len(items), width), kind)
    items.foreach_get(name, values.ravel())
    return values


class Triangles:
    """A copy of what is drawn of a mesh, with normals only if it is `lit`."""

    def __init__(self, mesh: Any, lit: bool) -> None:
        attributes = mesh.attributes
        self._places = _read(attributes["position"].data, "vector", 3, np.float32)
        self._vertices = _read(attributes[".corner_vert"].data, "value", 1, np.int32)[:, 0]
        self._normals = (
            _read(mesh.corner_normals, "vector", 3, np.float32) if lit else np.zeros((0, 3))
        )
        slots = attributes.get("material_index")
        self._slots = (
            _read(slots.data, "value", 1, np.int32)[:, 0]
            if slots and slots.domain == "FACE" and slots.data_type == "INT"
            else np.zeros(len(mesh.polygons), np.int32)
        )
        if len(self._vertices) == 3 * len(self._slots):
            self._corners = np.arange(len(self._vertices), dtype=np.int32).reshape(-1, 3)
        else:
            self._corners = _read(mesh.loop_triangles, "loops", 3, np.int32)
            faces = _read(mesh.loop_triangle_polygons, "value", 1, np.int32)[:, 0]
            self._slots = self._slots[faces]
        self._batches: dict[tuple[int, bool], Any] = {}

    def is_like(self, other: Triangles) -> bool:
        names = "_places", "_vertices", "_normals", "_slots", "_corners"
        return all(np.array_equal(getattr(self, name), getattr(other, name)) for name in names)

    @cached_property
    def slots(self) -> list[int]:
        """The material slots that it uses."""
        return np.flatnonzero(np.bincount(self._slots.clip(0))).tolist()

    @cached_property
    def box(self) -> Array:
        """The corners of a box round it, as rows of (x, y, z, 1)."""
        return np.c_[space.bounding_corners(self._places), np.ones(8)]

    @cached_property
    def hull(self) -> Array:
        """Columns of (x, y, z, 1) that span it: its vertices, unless they are many."""
        if len(self._places) > _FEW_VERTICES:
            return self.box.T
        return np.vstack([self._places.T, np.ones(len(self._places))])

    def batch(self, slot: int, with_normals: bool) -> Any:
        if (slot, with_normals) not in self._batches:
            buffer, numbers = self._with_normals if with_normals else self._bare
            indices = numbers[self._corners[self._slots.clip(0) == slot]]
            self._batches[slot, with_normals] = GPUBatch(
                type="TRIS", buf=buffer, elem=GPUIndexBuf(type="TRIS", seq=indices)
            )
        return self._batches[slot, with_normals]

    @cached_property
    def _bare(self) -> tuple[Any, Array]:
        """A vertex buffer, and each corner's number in it."""
        return vertex_buffer(place=self._places), self._vertices

    @cached_property
    def _with_normals(self) -> tuple[Any, Array]:
        """Corners with one vertex and one normal are shared, which spares most of the work."""
        steps: Array = np.rint(self._normals * 511).astype(np.int64) + 512
        keys = self._vertices.astype(np.int64) << 30 | steps @ _PLACE_VALUES
        _, first, numbers = np.unique(keys, return_index=True, return_inverse=True)
        places = self._places[self._vertices[first]]
        return vertex_buffer(place=places, normal=self._normals[first]), numbers.astype(np.int32)
