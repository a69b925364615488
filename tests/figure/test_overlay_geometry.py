"""Centres, paths and positions, on their geometry: lines meet, curves roll without slip."""

import itertools
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.figures.compose import Composer
from centrode.kinematics_core.figures.overlays.centrodes import centrode_pieces
from support.differences import Differences, assert_close, centre_through
from support.figures import (
    depths_outside,
    drawn,
    figure_of,
    keys,
    legends,
    motion_of,
    off_line,
    posed,
    seen,
    wording,
)
from support.mechanisms import linkage, slider_crank, z
from support.specimens import BOTH_SENSES, specimen


@pytest.mark.parametrize(
    ("name", "link"),
    [("offset-slider-crank", "rod"), ("wheel-on-slope", "wheel"), ("shaper-on-rocker", "lever")],
)
def test_the_perpendiculars_meet_at_the_centre_and_the_arrow_turns_with_the_link(name, link):
    figure = figure_of(name, "velocity", "instant-centre")
    motion, centre = motion_of(figure), drawn(figure, f"instant_centre:{link}")
    assert centre.shown.any()
    assert_allclose(centre.place[centre.shown], z(motion.instant_centre(link)[centre.shown]))
    for line in (
        each for each in keys(figure, f"perpendicular:{link}") if not each.key.endswith("square")
    ):
        velocity = z(motion.velocity(line.key.split(":")[-1]))
        assert_allclose(((line.end - line.start) * velocity.conj()).real[line.shown], 0, atol=1e-6)
        assert_allclose(
            line.end[centre.shown & line.shown], centre.place[centre.shown & line.shown], atol=1e-7
        )
    arrow, omega = drawn(figure, f"omega:{link}"), motion.omega(link)
    turns = np.abs(omega) > 1e-9
    assert np.all(arrow.sense[turns] == np.sign(omega[turns]))
    assert not np.any(arrow.shown & ~turns)


def test_a_far_centre_is_a_pointer_at_the_edge_and_reads_infinity_at_translation():
    figure = figure_of("crank-and-disc", "instant-centre:rod")
    centre, pointer, endless = (
        drawn(figure, f"instant_centre:rod{end}") for end in ("", ":pointer", ":infinity")
    )
    assert np.all(centre.shown != pointer.shown)
    assert list(np.flatnonzero(endless.shown)) == [0, 12]
    assert figure.frame.holds(pointer.place).all()
    assert abs(math.cos(pointer.angle[0])) < 1e-9
    assert figure.frame.height < 1.3 * figure_of("crank-and-disc").frame.height


def test_parallel_velocities_get_the_line_through_their_tips():
    figure = figure_of("involute", "velocity", "instant-centre")
    line = drawn(figure, "tips:line")
    for place in (drawn(figure, "velocity:M").end, drawn(figure, "instant_centre:line").place):
        assert off_line(line, place)[line.shown].max() < 1e-6
    assert line.shown.sum() > 18


def test_the_ladders_centrodes_are_cardans_circles():
    figure = figure_of("ladder", "centrodes")
    fixed, moving = (drawn(figure, f"centrode:bar:ground:{link}") for link in ("ground", "bar"))
    assert_allclose(np.abs(fixed.place + np.concatenate(fixed.lines)), 2, atol=2e-3)
    middle = z(motion_of(figure).position("A") + motion_of(figure).position("B")) / 2
    posed = moving.place[:, None] + np.concatenate(moving.lines) * np.exp(
        1j * moving.angle[:, None]
    )
    assert_allclose(np.abs(posed - middle[:, None]), 1, atol=2e-3)


def test_the_centrodes_of_two_moving_links_roll_on_each_other_without_slip():
    figure = figure_of("double-crank", "centrodes:coupler/ground", frames=90)
    contact, runs = drawn(figure, "instant_centre:coupler").place, []
    for link in ("coupler", "ground"):
        curve = drawn(figure, f"centrode:coupler:ground:{link}")
        own = (contact - curve.place) * np.exp(-1j * curve.angle)
        assert np.abs(depths_outside(own, curve.lines)).max() < 0.1
        runs.append(np.abs(np.diff(own)).sum())
    assert runs[0] == pytest.approx(runs[1], rel=5e-3)
    crossed = figure_of("antiparallelogram", "centrodes:follower/crank")
    hyperbola = np.concatenate(drawn(crossed, "centrode:follower:crank:crank").lines)
    pin = 50 * np.exp(1j * math.radians(70))
    assert_allclose(np.abs(hyperbola) + np.abs(hyperbola - pin), 120, atol=0.1)


