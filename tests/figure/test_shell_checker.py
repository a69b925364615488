"""The checker of shells finds each fault that it is trusted to find."""

from dataclasses import replace

import numpy as np
import pytest

from centrode.kinematics_core.figures.shells import revolved
from support.shell_clashes import Body, clashes, flaws, floating, loose_shells


def tube(inner, outer, half):
    profile = np.array([inner, outer, outer, inner]) + 1j * half * np.array([-1, -1, 1, 1])
    return revolved(profile, "metal")


def at(shell, *places, axes=None):
    turned = np.eye(3) if axes is None else axes
    return Body([shell], np.array(places, float), np.tile(turned, (len(places), 1, 1)))


def test_flaws():
    whole = tube(1, 2, 1)
    assert not flaws(whole)
    assert flaws(replace(whole, triangles=whole.triangles[1:])) == ["open"]
    assert "inside out" in flaws(replace(whole, triangles=whole.triangles[:, ::-1]))
    assert flaws(replace(whole, normals=-whole.normals)) == ["normals point inwards"]


def test_a_pin_clashes_only_once_it_leaves_the_middle_of_its_bore():
    bush = at(tube(1, 2, 1), *[(0, 0, 0)] * 3)
    pin = at(tube(0, 0.95, 3), (0, 0, 0), (0.03, 0, 1), (0.1, 0, 0))
    assert clashes({"bush": bush, "pin": pin}, 1e-3) == [("bush", "pin", 2)]


def test_crossed_rods_clash_though_no_corner_is_inside():
    rod, lying = tube(0, 1, 9), np.roll(np.eye(3), 1, 0)
    bodies = {
        "a": at(rod, (0, 0, 0), (0, 0, 0)),
        "b": at(rod, (2.1, 0, 0), (1.9, 0, 0), axes=lying),
    }
    assert clashes(bodies, 1e-3) == [("a", "b", 1)]


@pytest.mark.parametrize(("height", "clash"), [(0, True), (3.5, False)])
def test_one_within_another_clashes_but_not_one_that_rests_on_it(height, clash):
    bodies = {"big": at(tube(0, 3, 3), (0, 0, 0)), "small": at(tube(0, 1, 0.5), (0, 0, height))}
    assert bool(clashes(bodies, 1e-3)) == clash


def test_what_floats():
    disc = tube(0, 1, 1)
    heights = {"ground": 0, "on": 2.01, "above": 4.02, "adrift": 6.5}
    bodies = {name: at(disc, (0.3 * z, 0, z)) for name, z in heights.items()}
    assert floating(bodies, "ground", 0.05) == ["adrift"]
    shells = [disc.placed(np.array([0, 0, z]), np.eye(3)) for z in (0, 5, 1.5)]
    assert loose_shells(bodies["on"]._replace(shells=shells), 0.05) == [1]
