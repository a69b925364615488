"""Redundant, inconsistent, loose and locked mechanisms, and the choice of assembly."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.export.assemblies import list_assemblies
from support.mechanisms import (
    edited,
    example,
    four_bar,
    linkage,
    meet,
    slider_crank,
    solved,
    stretch,
    z,
)


def refusal(definition, time=0.0):
    with pytest.raises(centrode.MotionError) as error:
        solved(definition, time)
    return str(error.value)


@pytest.mark.parametrize("angle", [60, 0, 180])
def test_three_coupled_cranks_move(angle):
    a = np.exp(1j * math.radians(angle))
    points = {"O": 0, "Q": 3, "R": 4 + 2j, "A": a, "B": 3 + a, "C": 4 + 2j + a}
    links = {"ground": "OQR", "crank": "OA", "second": "QB", "third": "RC", "rod": "ABC"}
    motion = solved(linkage(points, links), np.arange(13) * math.pi / 6)
    assert_allclose(motion.omega("third"), 1, atol=1e-8)


def test_coupled_cranks_can_be_driven_through_their_rod():
    a = np.exp(1j)
    points = {"O": 0, "Q": 3, "R": 6, "A": a, "B": 3 + a, "C": 6 + a, "P": 10}
    links = {
        "ground": "OQR",
        "one": "OA",
        "two": "QB",
        "three": "RC",
        "rod": "ABC",
        "main": "CP",
        "piston": "P",
    }
    definition = linkage(
        points, links, [{"slide": "piston", "speed": 0.1}], slider=[{"link": "piston", "angle": 0}]
    )
    motion = solved(definition, [0, 1, -3])
    assert_allclose(motion.omega("one"), motion.omega("three"))
    assert np.all(motion.omega("one") < -0.05)
    assert stretch(motion) < 1e-12


def test_coupled_locomotive_wheels_roll():
    a = 0.5 * np.exp(1j)
    points = {"O": 0, "Q": 3, "A": a, "B": 3 + a}
    links = {"ground": "", "frame": "OQ", "crank": "OA", "rear": "QB", "rod": "AB"}
    rolls = [
        {"link": link, "centre": c, "radius": 1, "angle": 0}
        for link, c in (("crank", "O"), ("rear", "Q"))
    ]
    motion = solved(linkage(points, links, roll=rolls), np.linspace(0, 9, 30))
    assert_allclose(motion.velocity("Q"), np.tile([-1, 0], (30, 1)), atol=1e-8)


def test_a_third_crank_of_another_length_is_refused_with_its_mismatch():
    definition = edited(
        example("three-coupled-cranks"), ["links", "third", "lengths"], {"O3-C": 51}
    )
    message = refusal(definition)
    assert "third" in message
    assert "out by 1 mm" in message


def test_cranks_that_fit_only_as_drawn_are_refused():
    definition = edited(example("three-coupled-cranks"), ["points", "C", "distance"], 70)
    message = refusal(definition)
    assert "0 degrees of freedom" in message
    assert "third cannot fit" in message


def test_friction_wheels_that_do_not_touch_are_refused():
    definition = edited(example("friction-wheels"), ["roll", 0, "track_radius"], 70)
    assert "the track of small is out by 5 mm" in refusal(definition)


def test_links_too_short_to_meet_give_the_gap():
    definition = edited(four_bar(1, 3, 3, 5), ["links", "coupler", "lengths", "A-B"], 0.25)
    message = refusal(definition)
    assert "cannot assemble coupler and rocker" in message
    assert "out by 0.75 m" in message


def test_too_few_drives_name_the_loose_links():
    definition = example("five-bar")
    message = refusal(edited(definition, ["drive"], definition["drive"][:1]))
    assert "2 degrees of freedom and 1 drive, but needs 2 drives" in message
    assert "Loose: right, rod1 and rod2" in message
    assert "1 degree of freedom and 0 drives" in refusal(four_bar(1, 3, 3, 4, drive=[]))


def test_too_many_drives_are_named():
    message = refusal(
        four_bar(1, 3, 3, 4, drive=[{"turn": "crank", "speed": 1}, {"turn": "rocker", "speed": 1}])
    )
    assert "1 degree of freedom and 2 drives, but needs 1 drive" in message
    assert "crank and rocker lock each other" in message


def test_a_structure_names_its_locked_links():
    definition = linkage(
        {"O": 0, "Q": 2, "A": 1 + 1j}, {"ground": "OQ", "crank": "OA", "stay": "QA"}
    )
    assert "Locked: crank and stay" in refusal(definition)


def test_two_bars_in_line_do_not_move_though_they_are_shaky():
    definition = linkage({"O": 0, "Q": 2, "A": 1}, {"ground": "OQ", "crank": "OA", "stay": "QA"})
    assert "0 degrees of freedom" in refusal(definition)


def test_the_right_number_of_drives_in_the_wrong_place_is_refused():
    definition = four_bar(
        1, 3, 3, 4, drive=[{"turn": "crank", "speed": 1}, {"turn": "rocker", "speed": 1}]
    )
    definition["links"]["roller"] = {"points": ["B"]}
    assert "Loose: roller" in refusal(definition)


def test_a_sketch_that_is_out_of_reach_is_moved_to_the_nearest_pose():
    definition = four_bar(3, 3, 2, 4, angle=85, drive=[{"turn": "crank", "start": 45, "speed": 1}])
    definition["points"]["A"] = [-0.4, 3]
    a = 3 * np.exp(0.25j * math.pi)
    assert z(solved(definition, 0).position("B"))[0] == pytest.approx(meet(a, 3, 4, 2))


def test_a_start_is_reached_the_long_way_round_if_need_be():
    definition = edited(example("wheel-and-rocker"), ["drive", 0, "start"], -100)
    assert solved(definition, 0).angle("wheel")[0] == pytest.approx(-100)
    assert "cannot move from the sketch" in refusal(edited(definition, ["drive", 0, "start"], 180))


def test_a_four_bar_has_two_assemblies_and_the_file_can_choose():
    definition = four_bar(1, 3, 3, 4)
    a = np.exp(1j * math.pi / 3)
    listed = [
        complex(*each["points"]["B"])
        for each in list_assemblies(centrode.build(definition))["assemblies"]
    ]
    assert_allclose(listed, [meet(a, 3, 4, 3, side) for side in (1, -1)])
    other = solved({**definition, "assembly": 2}, [0, 2])
    assert_allclose(z(other.position("B")), meet(a * np.exp([0, 2j]), 3, 4, 3, -1))
    with pytest.raises(centrode.InputError, match="has 2 assemblies"):
        solved({**definition, "assembly": 3}, 0)


def test_a_chain_of_four_dyads_has_sixteen_assemblies():
    definition = example("radial-engine")
    for table in ("rod5", "piston5"):
        del definition["links"][table]
    del definition["points"]["F"], definition["slider"][-1], definition["view"]
    listed = list_assemblies(centrode.build(definition))
    assert listed["complete"]
    assert (
        len({str(np.round(list(each["points"].values()), 3)) for each in listed["assemblies"]})
        == 16
    )


def test_a_triad_has_the_assemblies_that_a_scan_finds():
    # The 3-RPR manipulator of Innocenti and Parenti-Castelli, which has the most: six.
    c = meet(0, 20.84, 17.04, 16.54)
    feet, legs = (0, 15.91, 10j), (14.98, 15.38, 12)
    poses = []
    a = legs[0] * np.exp(1j * np.linspace(-math.pi, math.pi, 400_001))
    for side in (1, -1):
        with np.errstate(invalid="ignore"):
            b = meet(a, 17.04, feet[1], legs[1], side)
        gap = np.abs(a + (b - a) / 17.04 * c - feet[2]) - legs[2]
        poses += [(a[k], b[k]) for k in np.flatnonzero(gap[:-1] * gap[1:] < 0)]
    a, b = poses[0]
    points = {
        "O": -1,
        "F": 0,
        "G": feet[1],
        "H": feet[2],
        "A": a,
        "B": b,
        "C": a + (b - a) / 17.04 * c,
    }
    definition = linkage(
        points, {"ground": "OGH", "crank": "OF", "a": "FA", "b": "GB", "c": "HC", "plate": "ABC"}
    )
    listed = [
        complex(*each["points"]["A"])
        for each in list_assemblies(centrode.build(definition))["assemblies"]
    ]
    assert len(poses) == 6
    assert_allclose(np.sort_complex(listed), np.sort_complex([a for a, _ in poses]), atol=0.02)


@pytest.mark.parametrize("fixed", ["crank", "rod", "piston"])
def test_an_inversion_has_the_same_relative_motion(fixed):
    times = np.linspace(0, 7, 15)
    plain, inverted = (
        solved(slider_crank(1, 3, 0.4, **extra), times) for extra in ({}, {"ground": fixed})
    )
    assert np.all(inverted.omega(fixed) == 0)
    for link in ("crank", "rod", "piston"):
        assert_allclose(inverted.omega(link), plain.omega(link) - plain.omega(fixed), atol=1e-9)
    assert_allclose(inverted.omega("frame"), -plain.omega(fixed), atol=1e-9)
