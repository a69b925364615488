"""Mechanisms with fewer freedoms than their pairs seem to leave: shaky links, and gears that
only their teeth hold."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.export.report import overview
from centrode.kinematics_core.figures.compose import compose
from support.mechanisms import edited, fault_case, four_bar, linkage, solved, turned, z

TIMES = np.array([0, 0.3, 1, -2])


@pytest.mark.parametrize("scale", [1e-3, 1, 700])
@pytest.mark.parametrize("slope", [0, 37])
@pytest.mark.parametrize("astray", [0, 0.1])
def test_a_bar_square_to_two_rails_only_slides(scale, slope, astray):
    across, along = scale * turned(slope), turned(slope + 90)
    definition = linkage(
        {"P": 0, "Q": across * (2 + astray * 1j)},
        {"ground": "", "bar": "PQ"},
        [{"move": "P", "angle": slope + 90, "speed": scale}],
        slot=[{"point": point, "angle": slope + 90} for point in "PQ"],
    )
    definition["links"]["bar"]["lengths"] = {"P-Q": 2 * scale}
    motion = solved(definition, TIMES)
    assert_allclose(z(motion.position("Q")), 2 * across + scale * along * TIMES, atol=1e-9 * scale)
    assert_allclose(z(motion.velocity("Q")), scale * along, rtol=1e-9)
    assert_allclose([motion.omega("bar"), motion.epsilon("bar")], 0, atol=1e-9)


def test_a_shaky_freedom_is_not_counted_and_cannot_be_driven():
    definition = fault_case("two-rails")
    structure = overview(centrode.build(definition))["structure"]
    assert (structure["mobility"], structure["motions"]["bar"]) == (1, "translation")
    assert "bar begin a further motion, but only to first order" in structure["reason"]
    definition["drive"].append({"turn": "bar", "speed": 1})
    with pytest.raises(centrode.MotionError, match="1 degree of freedom and 2 drives"):
        solved(definition, 0)


@pytest.mark.parametrize("shares", [[0.4], [0.3, 0.8]])
def test_bars_stretched_along_a_coupler_move_with_it(shares):
    plain, definition = four_bar(1, 3, 3, 4), four_bar(1, 3, 3, 4)
    a, b = (complex(*definition["points"][point]) for point in "AB")
    chain = ["A", *"MN"[: len(shares)], "B"]
    for point, share in zip(chain[1:], shares, strict=False):
        definition["points"][point] = [(a + share * (b - a)).real, (a + share * (b - a)).imag]
    for k in range(len(shares) + 1):
        definition["links"][f"tie{k}"] = {"points": chain[k : k + 2]}
    motion, coupler = solved(definition, TIMES), solved(plain, TIMES)
    between = (1 - shares[0]) * coupler.acceleration("A") + shares[0] * coupler.acceleration("B")
    assert_allclose(motion.acceleration("M"), between, atol=1e-8)
    assert_allclose(motion.omega("tie0"), coupler.omega("coupler"), atol=1e-9)
    assert "-" not in overview(motion.mechanism)["structure"]["reason"]


def test_a_diameter_in_a_circular_slot_turns_about_its_centre():
    definition = linkage(
        {"O": 0, "P": turned(20), "Q": -turned(20)},
        {"ground": "O", "crank": "QP"},
        slot=[{"point": point, "around": "O"} for point in "PQ"],
    )
    motion = solved(definition, TIMES)
    assert_allclose(z(motion.acceleration("P")), -turned(20 + np.degrees(TIMES)), atol=1e-9)
    assert_allclose(motion.instant_centre("crank"), 0, atol=1e-9)


def test_a_gear_between_two_racks_moves_at_their_mean_speed():
    motion = solved(fault_case("two-racks"), TIMES)
    upper, lower = 6 + 2 * TIMES, -2 + TIMES
    assert_allclose(z(motion.velocity("O")), (upper + lower) / 2, atol=1e-9)
    assert_allclose(motion.omega("gear"), (lower - upper) / 1.0)
    assert_allclose(motion.position("O")[:, 1], 0, atol=1e-9)
    structure = overview(motion.mechanism)["structure"]
    assert (structure["grubler"], structure["mobility"], structure["rolling_pairs"]) == (2, 2, 1)
    assert compose(motion.mechanism, 4).drawn


def test_a_gear_rolls_along_a_fixed_rack():
    rack = {"link": "crank", "centre": "O", "teeth": 20, "module": 0.1, "angle": 0}
    motion = solved(linkage({"O": 1j, "M": 0}, {"ground": "", "crank": "OM"}, rack=[rack]), TIMES)
    assert_allclose(z(motion.position("M")), 1j - TIMES - 1j * np.exp(1j * TIMES), atol=1e-9)


def test_a_planet_with_no_carrier_orbits_as_williss_formula_says():
    definition = edited(fault_case("planetary"), ["links", "arm"], None)
    motion = solved(definition, TIMES)
    orbit = (40 * 10 * TIMES + 80 * (-2 * TIMES + 1.5 * TIMES**2)) / 120
    assert_allclose(z(motion.position("A")), 60 * np.exp(1j * orbit), atol=1e-7)


def test_a_drive_may_still_lift_a_gear_off_its_racks():
    definition = fault_case("two-racks")
    definition["drive"].append({"move": "O", "angle": 90, "speed": 0.25})
    assert solved(definition, 2).position("O")[0, 1] == pytest.approx(0.5)


def test_teeth_do_not_stand_in_for_a_missing_drive():
    definition = fault_case("two-racks")
    del definition["drive"][1]
    with pytest.raises(centrode.MotionError, match="2 degrees of freedom and 1 drive"):
        solved(definition, math.pi)