def test_centrodes_are_broken_at_infinity():
    figure = figure_of("offset-slider-crank", "centrodes")
    fixed = drawn(figure, "centrode:rod:ground:ground")
    assert len(fixed.lines) >= 2
    for line in fixed.lines:
        middles = fixed.place + (line[1:] + line[:-1]) / 2
        # The centre is where the crank's line meets the perpendicular at B, 100 from A.
        ends = [
            np.abs(sign * 30 * middles / np.abs(middles) - (middles.real + 49j)) - 100
            for sign in (1, -1)
        ]
        assert np.abs(ends).min(0).max() < 0.3


@pytest.mark.parametrize("name", ["crank-rocker", "offset-slider-crank", "shaper-on-rocker"])
def test_kennedy_has_every_centre_and_each_three_are_in_line(name):
    figure = figure_of(name, "kennedy")
    links = figure.mechanism.link_names
    centres = {
        pair: drawn(figure, f"kennedy:{':'.join(pair)}")
        for pair in itertools.combinations(links, 2)
    }
    checked = 0
    for triple in itertools.combinations(links, 3):
        a, b, c = (centres[pair] for pair in itertools.combinations(triple, 2))
        shown = a.shown & b.shown & c.shown
        checked += shown.sum()
        assert_allclose(
            ((b.place - a.place) * np.conj(c.place - a.place)).imag[shown], 0, atol=1e-5
        )
    assert checked > 10


def test_the_curvature_of_an_ellipse():
    figure = figure_of("ellipsograph", "curvature:M")
    place, circle = z(motion_of(figure).position("M")), drawn(figure, "curvature:M:circle")
    evolute = (130**2 - 30**2) * (place.real**3 / 130**4 - 1j * place.imag**3 / 30**4)
    assert_allclose(circle.centre, evolute, atol=1e-5)
    assert_allclose(circle.radius, np.abs(evolute - place), atol=1e-5)


@pytest.mark.parametrize("count", [8, 12])
def test_ghosts_are_numbered_from_an_extreme_position(count):
    figure = figure_of("offset-engine", "ghosts", ghosts=count)
    pins = np.array([drawn(figure, f"ghosts:A:{k}").place for k in range(count)])
    assert_allclose(pins[1:] / pins[:-1], np.exp(1j * math.tau / count))
    assert drawn(figure, "ghosts:B:0").place.real == pytest.approx(math.sqrt(240**2 - 24**2))
    assert drawn(figure, "ghosts:extreme").lines
    assert (
        np.abs(np.concatenate(drawn(figure_of("ladder", "ghosts"), "ghosts:dead").lines).imag).max()
        < 1e-3
    )


def test_groups_share_a_colour_and_an_assur_point_needs_only_two_legs():
    points = {"O": 0, "A": 1, "B": 5 + 3j, "C": 9 + 4j, "D": 7 + 6j, "Q": 10 - 2j, "R": 2 + 10j}
    figure = figure_of(
        linkage(
            points,
            {"ground": "OQR", "crank": "OA", "rod": "AB", "plate": "BCD", "one": "QC", "two": "RD"},
        ),
        "groups",
    )
    assert (
        len(
            {drawn(figure, f"link:{link}").ink for link in ("rod", "plate", "one", "two")}
            - {drawn(figure, "link:crank").ink}
        )
        == 1
    )
    # The two legs from the ground meet at the plate's point that is at rest.
    assert_allclose(
        drawn(figure, "assur:plate:3").place,
        z(motion_of(figure).instant_centre("plate")),
        rtol=1e-6,
    )


def test_a_trace_ends_at_its_point():
    for name in ("cycloid", "hypocycloid"):
        figure = figure_of(name, "trace:M")
        curve = drawn(figure, "path:M")
        ends = np.interp(curve.drawn, np.linspace(0, 1, len(curve.lines[0])), curve.lines[0])
        assert_allclose(ends, z(motion_of(figure).position("M")), atol=0.02)


def test_targets_that_make_no_sense_are_refused():
    for overlay in ("relative:O/B", "kennedy:crank/rod", "centrodes:A/B"):
        with pytest.raises(centrode.InputError, match="needs t"):
            figure_of("offset-slider-crank", overlay)


