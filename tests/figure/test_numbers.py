"""No value that is not zero is written as if it were."""

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.figures.compose import compose, compose_still
from centrode.kinematics_core.figures.text import plain
from support.figures import drawn, figure_of, motion_of
from support.mechanisms import slider_crank, xy, z


def read(figure, key):
    number = drawn(figure, f"value:{key}")
    return number.value * 10.0**number.digits.exponent


def signs(figure, key):
    """What stands before the number in each frame."""
    labels = [e for e in figure.drawn if e.key in (f"value:{key}:symbol", f"value:{key}:roughly")]
    frames = range(len(figure.timeline.times))
    return ["".join(plain(e.text).split()[-1] for e in labels if e.at(k).shown) for k in frames]


@pytest.mark.parametrize("radius", [1e-3, 1e-5])
def test_a_slow_point_beside_fast_ones_keeps_its_digits(radius):
    definition = slider_crank(1, 3)
    definition["points"]["M"] = xy(radius * 1j)
    definition["links"]["crank"]["points"].append("M")
    figure = figure_of(definition, "velocity", "values")
    np.testing.assert_allclose(read(figure, "velocity:M"), radius, rtol=0.01)


@pytest.mark.parametrize("time", [1e-2, 1e-4, 1e-6])
def test_a_still_just_past_a_dead_centre_gives_the_small_values(time):
    figure = compose_still(centrode.build(slider_crank(1, 3, angle=0)), time)
    # v ≈ rω·φ·(1 + r/l)
    assert read(figure, "velocity:B") == pytest.approx(time * 4 / 3, rel=0.05)
    assert read(figure, "time") == pytest.approx(time, rel=0.05)
    assert read(figure, "drive:1") == pytest.approx(np.degrees(time), rel=0.05)


def test_a_lesson_rests_on_a_small_value_with_its_digits():
    view = {"show": ["velocity", "values"], "lesson": "instant-centre", "at": 0.01}
    figure = compose(centrode.build(slider_crank(1, 3, view=view)), 12)
    resting = read(figure, "velocity:B")[figure.timeline.held]
    assert len(resting)
    np.testing.assert_allclose(resting, np.radians(0.01) * 4 / 3, rtol=0.05)


def test_in_passing_through_zero_only_zero_itself_is_equal_to_it():
    for angle, sign in ((0, "="), (1e-3, "≈")):
        figure = figure_of(slider_crank(1, 3, angle=angle), "velocity", "values", frames=8)
        speeds = np.abs(z(motion_of(figure).velocity("B")))
        assert list(read(figure, "velocity:B") == 0) == list(speeds < 1e-4)
        assert signs(figure, "velocity:B") == [sign, "=", "=", "="] * 2
