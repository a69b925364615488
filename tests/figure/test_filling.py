"""The mechanism fills the room that the sheet leaves, and arrows and centres give way to it."""

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.figures.compose import compose, compose_still
from centrode.kinematics_core.figures.primitives import Arrow
from support.figures import bar_scale, figure_of, seen
from support.generator import generated
from support.mechanisms import PLANAR_EXAMPLES, example
from support.room import cards, shares, swept_image
from support.space import pinhole

# Its teeth are curves, which the measure does not count.
EXAMPLES = [name for name in PLANAR_EXAMPLES if name != "conjugate-profile"]
LOOKS = pytest.mark.parametrize("camera", ["flat", "3d"])


def seen_by(definition, camera, aspect=16 / 9):
    view = {"show": definition["view"]["show"]} if "show" in definition.get("view", {}) else {}
    mechanism = centrode.build({**definition, "view": {**view, "camera": camera}})
    return compose(mechanism, 36, aspect=aspect)


def assert_in_the_open(figure, places):
    assert figure.picture.trimmed(0, 5, 0, 8).holds(places).all()
    for left, bottom, right, top in cards(figure):
        x, y = places.real, places.imag
        assert not np.any((left < x) & (x < right) & (bottom < y) & (y < top))


def assert_filled(figure, of_room, of_frame=0.0):
    assert np.all(np.greater(shares(figure), (of_room, of_frame))), shares(figure)
    assert_in_the_open(figure, swept_image(figure))
    for arrow in (each for each in figure.annotations if isinstance(each, Arrow)):
        assert np.all(arrow.shown), arrow.key
        assert_in_the_open(figure, pinhole(figure.camera, arrow.end))


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_fills_its_room(name):
    assert_filled(seen_by(example(name), "flat"), 0.8, 0.62)


@pytest.mark.parametrize("name", EXAMPLES[::5])
def test_a_machine_fills_its_room(name):
    assert_filled(seen_by(example(name), "3d"), 0.78, 0.62)


@LOOKS
@pytest.mark.parametrize("kinds", [["RRR"], ["RPR", "RRP"], ["PRP"], ["wheel"], ["triad"]], ids=str)
def test_a_generated_mechanism_fills_its_room(kinds, camera):
    assert_filled(seen_by(generated(3, kinds), camera), 0.78, 0.62)


@pytest.mark.parametrize("aspect", [9 / 16, 1, 4 / 3, 21 / 9])
@pytest.mark.parametrize("name", ["radial-engine", "offset-slider-crank", "shaper-with-ram"])
def test_any_shape_of_frame_is_filled(name, aspect):
    assert_filled(seen_by(example(name), "flat", aspect), 0.77, 0.6)


@pytest.mark.parametrize("overlay", ["acceleration", "relative", "coriolis", "distribution"])
def test_every_kind_of_arrow_gives_way(overlay):
    assert_filled(figure_of("whitworth", "velocity", overlay, frames=36), 0.8)


def test_arrows_at_a_scale_from_the_file_stay_whole():
    figure = figure_of("crank-rocker", "velocity", scales={"velocity": 0.5})
    assert bar_scale(figure, "scale:velocity") == pytest.approx(0.5)
    assert_filled(figure, 0.2)


@LOOKS
def test_a_centre_that_keeps_near_is_always_in_view(camera):
    """The ladder's is at the fourth corner of its rectangle."""
    figure = figure_of("ladder", "instant-centre", camera=camera)
    assert np.all(next(d.shown for d in figure.annotations if d.key == "instant_centre:bar"))


def test_a_still_makes_room_for_the_centre_of_its_position():
    still = compose_still(centrode.load("offset-slider-crank"), 0.0)
    assert seen(still, "instant_centre:rod").all()
