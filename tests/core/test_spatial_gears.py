"""The sizes of gears in space, against the closed forms of the textbooks."""

import math

import pytest
from pytest import approx

import centrode
from centrode.kinematics_core.spatial.analysis.gearing import gear_report
from support.spatial_cases import spatial_case
from support.spatial_gears import (
    bevel_pair,
    bevel_planetary,
    gear,
    leaning,
    on_fixed_axes,
    spur_pair,
    spur_planetary,
    worm_pair,
)


def reported(definition):
    return gear_report(centrode.build(definition | {"unit": "mm"}))


def warnings(definition):
    return " | ".join(said for each in reported(definition) for said in each["warnings"])


def spur_contact_ratio(*teeth):
    """Of standard 20° teeth. A negative count is a ring's."""
    alpha = math.radians(20)
    return sum(
        math.copysign(math.sqrt((z / 2 + 1) ** 2 - (z / 2 * math.cos(alpha)) ** 2), z)
        - z / 2 * math.sin(alpha)
        for z in teeth
    ) / (math.pi * math.cos(alpha))


def test_the_centres_of_the_differential_are_those_of_its_pitch_circles():
    for each in reported(spatial_case("bevel-differential")):
        assert each["kind"] == "bevel" and each["module"] == approx(4)
        assert each["pitch_radii"] == approx([40, 24])
        assert each["cone_distance"] == approx(math.hypot(40, 24))
        assert each["pitch_angles"][0] == approx(math.degrees(math.atan(20 / 12)))


@pytest.mark.parametrize(("teeth", "angle"), [((20, 40), 90), ((25, 25), 60), ((30, 21), 110)])
def test_bevel_gears_agree_with_their_back_cones(teeth, angle):
    (found,) = reported(bevel_pair(teeth, angle, module=3))
    cones = [math.radians(each) for each in found["pitch_angles"]]
    assert sum(found["pitch_angles"]) == approx(angle) == found["shaft_angle"]
    assert math.sin(cones[0]) / math.sin(cones[1]) == approx(teeth[0] / teeth[1])
    for side, (z, cone) in enumerate(zip(teeth, cones, strict=True)):
        assert found["cone_distance"] == approx(3 * z / 2 / math.sin(cone))
        assert found["tip_radii"][side] == approx(3 * (z / 2 + math.cos(cone)))
        assert found["root_radii"][side] == approx(3 * (z / 2 - 1.25 * math.cos(cone)))
    # Tredgold's approximation: spur gears of z/cos δ teeth.
    virtual = [z / math.cos(cone) for z, cone in zip(teeth, cones, strict=True)]
    assert found["contact_ratio"] == approx(spur_contact_ratio(*virtual), rel=0.01)
    assert not found["warnings"]


def test_crown_and_internal_bevel_gears():
    (crown,) = reported(bevel_pair((20, 40), 120, module=2))
    assert crown["pitch_angles"] == approx([30, 90])
    (ring,) = reported(bevel_pair((20, 40), 30, module=2, internal=True))
    # tan δ₁ = sin Σ/(z₂/z₁ − cos Σ), and the ring's cone opens the other way.
    pinion = math.degrees(math.atan(0.5 / (2 - math.sqrt(0.75))))
    assert ring["pitch_angles"] == approx([pinion, 180 - 30 - pinion])


@pytest.mark.parametrize(("teeth", "is_undercut"), [(7, True), (10, False)])
def test_mitre_gears_of_few_teeth_are_undercut(teeth, is_undercut):
    # Equal spur gears interfere below 12.3 teeth, which is z/cos 45° for z = 8.7.
    (found,) = reported(bevel_pair((teeth, teeth)))
    assert found["undercut"] == [is_undercut] * 2


def test_a_worm_has_its_lead_and_lead_angle():
    (found,) = reported(spatial_case("worm-gear"))
    assert (found["kind"], found["hand"], found["ratio"]) == ("worm", "right", 15)
    assert found["pitch_radii"] == approx([20, 60])
    assert found["lead"] == approx(2 * math.pi * 4)
    assert found["lead_angle"] == approx(math.degrees(math.atan(2 / 10)))
    assert found["tip_radii"] == approx([24, 64]) and found["root_radii"] == approx([15, 55])
    # A rack and a pinion, at the axial pressure angle.
    alpha = math.atan(math.tan(math.radians(20)) * math.hypot(1, 0.2))
    path = (
        math.sqrt(16**2 - (15 * math.cos(alpha)) ** 2) - 15 * math.sin(alpha) + 1 / math.sin(alpha)
    )
    assert found["contact_ratio"] == approx(path / (math.pi * math.cos(alpha)))


@pytest.mark.parametrize("hand", ["right", "left"])
def test_an_oblique_worm_and_its_wheel_have_one_normal_pitch(hand):
    (found,) = reported(worm_pair((3, 30), 65, hand=hand, module=4))
    lead_angle = math.radians(found["lead_angle"])
    normal = found["lead"] / 3 * math.cos(lead_angle)
    helix = math.degrees(math.acos(normal / (math.pi * 4)))
    assert min(abs(helix - abs(found["lead_angle"] + off)) for off in (25, -25)) < 1e-6


def test_spur_gears_are_the_planar_ones():
    (found,) = reported(spur_pair((20, 40), along=25, sense=-1))
    assert (found["kind"], found["ratio"], found["module"]) == ("external", -2, approx(2))
    assert found["contact_ratio"] == approx(spur_contact_ratio(20, 40))


@pytest.mark.parametrize(
    ("definition", "words"),
    [
        (spur_pair((20, 40), module=3), "module 3 mm does not fit a and b"),
        (worm_pair((2, 30), module=6), "drawn with 4 mm"),
        (bevel_pair((20, 20), shift=[0.4, 0.2]), "drawn with 0.1 and -0.1"),
        (bevel_pair((20, 20), module=2, backlash=3), "more than their module"),
        (spur_pair((20, 40), backlash=3), "no shift or backlash"),
        (worm_pair((1, 2), shift=[0, -1.2]), "too few teeth"),
        (worm_pair((2, 30), 10), "too small an angle"),
        (bevel_planetary(3, (20, 14)), "miss each other by 0.33 of a pitch"),
        (spur_planetary(3, (20, 18, 56)), "miss each other by 0.33 of a pitch"),
        (
            on_fixed_axes(
                {"a": ([0, 0, 50], [0, 0, 1]), "b": ([50, 0.9, 0], [1, 0, 0])},
                gear("a", "b", (20, 20)),
            ),
            "stray by 0.9 mm",
        ),
        (
            on_fixed_axes(
                {k: (60 * leaning(at), leaning(at)) for k, at in (("a", 0), ("b", 90), ("c", -90))},
                gear("a", "b", (20, 20)),
                gear("a", "c", (20, 40)),
            ),
            "drawn as two wheels",
        ),
    ],
)
def test_what_cannot_be_drawn_as_asked_is_said(definition, words):
    assert words in warnings(definition)


@pytest.mark.parametrize(
    "definition", [bevel_planetary(3, (21, 18)), spur_planetary(3, (21, 21, 63))]
)
def test_planets_that_can_be_assembled_draw_no_warning(definition):
    assert not warnings(definition)
