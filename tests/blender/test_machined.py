"""A machine's meshes are closed, face outwards, and are as large as their bodies."""

import bmesh
import bpy
import numpy as np
import pytest

from centrode.addon.scene import shapes
from centrode.kinematics_core.figures.primitives import Coil, Prism, Solid

SQUARE = np.array([-2 - 2j, 2 - 2j, 2 + 2j, -2 + 2j])
BORE = np.exp(-2j * np.pi * np.arange(64) / 64)


def meshed(**bodies):
    mesh = bpy.data.meshes.new("body")
    shapes.solid(Solid("body", "steel", **{"prisms": (), **bodies})).write(mesh)
    return mesh


def volume(mesh):
    body = bmesh.new()
    body.from_mesh(mesh)
    assert all(edge.is_contiguous for edge in body.edges)
    return body.calc_volume(signed=True)


@pytest.mark.parametrize("axes", [None, np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]])])
def test_a_bevel_takes_a_wedge_from_each_edge(scene, axes):
    mesh = meshed(prisms=(Prism((SQUARE, BORE), 1, 3, "metal", bevel=0.1, axes=axes),))
    wedges = 2 * (16 + 2 * np.pi) * 0.1**2 / 2
    assert volume(mesh) == pytest.approx(2 * (16 - np.pi) - wedges, abs=0.02)
    along = np.array([vertex.co for vertex in mesh.vertices])[:, 2 if axes is None else 0]
    assert (along.min(), along.max()) == pytest.approx((1, 3))


def test_faces_are_shaded_flat_and_a_bore_round(scene):
    mesh = meshed(prisms=(Prism((SQUARE, BORE), 1, 3, "metal", bevel=0.1),))
    for loop, normal in zip(mesh.loops, mesh.corner_normals, strict=True):
        x, y, z = mesh.vertices[loop.vertex_index].co
        if z in (1, 3):
            expected = 0, 0, z - 2
        elif np.hypot(x, y) < 1.5:
            expected = -x, -y, 0
        else:
            expected = np.sign(x) * (abs(x) == 2), np.sign(y) * (abs(y) == 2), 0
        assert tuple(normal.vector) == pytest.approx(expected, abs=0.01)


def test_a_coil_is_its_wire_wound_between_its_seats(scene):
    mesh = meshed(coils=(Coil(length=5, radius=2, wire=0.2, turns=6, ink="metal"),))
    # Half a turn more at each end, of a wire whose section is an octagon.
    assert volume(mesh) == pytest.approx(7 * 2 * np.pi * 2 * np.sqrt(8) * 0.2**2, rel=0.03)
    along = [vertex.co.x for vertex in mesh.vertices]
    assert (min(along), max(along)) == pytest.approx((0, 5), abs=1e-5)
