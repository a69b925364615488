"""The books' answers in cases/expected.csv, from each case's file and from the example of its
name."""

import csv
import math
from pathlib import Path

import pytest

import centrode
from centrode.kinematics_core.export.report import analyze

CASES = Path(__file__).parents[1] / "cases"
with open(CASES / "expected.csv", encoding="utf-8") as table:
    ROWS = list(csv.DictReader(table))
NAMES = sorted({row["case"] for row in ROWS})


def measured(report, state, quantity, of):
    if quantity == "mobility":
        return report["mobility"]
    if quantity == "radius":
        point, link = of.split()
        return math.dist(state["points"][point]["position"], state["links"][link]["instant_centre"])
    if link := state["links"].get(of):
        return {
            "omega": link["omega"],
            "abs_omega": abs(link["omega"]),
            "abs_epsilon": abs(link["epsilon"]),
            "translates": link["instant_centre"] is None,
        }[quantity]
    (x, y), (vx, vy), acceleration = state["points"][of].values()
    values = {"x": x, "y": y, "vx": vx, "vy": vy, "speed": math.hypot(vx, vy)}
    return {**values, "acceleration": math.hypot(*acceleration)}[quantity]


@pytest.mark.parametrize("source", ["file", "example"])
@pytest.mark.parametrize("name", NAMES)
def test_the_answers_are_the_books(name, source):
    rows = [row for row in ROWS if row["case"] == name]
    mechanism = centrode.load(CASES / f"{name}.toml" if source == "file" else name)
    report = analyze(mechanism, [float(row["time"]) for row in rows])
    for row, state in zip(rows, report["states"], strict=True):
        value = float(row["value"])
        expected = pytest.approx(value, abs=float(row["tolerance"]) * (abs(value) or 1))
        assert float(measured(report, state, row["quantity"], row["of"])) == expected, row


def test_every_case_file_has_answers():
    assert sorted(path.stem for path in CASES.glob("*.toml")) == NAMES
