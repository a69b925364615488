"""The skeleton that follows a drag."""

import cmath
import math

import numpy as np
import pytest

from centrode import MotionError
from centrode.kinematics_core.figures.preview.instant import Instant
from centrode.kinematics_core.figures.preview.picture import Picture, Preview
from centrode.kinematics_core.figures.preview.skeleton import skeleton
from centrode.kinematics_core.figures.preview.warm_start import WarmStart
from centrode.kinematics_core.figures.solids.regions import convex_hull
from centrode.kinematics_core.maths.plane import cross
from centrode.kinematics_core.solved import cycle_of
from centrode.kinematics_core.sources import example_source, examples


def example(name, **parameters):
    return example_source(name).mechanism(parameters)


def from_the_front(places):
    return places[:, 0] + 1j * places[:, 1], -places[:, 2]


def pieces(name, kind):
    return [each for each in skeleton(Instant().motion(example(name))) if each.kind == kind]


def test_a_change_of_speed_keeps_the_pose_and_changes_the_arrow():
    old, new = example("crank-rocker"), example("crank-rocker", omega=-5, crank=40)
    motion = Instant.of(old, 0.25).carried(old, new).motion(new)
    picture = Picture(Preview(motion, ["velocity:A"], {"velocity": 4}), from_the_front, 1)
    # It has gone 0.5 rad from 60°, now clockwise.
    pin = cmath.rect(40, math.pi / 3 - 0.5)
    assert picture.pins["A"] == pytest.approx(pin)
    _, head = (each for each in picture.shapes if each.ink == "velocity")
    assert head.corners[0] == pytest.approx(pin - 5j * pin / 4)


def test_the_instant_centre_is_where_crank_and_rocker_meet():
    motion = Instant(0.7).motion(example("crank-rocker", coupler=110))
    picture = Picture(Preview(motion, ["instant_centre:coupler"]), from_the_front, 1)
    (centre,) = (each.corners.mean() for each in picture.shapes if each.fill == "centre")
    for pivot, pin in (("O1", "A"), ("O2", "B")):
        arm = picture.pins[pin] - picture.pins[pivot]
        assert cross(arm, centre - picture.pins[pivot]) == pytest.approx(0, abs=1e-6)


def test_a_pose_that_is_no_longer_reached_gives_way_to_the_nearest():
    """The coupler and rocker stretch at cos φ = (90² + 100² − 160²)/(2·90·100)."""
    new = example("crank-rocker", crank=90, coupler=80, rocker=80)
    pin = Instant(math.radians(120) / 2).motion(new).of_point("A")[0][0]
    assert -8 < math.degrees(cmath.phase(pin) - math.acos(-7500 / 18000)) <= 0


def test_the_way_back_stays_the_way_back():
    mechanism = example("double-rocker")
    times = cycle_of(mechanism).times(40)
    found = [Instant.of(mechanism, time).nearest(mechanism, times) for time in times]
    assert found == list(range(40))


@pytest.mark.parametrize(
    "name", ["crank-rocker", "five-bar", "cycloid", "tangent-cam", "rssr", "rolling-cone"]
)
def test_following_from_the_last_pose_agrees_with_moving_from_the_start(name):
    old, warm_start = example(name), WarmStart()
    instant = Instant.of(old, 0.4 * cycle_of(old).duration)
    warm_start.from_start(old, instant)
    key, value = next(iter(old.parameters.items()))
    for factor in (0.98, 0.95):
        new = example(name, **{key: factor * value})
        found, wanted = warm_start.from_before(new, instant), instant.motion(new)
        for point in new.sketch:
            assert np.allclose(found.of_point(point), wanted.of_point(point), atol=1e-7 * new.size)
    before = instant.motion(old)
    assert not all(np.allclose(found.position(p), before.position(p)) for p in new.sketch)


def test_values_that_do_not_assemble_are_refused_and_then_forgotten():
    warm_start, instant = WarmStart(), Instant(0.3)
    warm_start.from_start(example("crank-rocker"), instant)
    with pytest.raises(MotionError, match="cannot assemble"):
        warm_start.from_before(example("crank-rocker", rocker=900), instant)
    pin = warm_start.from_before(example("crank-rocker", rocker=90), instant).of_point("B")[0][0]
    assert abs(pin - 100) == pytest.approx(90)
    assert pin.imag > 0


@pytest.mark.parametrize("name", ["spur-gears", "elliptical-wheels", "worm-gear"])
def test_wheels_that_mesh_touch(name):
    first, second = (each.places for each in pieces(name, "rim"))
    gap = np.linalg.norm(first[:, None] - second, axis=2).min()
    assert gap < np.linalg.norm(np.diff(max(first, second, key=np.ptp), axis=0), axis=1).max()


def test_a_block_lies_along_its_lever():
    mechanism = example("shaper")
    motion = Instant(0.3).motion(mechanism)
    line, block, *_ = (from_the_front(each.places)[0] for each in skeleton(motion))
    pin, pivot = (motion.of_point(point)[0][0] for point in ("A", "O1"))
    assert block.mean() == pytest.approx(pin)
    for step in (block[0] - block[1], *(line - pin)):
        assert cross(step, pin - pivot) == pytest.approx(0, abs=1e-6)


def test_a_held_pin_shows_its_lengths():
    motion = Instant().motion(example("crank-rocker", rocker=97.5))
    picture = Picture(Preview(motion, held="B"), from_the_front, 1)
    assert {"120", "97.5"} < {each.words[0].text for each in picture.letterings}


def test_every_example_has_a_bar_round_each_links_points():
    for name in examples():
        mechanism = example(name)
        motion = Instant.of(mechanism, 0.0).motion(mechanism)
        picture = Picture(Preview(motion), from_the_front, mechanism.size / 100)
        assert all(np.isfinite(each.corners).all() for each in picture.shapes), name
        hulls = [np.array(convex_hull(list(each.corners))) for each in picture.body if each.fill]
        for link in mechanism.moving_links:
            pins = np.array([[picture.pins[point]] for point in mechanism.links[link].points])
            inside = (cross(np.roll(each, -1) - each, pins - each) > 0 for each in hulls)
            assert any(map(np.all, inside)), (name, link)
