"""Reading evaluated objects back out of real Blender. It imports nothing of Centrode's."""

import bpy
import numpy as np


def find(key, root=None):
    among = root.children_recursive if root else bpy.context.scene.objects
    return next(obj for obj in among if obj.get("centrode") == key)


def roots():
    return [obj for obj in bpy.context.scene.objects if obj.get("centrode") == "root"]


def in_root_space(obj):
    """The evaluated object, and its matrix in the mechanism's own coordinates."""
    root = obj
    while root.parent:
        root = root.parent
    graph = bpy.context.evaluated_depsgraph_get()
    evaluated = obj.evaluated_get(graph)
    return evaluated, np.linalg.inv(root.evaluated_get(graph).matrix_world) @ np.array(
        evaluated.matrix_world
    )


def place(key, root=None):
    return complex(*in_root_space(find(key, root))[1][:2, 3])


def vertices(key, own_space=False):
    evaluated, matrix = in_root_space(find(key))
    corners = np.array([(*vertex.co, 1) for vertex in evaluated.data.vertices]).reshape(-1, 4)
    corners = corners if own_space else corners @ matrix.T
    return corners[:, 0] + 1j * corners[:, 1]


def select(*keys):
    bpy.context.view_layer.update()
    chosen = [find(key) if isinstance(key, str) else key for key in keys]
    for obj in bpy.context.view_layer.objects:
        obj.select_set(obj in chosen)
    bpy.context.view_layer.objects.active = chosen[-1]


def census():
    kinds = (
        "objects",
        "meshes",
        "materials",
        "actions",
        "node_groups",
        "collections",
        "curves",
        "fonts",
        "cameras",
    )
    return {kind: len(getattr(bpy.data, kind)) for kind in kinds}
