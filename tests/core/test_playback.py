"""A swing that is our own choice keeps riders on their guides, and changes no reported fact."""

import math

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.figures.compose import compose, compose_still
from support.figures import depths_outside, outlines
from support.mechanisms import example


def collar(**view):
    """It slides out from 0.2 at 2 m/s along a rod of 0.4, which turns at 3 rad/s."""
    return centrode.build(
        {
            "unit": "m",
            "points": {"O": [0, 0], "D": [0.4, 0], "C": [0.2, 0]},
            "links": {
                "ground": {"points": ["O"]},
                "rod": {"points": ["O", "D"]},
                "collar": {"points": ["C"]},
            },
            "slider": [{"link": "collar", "on": "rod", "along": ["O", "D"]}],
            "drive": [{"turn": "rod", "speed": 3}, {"slide": "collar", "speed": 2}],
            "view": view,
        }
    )


def ram(barrel):
    """Its pivots A and B are 5 apart, and 3 and 4 from the boom's pivot."""
    return centrode.build(
        {
            "points": {
                "O": [0, 0],
                "A": [0, -3],
                "B": [4, 0],
                "E": [0.8 * barrel, 0.6 * barrel - 3],
            },
            "links": {
                "ground": {"points": ["O", "A"]},
                "boom": {"points": ["O", "B"]},
                "barrel": {"points": ["A", "E"]},
                "piston": {"points": ["B"]},
            },
            "slider": [{"link": "piston", "on": "barrel", "along": ["A", "E"]}],
            "drive": [{"slide": "piston", "speed": 1}],
        }
    )


def distances(mechanism, point, other):
    motion = centrode.solve(mechanism, frames=400)
    return np.linalg.norm(motion.position(point) - motion.position(other), axis=1)


def test_a_collar_stays_on_its_rod_and_uses_most_of_it():
    radii = distances(collar(), "C", "O")
    assert 0 < radii.min() < 0.15
    assert 0.33 < radii.max() < 0.4


@pytest.mark.parametrize("barrel", [1, 3.9])
def test_a_ram_keeps_to_the_stroke_of_a_real_cylinder(barrel):
    lengths = distances(ram(barrel), "B", "A")
    assert 1.5 < lengths.max() / lengths.min() <= 1.7
    assert barrel < lengths.min() < 5 < lengths.max()


def test_the_limits_beyond_the_playback_are_still_reported():
    """The triangle is flat when AB is 4 − 3 or 4 + 3."""
    found = centrode.analyze(ram(1))["structure"]["singular_positions"]
    assert sorted(each["position"][0] for each in found) == pytest.approx([1 - 5, 7 - 5])


def test_a_time_beyond_the_playback_is_solved_and_drawn_on_a_longer_rod():
    place = 0.8 * np.exp(0.9j)
    assert centrode.solve(collar(), [0.3]).position("C")[0] @ [1, 1j] == pytest.approx(place)
    rod = outlines(compose_still(collar(), 0.3), "rod", 0)
    assert min(depths_outside(np.array([place]), shape)[0] for shape, _, _ in rod) < 0


def test_a_duration_is_played_whole():
    assert distances(collar(duration=1), "C", "O").max() == pytest.approx(2.2, abs=0.01)


def test_a_lesson_reaches_its_position_at_the_files_speed():
    figure = compose(collar(lesson="velocity-plan", at=40, show=["values"]), 20)
    speed = next(each for each in figure.sheet if each.key == "value:velocity:C").value
    radius = 0.2 + 2 * math.radians(40) / 3
    assert speed[figure.timeline.held] == pytest.approx(math.hypot(2, 3 * radius), abs=0.006)


def test_the_stroke_that_a_crank_bounds_is_played_whole():
    """B is on a line 22 from the crank's pivot, and between 24 − 10 and 24 + 10 from it."""
    mechanism = centrode.build(example("sleeve-and-crank"))
    stroke = np.ptp(centrode.solve(mechanism, frames=400).position("B")[:, 0])
    assert stroke == pytest.approx(2 * math.sqrt(34**2 - 22**2), rel=0.05)
