"""The givens and the results of a worked solution."""

import html
import math
import re

import pytest

import centrode
from centrode.kinematics_core.export.handout import explain
from support.differences import Differences
from support.mechanisms import edited, example
from support.quantities import STATEMENT, assert_amount, quantities
from support.specimens import BOTH_SENSES, unsteady


def cells(table):
    rows = re.findall(r"<tr>(.*?)</tr>", table)
    return [
        [
            html.unescape(re.sub(r"<.*?>", "", cell))
            for cell in re.findall(r"<t[dh]>(.*?)</t[dh]>", row)
        ]
        for row in rows
    ]


@BOTH_SENSES
def test_a_handouts_givens_and_results(sense):
    mechanism = centrode.build({**unsteady("offset-slider-crank", sense), "view": {"duration": 3}})
    expected = quantities(Differences(mechanism, 0.5))
    givens, points, links = map(cells, re.findall(r"<table>.*?</table>", explain(mechanism, 0.5)))
    said = "; ".join(cell for _, cell in givens).replace("−", "-")
    angle = 150 + math.degrees(sense - 0.15 / 4)
    assert f"φ = {angle:.4g}°, ω = {2 * sense - 0.15:g} rad/s, ε = -0.3 rad/s²" in said
    assert "(counter-clockwise is positive)" in said
    assert "guide at 0°, 49 cm from O" in said
    assert [row[0] for row in points[1:] + links[1:]] == [*"ABC", "crank", "rod", "piston"]
    for (_, *letters), *rows in (points, links):
        for name, *amounts in rows:
            for letter, amount in zip(letters, amounts, strict=True):
                assert_amount(*STATEMENT.fullmatch(f"{letter}{name} = {amount}").groups(), expected)


@pytest.mark.parametrize(
    ("definition", "link", "fact"),
    [
        (
            edited(example("offset-slider-crank"), ["slider", 0, "angle"], 20),
            "piston",
            "guide at 20°",
        ),
        (
            edited(example("offset-slider-crank"), ["points", "O"], [3, 10]),
            "piston",
            "39 cm from O",
        ),
        (example("wheel-on-slope"), "wheel", "rolls with radius 45 cm"),
        (example("spur-gears"), "pinion", "20 teeth"),
        (example("spur-gears"), "wheel", "40 teeth"),
        (example("crank-rocker"), "coupler", "AB = 120 mm, AC = 80 mm"),
    ],
)
def test_a_handout_gives_each_links_dimensions(definition, link, fact):
    givens = re.search(r"<table>.*?</table>", explain(centrode.build(definition), 0))[0]
    assert fact in dict(cells(givens))[link]
