"""Change points, limits and their near misses, against closed forms."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.export.report import overview
from centrode.kinematics_core.planar.solver.solver import Solver
from support.mechanisms import edited, example, four_bar, linkage, slider_crank, solved, stretch, z

NEAR = np.array([0, 1e-12, 1e-9, 1e-7, 1e-5, 1e-3, 0.011, 0.03, 0.4])
NEAR = np.concatenate([NEAR, -NEAR])
BOTH_PATHS = pytest.mark.parametrize("closed_forms", [True, False])


def at_flat_positions(definition, start, closed_forms, first=0):
    """The motion on and around each half turn of the crank, and the crank's angles."""
    angles = (first + math.pi * np.arange(-2, 6)[:, None] + NEAR).ravel()
    solver = Solver(centrode.build(definition), closed_forms)
    return solver.motion(angles - math.radians(start)), angles


@BOTH_PATHS
@pytest.mark.parametrize(("crank", "base"), [(1, 2), (2, 1), (1, 1.05), (1, 40)])
def test_a_parallelogram_stays_one(crank, base, closed_forms):
    motion, _ = at_flat_positions(four_bar(crank, base, crank, base), 60, closed_forms)
    assert_allclose(motion.angle("coupler"), 0, atol=1e-7)
    assert_allclose(motion.omega("rocker"), 1, atol=1e-8)
    assert_allclose(motion.epsilon("rocker"), 0, atol=1e-6)


@BOTH_PATHS
@pytest.mark.parametrize(("a", "d"), [(1, 2), (1, 1.2), (3, 1)])
def test_an_antiparallelogram_follows_the_law_of_elliptical_wheels(a, d, closed_forms):
    motion, phi = at_flat_positions(four_bar(a, d, a, d, side=-1), 60, closed_forms)
    square = a * a + d * d - 2 * a * d * np.cos(phi)
    epsilon = (d * d - a * a) * 2 * a * d * np.sin(phi) / square**2
    assert_allclose(motion.omega("rocker"), (a * a - d * d) / square, rtol=1e-7)
    assert_allclose(motion.epsilon("rocker"), epsilon, atol=1e-6 * np.abs(epsilon).max())


@BOTH_PATHS
def test_a_kite_turns_its_follower_once_in_two_turns(closed_forms):
    motion, phi = at_flat_positions(four_bar(1, 2, 2, 1), 60, closed_forms)
    # B stays on the bisector of the crank and the base.
    half = phi / 2
    reach = np.cos(half) + np.sqrt(4 - np.sin(half) ** 2)
    rate = -np.sin(half) / 2 * (1 + np.cos(half) / np.sqrt(4 - np.sin(half) ** 2))
    assert_allclose(z(motion.position("B")), reach * np.exp(1j * half), atol=1e-9)
    assert_allclose(z(motion.velocity("B")), (rate + 0.5j * reach) * np.exp(1j * half), atol=1e-8)
    assert overview(motion.mechanism)["cycle"]["duration"] == pytest.approx(4 * math.pi)


@BOTH_PATHS
def test_a_rod_as_long_as_its_crank_gives_a_harmonic_stroke_of_four_cranks(closed_forms):
    motion, phi = at_flat_positions(slider_crank(1, 1), 30, closed_forms, math.pi / 2)
    assert_allclose(motion.position("B")[:, 0], 2 * np.cos(phi), atol=1e-9)
    assert_allclose(motion.velocity("B")[:, 0], -2 * np.sin(phi), atol=1e-8)
    assert_allclose(motion.acceleration("B")[:, 0], -2 * np.cos(phi), atol=1e-6)


@BOTH_PATHS
def test_a_crank_pin_that_passes_over_the_levers_pivot_turns_it_at_half_speed(closed_forms):
    points = {"O": 0, "Q": 1, "A": 1j, "B": 1 + 2 * (1j - 1)}
    links = {"ground": "OQ", "crank": "OA", "lever": "QB", "block": "A"}
    definition = linkage(
        points, links, slider=[{"link": "block", "on": "lever", "along": ["Q", "B"]}]
    )
    motion, _ = at_flat_positions(definition, 90, closed_forms)
    assert_allclose(motion.omega("lever"), 0.5, atol=1e-8)
    assert_allclose(motion.epsilon("lever"), 0, atol=1e-6)


def test_two_parallelograms_pass_their_change_points_together():
    a = np.exp(1j)
    points = {"O": 0, "Q": 2, "R": 5, "A": a, "B": 2 + a, "C": 5 + a}
    links = {"ground": "OQR", "crank": "OA", "one": "AB", "middle": "QB", "two": "BC", "last": "RC"}
    motion, _ = at_flat_positions(linkage(points, links), math.degrees(1), True)
    assert_allclose(motion.omega("last"), 1, atol=1e-8)


@pytest.mark.parametrize("angle", [0, 180, 1e-5, 0.02, -0.3])
def test_a_parallelogram_drawn_flat_opens_as_a_parallelogram(angle):
    a = np.exp(1j * math.radians(angle))
    links = {"ground": "OQ", "crank": "OA", "coupler": "AB", "rocker": "QB"}
    motion = solved(linkage({"O": 0, "Q": 3, "A": a, "B": 3 + a}, links), [0, 1e-4, 1, -2, 5])
    assert motion.angle("crank")[0] == pytest.approx(angle, abs=1e-6)
    assert_allclose(motion.omega("rocker"), 1, atol=1e-7)
    assert_allclose(motion.epsilon("rocker"), 0, atol=1e-5)


