"""Shells enclose the volumes of closed forms, and their normals point out."""

import math

import numpy as np
import pytest

from centrode.kinematics_core.figures.shells import creased, revolved
from centrode.kinematics_core.maths.space import axes_about


def volume(shell):
    return np.linalg.det(shell.corners[shell.triangles]).sum() / 6


def test_a_revolved_ring_has_the_volume_of_pappus():
    ring = revolved(np.array([1, 3, 3 + 2j, 1 + 2j]), "metal", 720)
    moved = ring.placed(np.array([4.0, -5, 6]), axes_about(np.array([1.0, 2, 3])))
    assert volume(moved) == pytest.approx(math.tau * 2 * 4, rel=1e-4)


def test_a_revolved_ball_is_smooth():
    ball = revolved(np.exp(1j * np.linspace(-math.pi / 2, math.pi / 2, 41)).round(12), "metal")
    assert volume(ball) == pytest.approx(4 / 3 * math.pi, rel=0.01)
    assert ball.normals == pytest.approx(ball.corners, abs=0.05)


def test_a_creased_tetrahedron_keeps_its_faces_flat():
    corners = np.vstack([np.zeros(3), np.eye(3)])
    shell = creased(corners, np.array([[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]), "metal")
    assert volume(shell) == pytest.approx(1 / 6)
    faces = np.array([[0, 0, -1], [0, -1, 0], [-1, 0, 0], [3**-0.5] * 3])
    assert shell.normals[shell.triangles] == pytest.approx(np.repeat(faces[:, None], 3, 1))