@BOTH_SENSES
@pytest.mark.parametrize(
    ("name", "link"),
    [("crank-rocker", "coupler"), ("swinging-block", "rod"), ("wheel-on-crank", "wheel")],
)
def test_the_centres_are_where_a_link_has_no_velocity_and_no_acceleration(name, link, sense):
    figure, motion = specimen(name, sense, "instant-centre", "acceleration")
    for order, key in enumerate((f"instant_centre:{link}", f"acceleration_centre:{link}"), 1):
        frames, usual = seen(figure, key), np.abs(motion.carried(link, 0, order)).max()
        still = motion.carried(link, drawn(figure, key).place, order)
        assert_close(still[frames], 0, least=usual)


@BOTH_SENSES
def test_a_pointer_aims_at_the_centre_that_is_off_the_picture(sense):
    figure, motion = specimen("offset-slider-crank", sense, "instant-centre")
    pointer = drawn(figure, "instant_centre:rod:pointer")
    way = motion.centre("rod") - pointer.place
    assert_close(np.exp(1j * pointer.angle)[pointer.shown], (way / np.abs(way))[pointer.shown])


@BOTH_SENSES
def test_a_centre_at_infinity_is_pointed_at_on_the_side_that_it_comes_back_from(sense):
    drive = [{"turn": "crank", "speed": 2 * sense, "start": 90}]
    figure = figure_of(slider_crank(1, 3, 0.4, drive=drive), "instant-centre:rod")
    frames = seen(figure, "instant_centre:rod:infinity")
    assert list(np.flatnonzero(frames)) == [0, 12]
    way = Differences(figure.mechanism, figure.timeline.times[frames] + 1e-3).centre("rod")
    aim = np.exp(1j * drawn(figure, "instant_centre:rod:pointer").angle[frames])
    assert_close(aim, way / np.abs(way), 0.02)


@BOTH_SENSES
@pytest.mark.parametrize(
    "name", ["crank-rocker", "shaper-with-ram", "block-on-crank", "parallelogram"]
)
def test_two_links_move_alike_at_their_relative_centre(name, sense):
    figure, motion = specimen(name, sense, "kennedy")
    links, size = figure.mechanism.link_names, figure.mechanism.size
    for (j, first), (k, second) in itertools.combinations(enumerate(links, 1), 2):
        key = f"kennedy:{first}:{second}"
        if seen(figure, f"{key}:infinity").all():
            aim = np.exp(1j * drawn(figure, f"{key}:pointer").angle)
            slip = motion.carried(first, 0, 1) - motion.carried(second, 0, 1)
            assert_close((slip / aim).real, 0, 1e-3, least=np.abs(slip).max())
        else:
            assert wording(figure, f"{key}:label") == f"P{j}{k}"
            frames = seen(figure, f"{key}:label")
            miss = drawn(figure, key).place - motion.centre(first, second)
            assert_close(miss[frames], 0, 1e-4, least=size)


@BOTH_SENSES
@pytest.mark.parametrize(("link", "against"), [("coupler", "ground"), ("follower", "crank")])
def test_each_centrode_is_carried_by_the_link_that_its_legend_names(link, against, sense):
    figure, motion = specimen("double-crank", sense, f"centrodes:{link}/{against}")
    centre = motion.centre(link, against)
    near = np.flatnonzero(figure.frame.mapped(0.6, 0.4 * figure.frame.centre).holds(centre))
    assert len(near) > 3
    for carrier, role in ((link, "moving"), (against, "fixed")):
        curve = drawn(figure, f"centrode:{link}:{against}:{carrier}")
        name = f"{role} centrode" if against == "ground" else f"centrode on {carrier}"
        assert legends(figure)[name] == curve.ink
        turns = curve.angle - motion.link(carrier)
        assert np.ptp(turns) < 1e-9
        for frame in near:
            assert abs(depths_outside(centre[[frame]], posed(curve, frame))) < 0.5


@BOTH_SENSES
@pytest.mark.parametrize(("name", "point"), [("crank-rocker", "C"), ("wheel-on-crank", "M")])
def test_the_osculating_circle_goes_through_neighbouring_places_of_its_point(name, point, sense):
    figure, motion = specimen(name, sense, f"curvature:{point}")
    here = motion.point(point)
    centre = centre_through(*Differences(figure.mechanism, motion.times, 1e-4).path(point)[1:4])
    circle = drawn(figure, f"curvature:{point}:circle")
    assert_allclose(circle.centre - here, centre - here, rtol=1e-3)
    assert_allclose(circle.centre + circle.radius * np.exp(1j * circle.angle), here)
    assert_allclose(drawn(figure, f"curvature:{point}").place - here, centre - here, rtol=1e-3)


