"""What is said of a spatial mechanism's motion, and its Motion in Python."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.analysis import events
from centrode.kinematics_core.export.summary import summary
from centrode.kinematics_core.solved import cycle_of, solver_of
from centrode.kinematics_core.spatial.analysis.features import Features
from support.spatial_cases import CASES, hinges
from support.spatial_specimens import TOP_OF_COLLAR, collars, parallelogram, tables


def case(name):
    return centrode.load(CASES / f"{name}.toml")


def structure(mechanism):
    return centrode.analyze(mechanism)["structure"]


def test_both_kinds_are_of_the_public_classes():
    for mechanism in (case("gimbal"), centrode.load("crank-rocker")):
        assert isinstance(mechanism, centrode.Mechanism)
        assert isinstance(motion := centrode.solve(mechanism), centrode.Motion)
        assert motion.mechanism is mechanism


@pytest.mark.parametrize(
    ("planar", "spatial"), [("angle", "rotation"), ("instant_centre", "screw_axis")]
)
def test_a_method_of_the_other_kind_names_the_right_one(planar, spatial):
    with pytest.raises(centrode.InputError, match=f"^{planar} is for planar.*use {spatial}$"):
        getattr(centrode.solve(case("rssr")), planar)("crank")
    with pytest.raises(centrode.InputError, match=f"^{spatial} is for spatial.*use {planar}$"):
        getattr(centrode.solve(centrode.load("crank-rocker")), spatial)("crank")


@pytest.mark.parametrize(
    ("name", "link", "kind", "point", "direction"),
    [
        ("rssr", "ground", "fixed", None, None),
        ("rssr", "crank", "rotation", [0, 0, 0], [0, 0, 1]),
        ("rssr", "rocker", "rocking", [40, 120, 20], [1, 0, 0]),
        ("rssr", "rod", "general", None, None),
        ("sarrus", "top", "translation", None, [0, 0, 1]),
        ("sarrus", "upper1", "planar", None, [0, 1, 0]),
        ("rolling-cone", "cone", "spherical", [0, 0, 0], None),
        ("face-variator", "wheel", "cylindrical", [80, 0, 40], [1, 0, 0]),
        ("differential-screw", "spindle", "helical", [0, 0, 0], [1, 0, 0]),
    ],
)
def test_a_kind_of_motion_comes_with_what_it_keeps(name, link, kind, point, direction):
    found = structure(case(name))
    assert found["motions"][link] == kind
    assert found["invariants"][link] == {
        "point": point and pytest.approx(point),
        "direction": direction and pytest.approx(direction),
        "pitch": pytest.approx(12 / math.tau) if kind == "helical" else None,
    }


def test_the_fixed_point_of_a_spherical_motion_need_not_be_named():
    gimbal = tables(
        {"O": [1, 2, -4], "A": [1, 7, 3], "C": [5, 2, 3]},
        {"ground": "O", "outer": "O A", "inner": "A C"},
        [{"turn": "outer", "speed": 1}, {"turn": "inner", "on": "outer", "speed": 2}],
        hinge=hinges(O="z", A="y"),
    )
    assert structure(centrode.build(gimbal))["invariants"]["inner"]["point"] == pytest.approx(
        [1, 2, 3]
    )


def test_a_frame_without_points_moves_when_another_link_is_held():
    inverted = centrode.build({**collars(), "ground": "upper"})
    found = structure(inverted)
    assert (found["motions"]["frame"], found["motions"]["upper"]) == ("translation", "fixed")
    frame = centrode.solve(inverted, 1).of_link("frame")
    assert_allclose(np.ravel(frame.base), [0, 0, 0.6, 0, 0, 0.6, 0, 0, 0], atol=1e-12)


def test_gears_are_summed_up():
    said = [line.text for line in summary(centrode.analyze(case("worm-gear")))]
    assert "worm and wheel: right-handed worm, 2 starts and 30 teeth, module 4 mm, ratio 15" in said
    lead = math.pi * 4 * 2
    angle = math.degrees(math.atan(lead / (math.tau * 20)))
    assert f"shafts at 90°, 80 mm apart; lead {lead:g} mm, lead angle {angle:.5g}°" in said
    said = [line.text for line in summary(centrode.analyze(case("bevel-differential")))]
    cone = math.degrees(math.atan(20 / 12))
    assert any(f"shafts at 90°; pitch cones of {cone:.5g}° and {90 - cone:.5g}°" in s for s in said)


def test_a_swing_and_its_extremes_are_those_of_the_positions():
    motion = centrode.solve(mechanism := case("rssr"), frames=7200)
    _, y, z = (motion.position("B") - [40, 120, 20]).T
    angle = np.degrees(np.arctan2(z, y))
    (stroke,) = structure(mechanism)["strokes"]
    assert (stroke["link"], stroke["unit"]) == ("rocker", "°")
    assert stroke["stroke"] == pytest.approx(np.ptp(angle), rel=1e-6)
    frames = np.sort([angle.argmin(), angle.argmax()])
    assert_allclose(np.ravel(stroke["extreme_positions"]), 40 + frames / 20, atol=0.05)
    share = np.ptp(frames) / 7200
    assert stroke["quick_return_ratio"] == pytest.approx((1 - share) / share, abs=1e-3)
    features = Features(solver_of(mechanism), cycle_of(mechanism))
    assert_allclose(events.extreme_times(features), stroke["extreme_times"])


def test_a_sleeve_has_a_stroke_and_a_swing():
    drives = [{"turn": "sleeve", "law": "20*sin(t)"}, {"slide": "sleeve", "law": "3*sin(2*t)"}]
    sleeve = tables(
        {"A": [0, 0, 0], "B": [0, 4, 1]},
        {"sleeve": "A B"},
        drives,
        sleeve=[{"link": "sleeve", "axis": [1, 1, 1]}],
    )
    strokes = structure(centrode.build(sleeve))["strokes"]
    assert {each["unit"]: each["stroke"] for each in strokes} == pytest.approx({"cm": 6, "°": 40})


def test_the_turns_of_a_screw_are_counted_on():
    screw = tables(
        {"A": [0, 0, 0]},
        {"screw": "A"},
        [{"turn": "screw", "law": "500*sin(t)"}],
        screw=[{"link": "screw", "axis": "z", "lead": 0.9}],
    )
    (stroke,) = structure(centrode.build(screw))["strokes"]
    assert stroke["stroke"] == pytest.approx(0.9 * 1000 / 360)
    assert np.ravel(stroke["extreme_positions"]) == pytest.approx([500, -500])


def test_change_points_are_located():
    report = centrode.analyze(centrode.build(parallelogram()))
    found = report["structure"]["singular_positions"]
    assert {each["kind"] for each in found} == {"change point"}
    assert sorted(each["position"][0] for each in found) == pytest.approx([90, 270])
    assert "coupler: translation on a curve" in [line.text for line in summary(report)]


def test_limits_are_located():
    found = structure(centrode.build(collars()))["singular_positions"]
    assert [each["position"][0] for each in found] == pytest.approx(
        [-6 - TOP_OF_COLLAR, TOP_OF_COLLAR]
    )


def test_a_dead_start_has_every_value_that_exists():
    later, start = centrode.analyze(centrode.build(collars(TOP_OF_COLLAR)), [1, 0])["states"]
    assert abs(later["points"]["B"]["position"][1]) == pytest.approx(
        math.sqrt(45 - (math.sqrt(45) - 0.6) ** 2)
    )
    assert start["points"]["A"]["velocity"] == pytest.approx([0, 0, -0.6])
    assert start["points"]["B"] == {
        "position": pytest.approx([2, 0, 0], abs=1e-6),
        "velocity": None,
        "acceleration": None,
    }
    rod = start["links"]["rod"]
    assert (rod["omega"], rod["epsilon"], rod["screw_axis"]) == (None, None, None)
    assert np.linalg.norm(rod["rotation"]) == pytest.approx(1)
    assert start["links"]["lower"]["omega"] == [0, 0, 0]


@pytest.mark.parametrize(("assembly", "sign"), [(1, "+"), (2, "−")])
def test_it_leaves_a_dead_start_the_way_that_it_says(assembly, sign):
    mechanism = centrode.build(collars(TOP_OF_COLLAR), assembly=assembly)
    assert (centrode.solve(mechanism, 1).position("B")[0, 1] > 0) == (sign == "+")
    said = f"It leaves with B moving toward {sign}y; assembly = {3 - assembly} takes the other way"
    assert said in cycle_of(mechanism).note


def test_at_a_dead_start_the_driven_link_keeps_its_axis():
    # The crank and the rod are in line, and the rocker can go no further.
    rocker = tables(
        {"O": [0, 0, 0], "A": [0.8, 0.6, 0], "B": [3.2, 2.4, 0], "Q": [4, 0, 0]},
        {"ground": "O Q", "crank": "O A", "rod": "A B", "rocker": "Q B"},
        [{"turn": "rocker", "speed": -1}],
        hinge=hinges(O="z", Q="-z"),
    )
    links = centrode.analyze(centrode.build(rocker))["states"][0]["links"]
    assert links["crank"]["omega"] is None
    assert links["rocker"]["omega"] == pytest.approx([0, 0, 1])
    assert links["rocker"]["screw_axis"] == {
        "point": pytest.approx([4, 0, 0]),
        "direction": pytest.approx([0, 0, 1]),
        "pitch": 0,
    }


def test_rounding_is_not_reported():
    (state,) = centrode.analyze(case("hooke-joint"), 0.7)["states"]
    assert state["points"]["O"] == dict.fromkeys(("position", "velocity", "acceleration"), [0] * 3)
    assert state["links"]["cross"]["screw_axis"]["pitch"] == 0
    assert state["links"]["output"]["omega"][2] == 0


def test_a_mechanism_at_rest_has_a_structure_but_no_cycle():
    report = centrode.analyze(centrode.build(collars(speed=0)))
    assert (report["cycle"], report["structure"]["kutzbach"]) == (None, 2)
    assert [line.topic for line in summary(report)] == ["links", "pairs", "kutzbach", "mobility"]
