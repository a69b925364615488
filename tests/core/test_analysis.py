"""What `analyze` says holds for the mechanism, and not only for the stretch that is played."""

import math
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.export.report import analyze, overview
from centrode.kinematics_core.export.summary import summary
from centrode.kinematics_core.planar.solver.solver import Solver
from support.mechanisms import edited, example, fault_case, four_bar, linkage, slider_crank, xy


def structure(definition):
    return overview(centrode.build(definition))["structure"]


def transmission(definition):
    return [(each["min"], each["max"]) for each in structure(definition)["transmission_angles"]]


def by_cosine_rule(a, b, *opposites):
    return tuple(math.degrees(math.acos((a * a + b * b - c * c) / (2 * a * b))) for c in opposites)


def test_a_scissor_opens_from_flat_to_flat():
    assert transmission(fault_case("transmission-range")) == [(0, 180)]


@pytest.mark.parametrize("speed", [1, -1])
def test_a_dyads_range_runs_up_to_the_limits_that_another_group_sets(speed):
    # The crank stops at ±90°, and works a slider-crank of its own meanwhile.
    definition = four_bar(3, 3, 2, 4, drive=[{"turn": "crank", "speed": speed}])
    definition["points"]["P"] = [1.5 + math.sqrt(25 - 6.75), 0]
    definition["links"] |= {"rod": {"points": ["A", "P"]}, "piston": {"points": ["P"]}}
    definition["slider"] = [{"link": "piston", "angle": 0}]
    expected = [(0, 180), tuple(np.degrees(np.arccos([0.6, -0.6])))]
    assert_allclose(sorted(transmission(definition)), expected, atol=1e-7)


@pytest.mark.parametrize(
    "changes",
    [
        {"view": {"duration": 0.2}},
        {"drive": [{"turn": "crank", "acceleration": 2}]},
        {"drive": [{"turn": "crank", "speed": -1, "acceleration": 2}]},
    ],
)
def test_a_short_playback_changes_neither_kinds_nor_ranges(changes):
    definition = four_bar(1, 3, 3, 4, **changes)
    assert list(structure(definition)["motions"].values())[1:] == ["rotation", "general", "rocking"]
    assert_allclose(transmission(definition), [by_cosine_rule(3, 3, 3, 5)], atol=1e-7)


def test_a_law_that_keeps_to_part_of_the_range_has_the_extremes_of_that_part():
    definition = four_bar(1, 3, 3, 4, drive=[{"turn": "crank", "law": "45 + 45*sin(t)"}])
    assert structure(definition)["motions"]["crank"] == "rocking"
    assert_allclose(transmission(definition), [by_cosine_rule(3, 3, 3, 17**0.5)], atol=1e-7)


def test_a_cams_pressure_angle_is_the_greatest_of_a_whole_turn():
    # An eccentric: sin α = e / (R + r), whatever is played.
    definition = linkage(
        {"O": 0, "B": 5j},
        {"ground": "O", "crank": "O", "follower": "B"},
        slider=[{"link": "follower", "angle": 90}],
        view={"duration": 0.1},
    )
    circle = {"centre": [0, 1], "radius": 3}
    definition["cam"] = [
        {"link": "crank", "centre": "O", "follower": "follower", "point": "B", "roller": 1}
        | {"circles": [circle]}
    ]
    (cam,) = overview(centrode.build(definition))["cams"]
    assert cam["greatest_pressure_angle"] == pytest.approx(math.degrees(math.asin(1 / 4)))


@pytest.mark.parametrize(
    ("name", "links"),
    [("stepped-pulleys", ["wheel2", "wheel3"]), ("planetary", ["ring"]), ("collar", ["rod"])],
)
def test_a_wheel_that_goes_on_turning_does_not_rock(name, links):
    motions = structure(fault_case(name))["motions"]
    assert [motions[link] for link in links] == ["rotation"] * len(links)


def test_a_slow_wheel_rotates_and_a_dying_swing_rocks():
    definition = edited(fault_case("stepped-pulleys"), ["belt", 0, "radii"], [0.001, 0.9])
    assert structure(definition)["motions"]["wheel3"] == "rotation"
    swing = slider_crank(1, 3, drive=[{"turn": "crank", "law": "30*exp(-t/9)*cos(t)"}])
    assert structure(swing)["motions"]["crank"] == "rocking"


