"""The numbers of a report and of a spreadsheet, against differences and closed forms."""

import csv
import io
import math

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.export.report import analyze, overview
from centrode.kinematics_core.export.summary import summary
from centrode.kinematics_core.export.table import write_csv
from support.differences import Differences, assert_close
from support.mechanisms import four_bar, z
from support.specimens import BOTH_SENSES, unsteady

TIMES = [0.2, 0.9, 1.7]


@BOTH_SENSES
def test_each_column_of_a_spreadsheet_is_what_its_heading_says(sense):
    mechanism, file = centrode.build(unsteady("crank-rocker", sense)), io.StringIO()
    write_csv(centrode.solve(mechanism, TIMES), file)
    headings, *rows = csv.reader(file.getvalue().splitlines())
    motion, expected = Differences(mechanism, TIMES), {"time [s]": TIMES}
    for point in mechanism.point_names:
        for order, (letter, unit) in enumerate((("", "mm"), ("v", "mm/s"), ("a", "mm/s^2"))):
            vector = motion.point(point, order)
            parts = {"x": vector.real, "y": vector.imag} | ({"": np.abs(vector)} if order else {})
            expected |= {f"{point}.{letter}{axis} [{unit}]": part for axis, part in parts.items()}
    for link in mechanism.moving_links:
        expected |= {
            f"{link}.angle [deg]": np.degrees(motion.link(link)),
            f"{link}.omega [rad/s]": motion.link(link, 1),
            f"{link}.epsilon [rad/s^2]": motion.link(link, 2),
            f"{link}.centre_x [mm]": motion.centre(link).real,
            f"{link}.centre_y [mm]": motion.centre(link).imag,
        }
    assert set(headings) == set(expected)
    for heading, column in zip(headings, np.array(rows, float).T, strict=True):
        assert_close(column, expected[heading], least=1)


@BOTH_SENSES
def test_the_states_of_a_report(sense):
    mechanism = centrode.build(unsteady("crank-rocker", sense))
    motion, states = Differences(mechanism, TIMES), analyze(mechanism, TIMES)["states"]

    def reported(table, name, key):
        return np.array([state[table][name][key] for state in states])

    for order, key in enumerate(("position", "velocity", "acceleration")):
        assert_close(z(reported("points", "C", key)), motion.point("C", order))
    assert_close(reported("links", "coupler", "angle"), np.degrees(motion.link("coupler")))
    assert_close(reported("links", "coupler", "omega"), motion.link("coupler", 1))
    assert_close(reported("links", "coupler", "epsilon"), motion.link("coupler", 2))
    assert_close(z(reported("links", "coupler", "instant_centre")), motion.centre("coupler"))


def test_a_rockers_swing_by_the_cosine_rule():
    (stroke,) = overview(centrode.build(four_bar(1, 3, 2.5, 3.5)))["structure"]["strokes"]
    wide, narrow = (math.acos((3.5**2 + 2.5**2 - d * d) / (2 * 3.5 * 2.5)) for d in (4, 2))
    assert (stroke["stroke"], stroke["unit"]) == (pytest.approx(math.degrees(wide - narrow)), "°")


@pytest.mark.parametrize(
    ("lengths", "sums"),
    [((1, 3, 2.5, 3.5), "(4.5 < 5.5)"), ((2, 3, 2.5, 5), "(7 > 5.5)"), ((1, 3, 2, 4), "(5 = 5)")],
)
def test_grashofs_inequality_is_printed_the_right_way_round(lengths, sums):
    lines = summary(overview(centrode.build(four_bar(*lengths))))
    assert sums in next(line.text for line in lines if line.topic == "grashof")
