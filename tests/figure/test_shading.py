"""Shells as a drawing, held to rays that are cast at spheres."""

import numpy as np
import pytest

from centrode.kinematics_core.figures import outlines, tracing
from centrode.kinematics_core.figures.box import Box
from centrode.kinematics_core.figures.camera import Camera
from centrode.kinematics_core.figures.primitives import Solid
from centrode.kinematics_core.figures.shading import Illustration
from centrode.kinematics_core.figures.shells import revolved
from centrode.kinematics_core.figures.viewpoint import looking_from

PICTURE = Box(0j, 60 + 50j)
CAMERA = Camera(np.zeros(3), looking_from(0.4, 0.3), 0.1, 30 + 25j, 1 / 12)
# The first two pass through each other, and the last is cut by the picture's edge.
BALLS = {"link0": ([0, 0, 0], 1.4), "link1": ([1.2, 0.4, 0.7], 1.0), "link2": ([-3, 1, -1], 1.2)}


def drawn(corners=60):
    half = np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, corners))
    half.real[[0, -1]] = 0
    solids = [
        Solid(ink, ink, (), np.array(centre, float), shells=(revolved(r * half, ink, 2 * corners),))
        for ink, (centre, r) in BALLS.items()
    ]
    return Illustration(solids, CAMERA, PICTURE)


def cast(seen):
    """For each ball and place: how far from the eye the ray meets it, and how near it passes to
    its outline."""
    eye = CAMERA.axes[2] / CAMERA.convergence
    rays = CAMERA.unproject(seen) - eye
    rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    hits, misses = [], []
    for centre, radius in BALLS.values():
        along = rays @ (centre - eye)
        miss = np.sqrt(np.sum((centre - eye) ** 2) - along**2)
        hits.append(np.where(miss < radius, along - np.sqrt(np.abs(radius**2 - miss**2)), np.inf))
        misses.append(np.abs(miss - radius))
    return np.array(hits), np.array(misses)


def test_each_place_has_the_ink_of_the_nearest_solid():
    seen = np.random.default_rng(1).random((1500, 2)) @ [60, 50j]
    painted = np.full(len(seen), "paper")
    for ink, _, areas in drawn().tones():
        painted[outlines.encloses(*outlines.edges_of(areas), seen)] = ink
    hits, _ = cast(seen)
    wanted = np.where(np.isfinite(hits.min(0)), np.array(list(BALLS))[hits.argmin(0)], "paper")
    assert set(wanted) == {"paper", *BALLS}
    # Only the seams between tones, which are stroked, may differ.
    assert (painted == wanted).mean() > 0.98
    assert ((painted != wanted) & (painted != "paper")).mean() < 0.003


def test_a_ball_is_lightest_above_left():
    tones = sorted((b, np.concatenate(a).mean()) for ink, b, a in drawn().tones() if ink == "link1")
    towards_light = tones[-1][1] - tones[0][1]
    assert towards_light.real < -2
    assert towards_light.imag > 2


def test_outlines_are_the_silhouettes_that_are_in_sight():
    lines = drawn().outlines()
    seen = np.concatenate(lines)
    hits, misses = cast(seen[PICTURE.holds(seen)])
    assert misses.min(0).max() < 0.01
    own = misses.argmin(0)
    reach = np.array([np.linalg.norm(CAMERA.axes[2] * 12 - c) for c, _ in BALLS.values()])[own]
    hits[own, np.arange(len(own))] = np.inf
    assert (hits.min(0) > reach - 0.3)[np.sort(misses, 0)[1] > 0.03].all()
    assert sum(np.abs(np.diff(line)).sum() for line in lines) > 120


def test_a_line_is_hidden_just_where_it_is_in_or_behind_a_solid():
    line = CAMERA.unproject(np.array([30 + 2j, 30 + 48j]))
    (_, below), (above, _) = drawn().unhidden([line])
    radius = 1.4 / np.sqrt(1 - (1.4 / 12) ** 2) / 0.1
    assert (below.imag, above.imag) == pytest.approx((25 - radius, 25 + radius), abs=0.3)


def test_the_size_does_not_grow_with_the_triangles():
    coarse, fine = (
        sum(len(a) for _, _, areas in drawn(n).tones() for a in areas) for n in (40, 120)
    )
    assert fine < 1.2 * coarse < 4000


def test_borders_enclose_just_their_pixels():
    labels = np.random.default_rng(2).integers(-1, 3, (12, 15))
    strands, owners = tracing.borders(labels)
    middles = np.arange(15) + 1j * np.arange(12)[:, None] + 0.01j
    for label in range(3):
        own = [line for line, owner in zip(strands.split(), owners, strict=True) if owner == label]
        assert (outlines.encloses(*outlines.edges_of(own), middles) == (labels == label)).all()
