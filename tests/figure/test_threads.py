"""Threads and nuts, judged by their triangles."""

import math

import numpy as np
import pytest
from pytest import approx

from centrode.kinematics_core.figures.spatial.wheels.threads import core_radius, nut, thread
from support.shell_clashes import Body, clashes, flaws, floating

ORIGIN, AXIS, RADIUS = np.array([5.0, -3.0, 2.0]), np.array([2.0, -1.0, -2.0]) / 3, 10.0
X = np.array([1.0, 2.0, 0.0]) / math.sqrt(5)
LEADS = [1.0, -4.0, 9.0, -25.0, 300.0]


def screwed(shells, turns, lead):
    """Turned right-handedly about the axis, and advanced along it by `lead` in a turn."""
    angles = math.tau * np.array(turns)[:, None, None]
    cross = np.cross(AXIS, np.eye(3))
    axes = np.eye(3) + np.sin(angles) * cross + (1 - np.cos(angles)) * cross @ cross
    return Body(shells, ORIGIN - ORIGIN @ axes + lead * np.outer(turns, AXIS), axes)


def pair(lead, travel):
    turns = np.array([0, 0.137, -0.41, 0.83]) * min(1, 9 / abs(lead))
    rod = thread(ORIGIN, AXIS, RADIUS, lead, (-14, 23), "metal")
    around = nut(ORIGIN, AXIS, RADIUS, lead, (-3.3, 9.1), 16, "brass")
    return {"rod": screwed(rod, 0 * turns, 0), "nut": screwed(around, turns, travel)}


@pytest.mark.parametrize("lead", [*LEADS, 0.1])
def test_a_nut_runs_along_its_thread(lead):
    bodies = pair(lead, lead)
    assert not [flaw for body in bodies.values() for shell in body.shells for flaw in flaws(shell)]
    assert not clashes(bodies, 1e-6)
    assert not floating(bodies, "rod", 0.03 * RADIUS, 1)


@pytest.mark.parametrize("lead", LEADS)
def test_a_nut_that_goes_the_wrong_way_is_caught(lead):
    assert clashes(pair(lead, -lead), 1e-6)


@pytest.mark.parametrize(("lead", "starts"), [(4, 1), (-4, 1), (25, 3), (-16, 2)])
def test_the_crests_are_helices_of_the_lead_and_hand(lead, starts):
    (rod,) = thread(ORIGIN, AXIS, RADIUS, lead, (-14, 23), "metal")
    arms = rod.corners - ORIGIN
    along, across = arms @ AXIS, arms @ X + 1j * (arms @ np.cross(AXIS, X))
    assert (along.min(), along.max(), np.abs(across).max()) == approx((-14, 23, RADIUS))
    is_crest = np.abs(across) > 0.999 * RADIUS
    phases = starts * (math.tau * along / lead - np.angle(across))[is_crest]
    # A crest is 0.37 of a pitch wide, so its two edges agree this well and no better.
    assert abs(np.exp(1j * phases).mean()) > 0.2
    assert abs(np.exp(1j * (phases + 2 * starts * np.angle(across)[is_crest])).mean()) < 0.1
    assert np.abs(across)[np.abs(along) < 9].min() == approx(core_radius(RADIUS, lead))