def test_a_start_on_a_change_point_keeps_the_drawn_branch():
    definition = four_bar(1, 2, 1, 2, side=-1, drive=[{"turn": "crank", "start": 0, "speed": 1}])
    assert solved(definition, 0).omega("rocker")[0] == pytest.approx(-3)


def test_a_law_may_turn_back_exactly_on_a_change_point():
    drives = [{"turn": "crank", "law": "90 + 90*sin(t)"}]
    times = np.linspace(0, 4 * math.pi, 81)
    motion = solved(four_bar(1, 2, 1, 2, drive=drives), times)
    assert_allclose(motion.omega("rocker"), math.pi / 2 * np.cos(times), atol=1e-8)


def test_change_points_are_passed_with_two_drives_too():
    definition = four_bar(
        1, 2, 1, 2, drive=[{"turn": "crank", "start": 0, "speed": 1}, {"turn": "flag", "speed": 3}]
    )
    definition["points"]["F"] = [4, 4]
    definition["links"]["flag"] = {"points": ["B", "F"]}
    motion = solved(definition, np.arange(-2, 9) * math.pi / 2)
    assert_allclose(motion.omega("rocker"), 1, atol=1e-8)


@BOTH_PATHS
def test_the_file_can_take_the_other_branch(closed_forms):
    definition = four_bar(1, 2, 1, 2, change_points="switch")
    phi = np.radians([90, 179.99, 180.01, 270, 359.99, 360.01, 450])
    motion = Solver(centrode.build(definition), closed_forms).motion(phi - math.pi / 3)
    crossed = -3 / (5 - 4 * np.cos(phi))
    assert_allclose(motion.omega("rocker"), np.where(np.sin(phi) > 0, 1, crossed), atol=1e-7)
    assert stretch(motion) < 1e-9


@BOTH_PATHS
@pytest.mark.parametrize("miss", [1e-2, 1e-4, 1e-6])
def test_a_near_miss_keeps_its_side(miss, closed_forms):
    mechanism = centrode.build(four_bar(1 - miss, 2, 1, 2))
    motion = Solver(mechanism, closed_forms).motion(np.linspace(0, 7, 2001))
    a, b, q = (z(motion.position(name)) for name in "ABQ")
    assert np.all(((b - a) / (q - a)).imag > 0)
    assert stretch(motion) < 1e-12


@BOTH_PATHS
@pytest.mark.parametrize("excess", [0.5, 1e-3, 1e-6])
def test_a_crank_a_little_too_long_stops_exactly_at_its_limits(excess, closed_forms):
    a = 1 + excess
    solver = Solver(centrode.build(four_bar(a, 2, 1, 2)), closed_forms)
    expected = [math.acos((a * a + 4 - reach**2) / (4 * a)) for reach in (1, 3)]
    solver.reachable()
    assert_allclose([limit.s for limit in solver.track.limits], expected, atol=1e-8)
    near_the_end = solver.motion(np.array([expected[1] - math.pi / 3 - 1e-8]))
    assert stretch(near_the_end) < 1e-9


def test_a_time_beyond_a_limit_gives_the_reachable_range():
    # cos φ = (9 + 16 − 25)/24 and (9 + 16 − 1)/24 at the dead positions.
    with pytest.raises(
        centrode.MotionError, match=r"coupler and rocker.*from -?0° to 90°|from -90° to 90°"
    ):
        solved(four_bar(3, 3, 2, 4), 1)


def test_a_law_that_goes_beyond_a_limit_and_comes_back_is_refused():
    definition = edited(example("ladder"), ["drive"], [{"slide": "foot", "law": "sin(t)"}])
    assert solved(definition, 1).position("A")[0, 0] == pytest.approx(
        2 * math.sin(math.radians(35)) + math.sin(1)
    )
    with pytest.raises(centrode.MotionError, match=r"at t = 1.021\d+ s"):
        solved(definition, 3)


def test_exactly_on_a_dead_position_there_is_no_velocity_to_give():
    with pytest.raises(centrode.MotionError, match="velocities are not defined"):
        centrode.solve(centrode.load("slider-bar-wheel"), 1)


def test_a_piston_that_just_reaches_its_dead_centres_carries_the_crank_round():
    definition = slider_crank(1, 3, angle=90)
    shift = 3 - math.sqrt(8)
    definition["drive"] = [{"slide": "piston", "law": f"{shift!r} + sin(t)"}]
    motion = solved(definition, np.linspace(0, 2 * math.pi, 9))
    assert np.all(motion.omega("crank") < 0)
    assert np.ptp(motion.angle("crank")) == pytest.approx(360)
    # x ≈ r + l − rφ²(1 + r/l)/2 at the outer dead centre.
    assert motion.omega("crank")[2] == pytest.approx(-1 / math.sqrt(1 + 1 / 3))


@BOTH_PATHS
def test_a_tangent_mechanism_runs_off_at_a_right_angle(closed_forms):
    points, links = (
        {"O": 0, "T": 2 + 2j, "A": 1 + 1j},
        {"ground": "O", "crank": "OT", "sleeve": "A", "ram": "A"},
    )
    sliders = [{"link": "sleeve", "on": "crank", "along": ["O", "T"]}, {"link": "ram", "angle": 90}]
    solver = Solver(centrode.build(linkage(points, links, slider=sliders)), closed_forms)
    phi = np.radians([0, -70, 89])
    motion = solver.motion(phi - math.pi / 4)
    assert_allclose(motion.velocity("A")[:, 1], np.cos(phi) ** -2.0)
    assert_allclose(motion.acceleration("A")[:, 1], 2 * np.tan(phi) / np.cos(phi) ** 2, atol=1e-9)
    with pytest.raises(centrode.MotionError, match="infinity with crank at 90°"):
        solver.motion(np.array([2.0]))