@pytest.mark.parametrize("speed", [1, 0])
def test_a_truss_on_the_ground_is_ground_to_grashofs_rule(speed):
    found = structure(edited(fault_case("grashof-locked"), ["drive", 0, "speed"], speed))
    (bar,) = found["grashof"]
    assert (bar["links"], bar["class"]) == (
        ["ground", "crank", "coupler", "rocker"],
        "crank-rocker",
    )
    assert_allclose(bar["lengths"], [29**0.5, 1, 17**0.5, 17**0.5])
    assert [each["point"] for each in found["transmission_angles"]] == ["B"] * speed


def test_a_truss_may_be_the_coupler():
    definition = four_bar(1, 3, 3, 4)
    a, b = (complex(*definition["points"][point]) for point in "AB")
    definition["points"] |= {"M": xy((a + b) / 2 + 1j), "N": xy((a + b) / 2 - 0.5j)}
    del definition["links"]["coupler"]
    definition["links"] |= {ends: {"points": list(ends)} for ends in ("AM", "AN", "MN", "MB", "NB")}
    (bar,) = structure(definition)["grashof"]
    assert (bar["class"], sorted(bar["lengths"])) == ("crank-rocker", pytest.approx([1, 3, 3, 4]))


@pytest.mark.parametrize("definition", [fault_case("planetary"), example("planetary-train")])
def test_a_planet_and_its_carrier_are_no_triad(definition):
    kinds = {len(g["links"]): g["kind"] for g in structure(definition)["groups"]}
    assert kinds[2] == "epicyclic group"


def test_no_rounding_is_printed_as_a_position():
    limits = structure(fault_case("tangent"))["singular_positions"]
    assert [each["position"] for each in limits] == [[0], [pytest.approx(180)]]
    for definition in (fault_case("tangent"), four_bar(1, 2, 1, 2), slider_crank(1, 3)):
        printed = " ".join(line.text for line in summary(overview(centrode.build(definition))))
        assert " at 0°" in printed
        assert not re.search(r"\de-\d|360°", printed)


def test_rates_that_vanish_are_zero_at_a_change_point_and_at_rest():
    flat = math.radians(120) + np.linspace(-0.1, 0.1, 41)
    for state in analyze(centrode.build(four_bar(1, 2, 1, 2)), flat)["states"]:
        assert [state["links"]["coupler"][key] for key in ("angle", "omega", "epsilon")] == [0] * 3
    swing = four_bar(1, 3, 3, 4, drive=[{"turn": "crank", "law": "60 + 30*sin(t)"}])
    (state,) = analyze(centrode.build(swing), [math.pi / 2])["states"]
    assert state["points"]["B"]["velocity"] == [0, 0]


def test_a_follower_that_dwells_is_extreme_where_it_arrives_and_has_no_quick_return():
    definition = example("knife-edge-cam")
    definition["cam"][0]["motion"] = [
        {"rise": 30, "over": 100},
        {"dwell": 50},
        {"return": 30, "over": 210},
    ]
    (stroke,) = structure(definition)["strokes"]
    assert (stroke["stroke"], stroke["quick_return_ratio"]) == (pytest.approx(30), None)
    assert_allclose(sorted(np.ravel(stroke["extreme_positions"])), [0, 100], atol=1e-7)


def engine(cylinders):
    axes = np.exp(2j * np.pi * np.arange(cylinders) / (cylinders + 0.3))
    points = {"O": [0, 0], "A": [1, 0], **{f"B{k}": xy(4 * u) for k, u in enumerate(axes)}}
    links = {"ground": {"points": ["O"]}, "crank": {"points": ["O", "A"]}}
    for k in range(cylinders):
        links |= {f"rod{k}": {"points": ["A", f"B{k}"]}, f"piston{k}": {"points": [f"B{k}"]}}
    angles = np.degrees(np.angle(axes))
    sliders = [{"link": f"piston{k}", "angle": float(angle)} for k, angle in enumerate(angles)]
    return linkage({}, {}, slider=sliders) | {"points": points, "links": links}, angles


def test_all_extremes_are_found_together_however_many_links_there_are(monkeypatch):
    solves, motion = [], Solver.motion
    monkeypatch.setattr(Solver, "motion", lambda *given: solves.append(1) or motion(*given))
    definition, axes = engine(60)
    strokes = structure(definition)["strokes"]
    assert_allclose([each["stroke"] for each in strokes], [2] * 60)
    found = np.array([np.ravel(each["extreme_positions"]) for each in strokes])
    assert_allclose(np.sin(np.radians(found - axes[:, None])), 0, atol=1e-9)
    assert len(solves) < 20
