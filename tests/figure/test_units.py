"""Numbers stay short, and each is true in the unit that stands beside it."""

import math
import re

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.export.handout import explain
from support.figures import bar_scale, drawn, figure_of, span, wording
from support.mechanisms import linkage
from support.quantities import worth


def crank(unit, radius, omega):
    links = {"ground": ["O"], "crank": ["O", "A"]}
    drive = [{"turn": "crank", "speed": omega}]
    return {**linkage({"O": 0, "A": radius}, links), "unit": unit, "drive": drive}


def reading(figure, key):
    number = drawn(figure, f"value:{key}")
    return number.digits.spell(number.value[0]) + wording(figure, f"value:{key}:unit")


@pytest.mark.parametrize(
    ("unit", "radius", "omega", "length", "speed", "acceleration"),
    [
        ("mm", 70, 2000 * math.pi / 30, "mm", "14.7 m/s", "3071 m/s²"),
        ("mm", 100, 5, "mm", "500.0 mm/s", "2.50 m/s²"),
        ("mm", 20_000, 0.02, "m", "400.0 mm/s", "8.00 mm/s²"),
        ("cm", 30, 5, "cm", "150.0 cm/s", "750.0 cm/s²"),
        ("cm", 30, 50, "cm", "15.0 m/s", "750 m/s²"),
        ("m", 0.5, 0.01, "m", "5.00 mm/s", "0.0500 mm/s²"),
        ("in", 6, 200, "in", "100 ft/s", "20000 ft/s²"),
        ("ft", 0.05, 0.1, "ft", "0.0600 in/s", "0.00600 in/s²"),
    ],
)
def test_each_quantity_has_one_handy_unit(unit, radius, omega, length, speed, acceleration):
    shown = "velocity", "acceleration", "velocity-plan", "charts:A", "values"
    figure = figure_of(crank(unit, radius, omega), *shown, frames=4, chart_quantities=["velocity"])
    assert reading(figure, "velocity:A") == speed
    assert reading(figure, "acceleration:A") == acceleration
    assert wording(figure, "scale:length:label").split()[1] == length
    assert bar_scale(figure, "scale:length") == pytest.approx(1)
    for order, (kind, amount) in enumerate(
        (("velocity", speed), ("acceleration", acceleration)), 1
    ):
        assert wording(figure, f"scale:{kind}:label").split()[1] == amount.split()[1]
        read = np.abs(span(figure, f"{kind}:A")) * bar_scale(figure, f"scale:{kind}")
        assert read == pytest.approx(radius * omega**order)
    for key in ("velocity-plan:scale:label", "chart:A:0:title"):
        assert wording(figure, key).split()[-1] == speed.split()[1]


@pytest.mark.parametrize(("unit", "shown"), [("mm", "m"), ("cm", "m"), ("in", "in")])
def test_a_handouts_numbers_multiply_as_they_are_written(unit, shown):
    page = re.sub("<[^>]*>", "", explain(centrode.build(crank(unit, 80, 50)), 0.0))
    assert f"OA = 80 {unit}" in page.partition("Velocities")[0]
    workings = re.findall(r"= ([\d.]+)(²?) · ([\d.]+) = ([\d.]+) (\w+)/s", page)
    assert {squared for _, squared, *_ in workings} == {"", "²"}
    for omega, squared, radius, result, its_unit in workings:
        assert (float(omega), its_unit) == (50, shown)
        assert float(radius) == pytest.approx(80 * worth(unit, shown))
        assert float(result) == pytest.approx(50 ** (1 + bool(squared)) * float(radius))


def test_a_drives_travel_is_in_the_unit_of_the_lengths():
    definition = {
        "unit": "mm",
        "points": {"O": [0, 0], "A": [30_000, 0]},
        "links": {"ground": {"points": ["O"]}, "car": {"points": ["A"]}},
        "slider": [{"link": "car", "angle": 0}],
        "drive": [{"slide": "car", "speed": 2000}],
    }
    figure = figure_of(definition, frames=4, duration=8)
    assert wording(figure, "value:drive:1:unit") == " m"
    assert drawn(figure, "value:drive:1").value == pytest.approx([0, 4, 8, 12])
    page = re.sub("<[^>]*>", "", explain(centrode.build(definition), 3.0))
    assert "s = 6 m, v = 2 m/s" in page
