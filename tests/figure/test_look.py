"""What must hold for any picture: legible, steady labels, and parts that clear."""

import itertools
import random

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.figures import text
from centrode.kinematics_core.figures.compose import compose
from centrode.kinematics_core.figures.primitives import Label
from centrode.kinematics_core.planar.model.guided import prismatic_pairs
from centrode.kinematics_core.view import LESSONS, OVERLAYS
from support.figures import clearance, drawn, figure_of, motion_of, outlines
from support.generator import generated, transformed
from support.mechanisms import PLANAR_EXAMPLES, SPATIAL_EXAMPLES, four_bar, in_look
from support.space import orbit, pinhole

CROWDED = ("names", "velocity", "instant-centre", "values", "velocity-plan", "charts")


def boxes(figure):
    """For each label: its centre in every frame, in sheet units, half its size, and when it
    shows."""
    count = len(figure.timeline.times)
    for label in (each for each in figure.drawn if isinstance(each, Label)):
        half = complex(text.width(label.text), text.CAP_HEIGHT) * label.size / 2
        place = label.place if label in figure.sheet else pinhole(figure.camera, label.place)
        place = place + label.offset
        yield (
            label,
            np.broadcast_to(place + (1 - 2 * label.align) * half.real, count),
            half,
            np.broadcast_to(label.shown, count),
        )


def assert_legible(figure):
    labels = list(boxes(figure))
    for label, centre, half, shown in labels:
        assert label.size >= 2.5, label.key
        low, high = (centre - half)[shown], (centre + half)[shown]
        assert np.all(
            (low.real > 0) & (low.imag > 0) & (high.real < 1600 / 9) & (high.imag < 100)
        ), label.key
    for (a, here, half, shown), (b, there, other, also) in itertools.combinations(labels, 2):
        apart = here - there
        overlap = (np.abs(apart.real) < (half + other).real - 1e-6) & (
            np.abs(apart.imag) < (half + other).imag
        )
        assert not np.any(overlap & shown & also), (a.key, b.key)


@pytest.mark.parametrize("name", PLANAR_EXAMPLES + SPATIAL_EXAMPLES[::4])
def test_every_example_is_legible(name):
    figure = compose(centrode.load(name), 120)
    assert_legible(figure)
    for each in figure.drawn:
        if each.key.startswith("name:"):
            assert np.all(each.shown), each.key


@pytest.mark.parametrize("name", ["shaper-with-ram", "wheel-on-slope", "jansen-leg"])
def test_every_overlay_and_lesson_is_legible(name):
    for overlay in set(OVERLAYS) - {"speed-rays"}:
        assert_legible(figure_of(name, "names", "values", overlay))
    for lesson in LESSONS:
        assert_legible(figure_of(name, "names", "values", lesson=lesson))
    assert_legible(figure_of(name, *CROWDED))


@pytest.mark.parametrize("name", ["offset-slider-crank", "jansen-leg", "planetary-train"])
def test_labels_are_legible_from_every_side(name):
    assert_legible(figure_of(name, *CROWDED, camera="3d"))
    assert_legible(compose(centrode.load(name), 90, viewpoint=orbit))


@pytest.mark.parametrize(
    "name", ["offset-slider-crank", "shaper-with-ram", "jansen-leg", "crank-rocker"]
)
@pytest.mark.parametrize("look", ["flat", "3d"])
def test_labels_glide(name, look):
    figure = compose(in_look(name, look))
    labels = {each.key: each for each in figure.annotations}
    for point in figure.mechanism.point_names:
        label = labels[f"name:{point}"]
        assert np.allclose(label.place[..., :2], motion_of(figure).position(point))
        offset = np.broadcast_to(label.offset, len(figure.timeline.times))
        assert np.abs(np.diff(offset, append=offset[0])).max() < 3, point


@pytest.mark.parametrize(
    "name",
    [
        "crank-rocker",
        "double-crank",
        "antiparallelogram",
        "three-coupled-cranks",
        "whitworth",
        "jansen-leg",
        "radial-engine",
        "walschaerts-valve-gear",
        "ellipsograph",
    ],
)
def test_no_link_or_pin_passes_through_another(name):
    figure = figure_of(name, frames=18)
    mechanism, slack = figure.mechanism, -0.1 * figure.length_scale
    sleeves = {frozenset(pair.links) for pair in prismatic_pairs(mechanism.pairs)}
    for frame in range(18):
        shapes = {link: outlines(figure, link, frame) for link in mechanism.moving_links}
        for a, b in itertools.combinations(shapes, 2):
            assert {a, b} in sleeves or clearance(shapes[a], shapes[b], 0) > slack, (frame, a, b)
        for point, link in itertools.product(mechanism.material_points, shapes):
            holders = mechanism.holders[point]
            if link not in holders and not any({link, holder} in sleeves for holder in holders):
                pin = outlines(figure, f"point:{point}", frame)[:1]
                assert clearance(pin, shapes[link], 0) > slack, (frame, point, link)


@pytest.mark.parametrize("scale", [1e-3, 3e4])
def test_the_picture_is_the_same_at_any_size(scale):
    definition = generated(5, ["RRP"])
    plain, other = (
        compose(centrode.build(transformed(definition, k, 0, random.Random(0))), 12)
        for k in (1, scale)
    )
    widths = [
        np.ptp(np.concatenate(drawn(each, "link:L1").prisms[0].contours).imag) / each.mechanism.size
        for each in (plain, other)
    ]
    assert widths[0] == pytest.approx(widths[1])
    assert other.frame.height / scale == pytest.approx(plain.frame.height, rel=0.3)


@pytest.mark.parametrize("speed", [1e-3, 1, 131, 1e5])
def test_any_speed_is_played_at_a_watchable_pace(speed):
    timeline = compose(
        centrode.build(four_bar(1, 3, 3, 4, drive=[{"turn": "crank", "speed": speed}]))
    ).timeline
    assert 120 <= timeline.length <= 260
    assert timeline.times[1] * timeline.length * speed == pytest.approx(2 * np.pi)


def test_too_much_for_one_frame_is_refused():
    with pytest.raises(centrode.InputError, match="do not fit in one frame"):
        figure_of("jansen-leg", "charts:A+B+C+D+E+F", "velocity-plan")