@BOTH_SENSES
def test_names_paths_and_traces_keep_to_their_points(sense):
    figure, motion = specimen("crank-rocker", sense, "names", "paths:A+B", "trace:C")
    for point in "ABC":
        assert wording(figure, f"name:{point}") == point
        beside = np.abs(drawn(figure, f"name:{point}").place - motion.point(point))
        assert beside.max() < 12 * figure.length_scale
        lines = drawn(figure, f"path:{point}").lines
        assert np.abs(depths_outside(motion.point(point), lines)).max() < 0.1
    trace = drawn(figure, "path:C")
    ends = np.interp(trace.drawn, np.linspace(0, 1, len(trace.lines[0])), trace.lines[0])
    assert_close(ends, motion.point("C"), 1e-3)


@BOTH_SENSES
def test_ghosts_are_numbered_the_way_that_the_crank_turns(sense):
    drive = [{"turn": "crank", "speed": 2 * sense}]
    figure = figure_of(slider_crank(1, 3, 0.4, drive=drive), "ghosts", ghosts=8)
    assert [wording(figure, f"ghosts:A:{k}:label") for k in range(8)] == list("01234567")
    pins, pistons = (
        np.array([drawn(figure, f"ghosts:{point}:{k}").place for k in range(8)]) for point in "AB"
    )
    assert_allclose(pins[1:] / pins[:-1], np.exp(1j * sense * math.tau / 8))
    assert_allclose(pistons, pins.real + np.sqrt(9 - (0.4 - pins.imag) ** 2) + 0.4j)


def test_the_ghost_of_a_wheel_is_its_rim():
    figure = figure_of("friction-wheels", "ghosts:small+large", ghosts=4)
    rims = np.concatenate(drawn(figure, "ghosts").lines)
    on_small, on_large = (np.isclose(np.abs(rims - hub), r) for hub, r in ((0, 25), (100, 75)))
    assert on_small.sum() > 20 < on_large.sum()
    assert np.all(on_small | on_large)


def test_a_swing_is_numbered_evenly_from_its_early_end():
    figure = figure_of("ladder", "ghosts:A", ghosts=6)
    steps = np.diff([drawn(figure, f"ghosts:A:{k}").place for k in range(6)])
    assert steps[0].real > 0.1
    assert_close(steps, steps[0].real, 1e-3)


@BOTH_SENSES
def test_links_are_numbered_and_a_kennedy_line_reaches_all_three_of_its_centres(sense):
    figure, motion = specimen("crank-rocker", sense, "kennedy")
    numbers = [wording(figure, f"kennedy:{link}") for link in ("crank", "coupler", "rocker")]
    assert numbers == ["2", "3", "4"]
    for triple in itertools.combinations(figure.mechanism.link_names, 3):
        line = drawn(figure, f"kennedy:{':'.join(triple)}")
        for pair in itertools.combinations(triple, 2):
            frames = seen(figure, f"kennedy:{':'.join(pair)}")
            share = ((motion.centre(*pair) - line.start) / (line.end - line.start))[frames]
            assert_close(share, np.clip(share.real, 0, 1), least=1)


def test_the_centrodes_of_two_cranks_are_followed_far_out_where_their_speeds_are_equal():
    mechanism = centrode.load("double-crank")
    context = Composer(mechanism, mechanism.view).context(np.zeros(1))
    pieces = [line for line, _ in centrode_pieces(context, "follower", "crank")]
    assert len(pieces) == 3
    for before, after in itertools.pairwise(pieces):
        assert min(abs(before[-1]), abs(after[0])) > 1e4 * mechanism.size
        assert after[0] / before[-1] == pytest.approx(-1, abs=0.3)


@BOTH_SENSES
def test_assur_points_are_where_the_lines_of_force_of_two_legs_meet(sense):
    figure, motion = specimen("shaper-on-rocker", sense, "groups")
    a, b, c, pivot = map(motion.point, ("A", "B", "C", "O1"))
    # The block pushes across the lever, the rocker along itself, and the ram across its guide.
    legs = [(a, 1j * (c - b)), (b, b - pivot), (c, 1j)]
    points = [drawn(figure, f"assur:lever:{k}").place for k in (1, 2, 3)]
    for (p, u), (q, v) in itertools.combinations(legs, 2):
        meeting = p + u * ((q - p) / v).imag / (u / v).imag
        assert min(np.abs(point / meeting - 1).max() for point in points) < 1e-6
