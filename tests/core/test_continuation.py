"""Continuation follows poses of any kind. Here they are in space, and the expected values come
from spherical trigonometry."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

from centrode import MotionError
from centrode.kinematics_core.continuation.cycle_search import find_cycle
from centrode.kinematics_core.continuation.driven import DrivenTrack
from centrode.kinematics_core.continuation.drives import DrivenCoordinate
from centrode.kinematics_core.continuation.start import track_to_start
from centrode.kinematics_core.maths.laws import SteadyLaw
from centrode.kinematics_core.messages import amount
from support.spherical import SphericalFourBar

DRAWN, START, SPEED = 1.2, 1.0, 2.0


def rocker_angle(arcs, theta, side=1):
    """The diagonal from the crank's pin to the rocker's axis cuts the loop into two triangles."""
    ground, crank, coupler, rocker = np.radians(arcs)
    cosine = np.cos(ground) * np.cos(crank) + np.sin(ground) * np.sin(crank) * np.cos(theta)
    out = np.cos(ground) * np.sin(crank) * np.cos(theta) - np.sin(ground) * np.cos(crank)
    bearing = np.arctan2(np.sin(crank) * np.sin(theta), out)
    corner = (np.cos(coupler) - cosine * np.cos(rocker)) / (np.sqrt(1 - cosine**2) * np.sin(rocker))
    return bearing + side * np.arccos(np.clip(corner, -1, 1))


def driven(arcs):
    chain = SphericalFourBar(*arcs)
    law = SteadyLaw(START, SPEED)
    drives = [DrivenCoordinate("crank", law, True, 1.0, lambda q: amount(math.degrees(q), None))]
    poses = chain.poses(DRAWN, rocker_angle(arcs, DRAWN) + 0.05)
    return DrivenTrack(track_to_start(chain, drives, np.array([DRAWN]), poses), drives)


def assert_moves_as(run, times, angle_at, tolerance):
    def pin(time):
        return run.track.chain.rocker.pin(angle_at(START + SPEED * time))[0]

    states, h = run.states_at(times)[:, :, 1, :3], 1e-3
    before, here, after = pin(times - h), pin(times), pin(times + h)
    assert_allclose(states[:, 0], here, atol=tolerance)
    assert_allclose(states[:, 1], (after - before) / (2 * h), atol=2e-4)
    assert_allclose(states[:, 2], (after - 2 * here + before) / h**2, atol=0.1)


def test_a_crank_rocker_repeats_after_one_turn_though_a_quaternion_has_changed_its_sign():
    arcs = 60, 20, 70, 50
    run = driven(arcs)
    cycle = find_cycle(run)
    assert (cycle.kind, cycle.duration) == ("periodic", pytest.approx(math.tau / SPEED))
    assert run.track.period.length == pytest.approx(math.tau)
    times = np.array([0.0, 0.7, 2.9, 4.0, -5.0, 1001.0, 1004.0])
    assert_moves_as(run, times, lambda theta: rocker_angle(arcs, theta), 1e-10)
    half = (START + SPEED * times) / 2
    assert_allclose(
        run.states_at(times)[:, 0, 0, [3, 6]].T, [np.cos(half), np.sin(half)], atol=1e-9
    )


def test_limits_are_where_the_coupler_and_the_rocker_lie_on_one_great_circle():
    arcs = 60, 50, 55, 25
    ground, crank = np.radians(arcs[:2])
    folded, stretched = np.arccos(
        (np.cos(np.radians([30, 80])) - np.cos(ground) * np.cos(crank))
        / (np.sin(ground) * np.sin(crank))
    )
    run = driven(arcs)
    with pytest.raises(MotionError, match="rocker reaches a dead position") as caught:
        run.states_at(np.array([3.0]))
    fields = caught.value.fields
    assert_allclose(np.radians([fields["low"], fields["high"]]), [folded, stretched], atol=1e-8)
    assert fields["limit_time"] == pytest.approx((stretched - START) / SPEED)
    cycle = find_cycle(run)
    played = START + SPEED * cycle.clock(cycle.times(400))[0]
    assert cycle.kind == "to-and-fro"
    assert_allclose([played.min(), played.max()], [folded, stretched], atol=0.03)
    assert folded < played.min() < played.max() < stretched


def test_a_change_point_is_passed_smoothly_and_the_cycle_takes_two_turns():
    arcs = 60, 25, 45, 40
    run = driven(arcs)
    assert find_cycle(run).duration == pytest.approx(2 * math.tau / SPEED)
    assert run.track.bridges[0].crossing == pytest.approx(math.pi, abs=1e-6)

    def smooth(theta):
        return rocker_angle(arcs, theta, (-1) ** np.floor((theta + math.pi) / math.tau))

    theta = np.array([2, math.pi - 0.3, math.pi - 1e-3, math.pi, math.pi + 5e-3, 5, 9, 11, 300])
    assert_moves_as(run, (theta - START) / SPEED, smooth, 1e-7)
