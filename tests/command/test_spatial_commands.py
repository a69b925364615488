"""The text commands on spatial mechanisms."""

import csv
import io
import json
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.cli.main import main
from support.spatial_cases import CASES

with open(CASES / "expected.csv", encoding="utf-8") as table:
    ROWS = list(csv.DictReader(table))
_VECTORS = {"": "position", "v": "velocity", "a": "acceleration"}


@pytest.fixture
def command(capsys):
    def run(name, case, *options):
        assert main([name, str(CASES / f"{case}.toml"), *map(str, options)]) == 0
        return capsys.readouterr().out

    return run


def measured(report, state, quantity, of):
    if quantity == "mobility":
        return report["mobility"]
    if quantity == "pitch":
        return state["links"][of]["screw_axis"]["pitch"]
    stem, axis = quantity[:-1], "xyz".index(quantity[-1])
    if stem in _VECTORS:
        return state["points"][of][_VECTORS[stem]][axis]
    return state["links"][of][stem.removesuffix("_")][axis]


@pytest.mark.parametrize("case", sorted(path.stem for path in CASES.glob("*.toml")))
def test_the_cases_have_their_answers(command, case):
    rows = [row for row in ROWS if row["case"] == case]
    assert rows
    report = json.loads(command("analyze", case, "--json", "--time", *(r["time"] for r in rows)))
    for row, state in zip(rows, report["states"], strict=True):
        value = float(row["value"])
        expected = pytest.approx(value, abs=float(row["tolerance"]) * (abs(value) or 1))
        assert measured(report, state, row["quantity"], row["of"]) == expected, row


def test_the_readable_analysis_has_the_count_the_kinds_and_the_axes(command):
    lines = [
        " ".join(line.split()) for line in command("analyze", "differential-screw").split("\n")
    ]
    assert "Kutzbach W = 6·2 − 5·3 = −3" in lines
    assert any(line.startswith("Mobility 1 degree of freedom: ") for line in lines)
    helical = "spindle: helical, with the lead 12 mm, on the axis along x through (0, 0, 0) mm"
    assert {f"Motion {helical}", "nut: translation along x"} < set(lines)
    advance = 12 / math.tau
    assert f"H -60 0 50 {3 * advance:g} -150 0 {math.hypot(3 * advance, 150):g}" in lines
    assert {"H 0 0 -450 450", "spindle 3 0 0 3 0 0 0 0"} < set(lines)
    assert {f"spindle 0 0 0 1 0 0 {advance:g}", "nut ∞ ∞ ∞ - - - ∞"} < set(lines)


def columns(text):
    heads, *rows = csv.reader(io.StringIO(text))
    return dict(zip(heads, np.array(rows).T, strict=True))


def test_a_table_has_the_ratio_of_hookes_joint(command):
    table = columns(command("table", "hooke-joint", "--frames", 12, "--set", "beta=45"))
    turn, beta = 2 * table["time [s]"].astype(float), math.pi / 4
    speed = 2 * math.cos(beta) / (1 - (math.sin(beta) * np.sin(turn)) ** 2)
    expected = {
        "output.omega [rad/s]": speed,
        "output.omega_y [rad/s]": speed * math.sin(beta),
        "output.axis_ux": math.cos(beta),
        "output.axis_y [mm]": 120 * math.sin(beta),
        "output.pitch [mm/rad]": 0,
        "input.qw": np.cos(turn / 2),
        "input.qx": np.sin(turn / 2),
        "A.z [mm]": 40 * np.cos(turn),
        "A.vz [mm/s]": -80 * np.sin(turn),
        "A.a [mm/s^2]": 160,
    }
    for name, values in expected.items():
        assert_allclose(table[name].astype(float), values, atol=1e-8, err_msg=name)


def test_a_link_that_translates_leaves_the_cells_of_its_axis_empty(command):
    table = columns(command("table", "sarrus", "--frames", 8))
    of_axis = [name for name in table if name.startswith(("top.axis_", "top.pitch"))]
    assert len(of_axis) == 7
    assert {cell for name in of_axis for cell in table[name]} == {""}
    assert set(table["top.omega [rad/s]"]) == {"0"}


def test_each_listed_assembly_can_be_chosen(command):
    listed = json.loads(command("assemblies", "rssr", "--json"))["assemblies"]
    assert len(listed) == 2
    text = command("assemblies", "rssr")
    for each in listed:
        a, b = (each["points"][name] for name in "AB")
        assert (math.dist(a, b), math.dist(b, [40, 120, 20])) == pytest.approx((150, 80))
        assert f"(40, {b[1]:.5g}, {b[2]:.5g})" in text
        report = json.loads(command("analyze", "rssr", "--json", "--assembly", each["number"]))
        assert report["states"][0]["points"]["B"]["position"] == pytest.approx(b)


def test_only_a_searched_list_may_be_incomplete(command):
    assert json.loads(command("assemblies", "gimbal", "--json"))["complete"]
    assert not json.loads(command("assemblies", "rssr", "--json"))["complete"]


def test_another_ground_keeps_the_relative_motion(command):
    def at_start(*options):
        state = json.loads(command("analyze", "bennett", "--json", *options))["states"][0]
        return {name: np.array(link["omega"]) for name, link in state["links"].items()}

    plain, inverted = at_start(), at_start("--ground", "link2")
    inverted["ground"] = inverted.pop("frame")
    for name, omega in plain.items():
        assert_allclose(inverted[name], omega - plain["link2"], atol=1e-9)


def test_python_gives_the_same(command):
    printed = json.loads(command("analyze", "rolling-cone", "--json", "--time", 0.3))
    assert centrode.analyze(CASES / "rolling-cone.toml", 0.3) == printed
