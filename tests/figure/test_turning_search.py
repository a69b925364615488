"""The search along a motion for a dragged point, against closed forms; and a presentation's
stops."""

from dataclasses import replace

import numpy as np
import pytest

from centrode.kinematics_core.figures.lessons.stops import next_stop, previous_stop, stops
from centrode.kinematics_core.figures.timeline import Timeline, repeated
from centrode.kinematics_core.figures.turning import Follower, reach, within_range

N = 120
STEP = 2 * np.pi / N
ANGLES = STEP * np.arange(N)


def piston(angle):
    """For a crank of 100 and a rod of 300."""
    return 100 * np.cos(angle) + np.sqrt(300**2 - (100 * np.sin(angle)) ** 2) + 0j


def pulled(follower, pointers):
    return np.array([follower.pull(complex(each)) for each in pointers])


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("distance", [10, 100, 2000])
def test_a_crank_points_at_the_pointer_round_and_round(sense, distance):
    angles = sense * np.arange(0.01, 20, 0.37)
    follower = Follower(100 * np.exp(1j * ANGLES), True, 0)
    found = pulled(follower, distance * np.exp(1j * angles))
    assert np.abs(found * STEP - angles).max() < 0.6 * STEP


def test_a_wheel_that_turns_five_times_a_cycle_keeps_count():
    angles = np.arange(0, 50, 0.8)
    follower = Follower(80 * np.exp(1j * STEP * np.arange(5 * N)), True, 0)
    assert list(pulled(follower, 80 * np.exp(1j * angles))) == list(np.rint(angles / STEP))


@pytest.mark.parametrize("sense", [1, -1])
def test_a_crank_that_is_seen_aslant_is_taken_round_the_side_that_the_hand_takes(sense):
    def ellipse(angle):
        return 30 * np.sin(angle) + 100j * np.cos(angle)

    assert Follower(ellipse(ANGLES), True, 0).pull(ellipse(sense * 20 * STEP)) == sense * 20


def test_the_other_branch_of_a_crossing_is_not_taken():
    def eight(angle):
        return 200 * np.sin(angle) + 80j * np.sin(2 * angle)

    angles = np.arange(0, 13, 0.07)
    found = pulled(Follower(eight(ANGLES), True, 0), eight(angles))
    assert np.abs(found * STEP - angles).max() < 0.6 * STEP


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("beyond", [30, 0, -4])
@pytest.mark.parametrize("phase", [0, 0.3, 0.5])
def test_a_pumped_piston_carries_on_through_its_dead_centres(sense, beyond, phase):
    """Also if a trembling hand turns back just short of them, or they fall between two frames."""
    follower = Follower(piston(ANGLES + phase * STEP), True, sense * 20)
    start, ends = piston(20 * STEP).real, (200 - beyond, 400 + beyond)
    turns = [start, *ends, *ends, 300]
    hand = np.interp(np.linspace(0, 5, 501), range(6), turns)
    tremble = np.random.default_rng(1).uniform(-1, 1, len(hand))
    found = pulled(follower, hand + tremble + 15j)
    # x = 300 where cos φ = r/(2x), by the law of cosines.
    assert (found[-1] + phase) * STEP == pytest.approx(
        sense * (4 * np.pi + np.arccos(1 / 6)), abs=STEP
    )
    assert np.abs(piston((found + phase) * STEP) - np.clip(hand, 200, 400)).max() < 5


def test_a_piston_that_is_pushed_back_in_mid_stroke_turns_the_crank_back():
    follower = Follower(piston(ANGLES), True, 10)
    found = pulled(follower, piston(STEP * np.r_[10:40, 40:-30:-1]))
    assert list(found) == [*range(10, 40), *range(40, -30, -1)]


def test_a_follower_is_pulled_through_its_cams_dwells():
    lift = 60j * np.interp(np.arange(N), [0, 30, 60, 90, N], [0, 1, 1, 0, 0])
    follower = Follower(lift, True, 0)
    assert list(pulled(follower, [30j, 90j, 30j, -20j, 30j])) == [15, 30, 75, 90, N + 15]


def test_a_motion_that_does_not_loop_stops_at_its_ends():
    follower = Follower(np.linspace(0, 300, 101) + 0j, False, 50)
    assert list(pulled(follower, [900, 270, -900, 30])) == [100, 90, 0, 10]


def test_a_point_that_stands_still_moves_nothing():
    assert list(pulled(Follower(np.full(N, 5 + 5j), True, 7), [0, 50j, -80])) == [7, 7, 7]


def test_frames_wrap_only_at_the_ends_of_the_scene():
    assert [within_range(f, 125, 1, 250) for f in (126, 250, 251, 0)] == [126, 250, 1, 250]
    assert [within_range(f, 100, 1, 250) for f in (250, 251, 0)] == [250, 51, 200]
    assert [within_range(f, 300, 1, 250) for f in (251, 301, 0)] == [251, 1, 300]


def loop(frames):
    return Timeline(np.arange(frames) / frames, np.arange(frames), frames, 30, 1, True)


def lesson():
    """A cycle of 20 frames. It plays 25, rests twice, swings for 4, and plays 10."""
    times = np.r_[np.arange(25), [25] * 6, np.arange(25, 35)] % 20 / 20
    starts = np.append(0, np.cumsum([1] * 25 + [50, 50] + [1] * 14))
    marks = tuple((int(starts[at]), "") for at in (0, 25, 26, 31))
    return Timeline(times, starts[:-1], int(starts[-1]), 30, 1, False, marks)


@pytest.mark.parametrize(
    ("moment", "first", "last", "loops", "start"),
    [(3, 0, 19, True, 3), (22, 5, 24, True, 22), (26, 0, 19, True, 5), (35, 31, 40, False, 35)],
)
def test_in_a_lesson_the_hand_keeps_to_where_it_plays(moment, first, last, loops, start):
    found = reach(lesson(), moment, 1.0)
    assert list(found.moments) == list(range(first, last + 1))
    assert (found.loops, found.moments[found.start]) == (loops, start)


def test_a_lesson_that_only_rests_cannot_be_turned():
    assert reach(Timeline(np.zeros(2), np.array([0, 50]), 100, 30, 1, False), 1, 1.0) is None


def test_a_lesson_stops_at_each_rest_and_at_the_end_of_each_play():
    assert list(stops(lesson())) == [0, 24, 25, 26, 40]
    assert [next_stop(lesson(), at) for at in (0, 10, 26, 40)] == [24, 24, 40, 40]
    assert [previous_stop(lesson(), at) for at in (0, 10, 26, 30)] == [0, 0, 25, 26]


def test_without_a_lesson_the_stops_are_evenly_spaced():
    assert list(stops(loop(120))) == list(range(0, 120, 10))
    assert list(stops(repeated(loop(150), 2))) == list(range(0, 300, 15))
    assert (next_stop(loop(120), 115), previous_stop(loop(120), 0)) == (120, 110)
    assert next_stop(replace(loop(120), loops=False), 115) == 119
