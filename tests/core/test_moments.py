"""The times at which something happens, against closed forms."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.analysis import events
from centrode.kinematics_core.continuation.positions import next_time_at, true_time_at
from centrode.kinematics_core.planar.analysis.features import Features
from centrode.kinematics_core.planar.analysis.solved import cycle_of, solver_of
from support.mechanisms import four_bar, slider_crank

SPEEDS = pytest.mark.parametrize("speed", [2, -2])


def solver_and_cycle(definition):
    mechanism = centrode.build(definition)
    return solver_of(mechanism), cycle_of(mechanism)


def crank_angles(find, definition):
    solver, cycle = solver_and_cycle(definition)
    times = find(Features(solver, cycle))
    return np.sort(centrode.solve(solver.mechanism, times).angle("crank") % 360)


@SPEEDS
def test_a_piston_turns_back_with_crank_and_rod_in_line_and_the_rod_translates_between(speed):
    definition = slider_crank(1, 3, 0.4, drive=[{"turn": "crank", "speed": speed}])
    in_line = np.degrees([math.asin(0.4 / 4), math.pi + math.asin(0.4 / 2)])
    assert_allclose(crank_angles(events.extreme_times, definition), in_line)
    assert_allclose(crank_angles(events.dead_times, definition), in_line)
    assert_allclose(crank_angles(events.translation_times, definition), [90, 270])


@SPEEDS
def test_a_rocker_turns_back_with_crank_and_coupler_in_line(speed):
    definition = four_bar(1, 3, 2.5, 3.5, drive=[{"turn": "crank", "speed": speed}])
    outer, inner = (math.acos((d * d + 3.5**2 - 2.5**2) / (7 * d)) for d in (4, 2))
    in_line = np.degrees([outer, math.pi + inner])
    assert_allclose(crank_angles(events.extreme_times, definition), in_line)


def test_the_next_time_at_an_angle_is_the_first_of_several():
    found = solver_and_cycle(slider_crank(1, 3, drive=[{"turn": "crank", "law": "40*sin(t)"}]))
    assert next_time_at(*found, 20) == pytest.approx(math.pi / 6)
    assert next_time_at(*found, 20, after=1) == pytest.approx(5 * math.pi / 6)
    assert next_time_at(*found, -20) == pytest.approx(7 * math.pi / 6)


def test_the_true_time_at_an_angle_is_the_nearest_to_the_start_and_may_be_before_it():
    # It swings out to 70°, comes back, and runs on into the dead position at 29.9°.
    drive = [{"turn": "crank", "law": "65 + 10*t - 5*t^2"}]
    found = solver_and_cycle(four_bar(100, 50, 110, 120, angle=65, drive=drive))
    assert true_time_at(*found, 68.75) == pytest.approx(0.5)
    assert true_time_at(*found, 50) == pytest.approx(3)
    drive = [{"turn": "crank", "speed": 2}]
    found = solver_and_cycle(four_bar(100, 50, 110, 120, angle=65, drive=drive))
    assert true_time_at(*found, 50) == pytest.approx(math.radians(-15) / 2)
