"""The marks that give a sense or an angle, by the shapes that a viewer sees."""

import re
import xml.etree.ElementTree as ET

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.export.svg import to_svg
from centrode.kinematics_core.figures.box import Box
from centrode.kinematics_core.figures.compose import compose_still
from centrode.kinematics_core.figures.draft import compose_draft
from centrode.kinematics_core.figures.primitives import Marker
from support.differences import Differences, assert_close
from support.figures import drawn, glyph_outlines, seen, span
from support.specimens import BOTH_SENSES, specimen, unsteady


def sense_of(outlines):
    """1 if the arrow's head lies counter-clockwise of its shaft and narrows that way, and −1 if
    both hold clockwise."""
    shaft, head = sorted(outlines, key=len, reverse=True)
    bearings = np.angle(head / shaft.mean())
    # Of the head's three corners, the tip is the one that is between the others in radius.
    tip = np.argsort(np.abs(head))[1]
    leads = np.sign([*bearings, *np.delete(bearings[tip] - bearings, tip)])
    assert len(head) == 3
    assert np.ptp(leads) == 0
    return leads[0]


def senses(figure, key):
    frames = np.flatnonzero(seen(figure, key))
    return frames, [sense_of(glyph_outlines(drawn(figure, key), frame)) for frame in frames]


@pytest.mark.parametrize("glyph", ["omega", "epsilon"])
@pytest.mark.parametrize("sense", [1, -1])
def test_a_turning_arrow_of_positive_sense_points_counter_clockwise(glyph, sense):
    assert sense_of(glyph_outlines(Marker("arrow", "text", glyph, 0j, 0.0, sense), 0)) == sense


@BOTH_SENSES
@pytest.mark.parametrize(
    ("name", "links"),
    [
        ("crank-rocker", ("crank", "coupler", "rocker")),
        ("shaper-with-ram", ("crank", "lever", "rod")),
        ("wheel-on-slope", ("wheel",)),
        ("epicycloid", ("arm", "wheel")),
    ],
)
def test_turning_arrows_go_the_way_of_omega_and_epsilon_round_their_centres(name, links, sense):
    figure, motion = specimen(name, sense, "instant-centre", "acceleration", frames=40)
    for link in links:
        for order, glyph in enumerate(("omega", "epsilon"), 1):
            key = f"{glyph}:{link}"
            frames, found = senses(figure, key)
            assert found
            assert found == list(np.sign(motion.link(link, order))[frames])
            usual = np.abs(motion.link(link, order)).max() * figure.mechanism.size
            still = motion.carried(link, drawn(figure, key).place, order)
            assert_close(still[frames], 0, least=usual)


@BOTH_SENSES
def test_turning_arrows_keep_their_sense_in_an_svg(sense):
    view = {"show": ["instant-centre", "acceleration"], "duration": 3}
    mechanism = centrode.build({**unsteady("crank-rocker", sense), "view": view})
    figure, motion = compose_still(mechanism, 0.4), Differences(mechanism, 0.4)
    groups = {each.get("data-centrode"): each for each in ET.fromstring(to_svg(figure)).iter()}
    for link, pivot in (("crank", "O1"), ("rocker", "O2")):
        centre = (motion.point(pivot)[0] - figure.frame.low) / figure.length_scale
        for order, glyph in enumerate(("omega", "epsilon"), 1):
            # The y of an SVG runs down from the top.
            outlines = [
                np.array([complex(float(x), 100 - float(y)) - centre for x, y in corners])
                for path in groups[f"{glyph}:{link}"]
                if (corners := re.findall(r"([-\d.]+),([-\d.]+)", path.get("d")))
            ]
            assert sense_of(outlines) == np.sign(motion.link(link, order)[0])


@BOTH_SENSES
def test_a_draft_shows_which_way_its_drive_will_go(sense):
    frame = Box(-200 - 200j, 300 + 200j)
    turned = compose_draft(centrode.build(unsteady("crank-rocker", sense)), frame)
    assert senses(turned, "drive:1")[1] == [sense]
    moved = compose_draft(centrode.build(unsteady("wheel-on-slope", sense)), frame)
    assert np.angle(sense * span(moved, "drive:1"), deg=True) == pytest.approx(-10)


def assert_square_between(figure, key, corner, first, second):
    marker, frames = drawn(figure, key), np.flatnonzero(seen(figure, key))
    assert len(frames)
    for frame in frames:
        assert abs(marker.place[frame] - corner[frame]) < 1e-5 * figure.frame.height
        (outline,) = glyph_outlines(marker, frame)
        furthest = outline[np.abs(outline).argmax()]
        bisector = sum(arm[frame] / abs(arm[frame]) for arm in (first, second))
        assert abs(np.angle(furthest / bisector)) < 1e-3


@BOTH_SENSES
def test_a_right_angle_is_marked_between_its_two_arms(sense):
    overlays = "velocity", "instant-centre", "projections"
    figure, motion = specimen("offset-slider-crank", sense, *overlays)
    for point in "AB":
        place, velocity = motion.point(point), motion.point(point, 1)
        inward = motion.centre("rod") - place
        assert_square_between(figure, f"perpendicular:rod:{point}:square", place, velocity, inward)
    place, tip = motion.point("A"), drawn(figure, "velocity:A").end
    foot = drawn(figure, "projections:A:B:A").end
    assert_square_between(figure, "projections:A:B:A:square", foot, tip - foot, place - foot)


@BOTH_SENSES
def test_a_pointers_sharp_end_leads(sense):
    figure, motion = specimen("offset-slider-crank", sense, "instant-centre")
    key = "instant_centre:rod:pointer"
    frame = np.flatnonzero(seen(figure, key))[0]
    (outline,) = glyph_outlines(drawn(figure, key), frame)
    way = (motion.centre("rod") - drawn(figure, key).place)[frame]
    ahead = outline / way * abs(way)
    tip = ahead[ahead.real.argmax()]
    assert abs(tip.imag) < 1e-3 < ahead.imag.max()
