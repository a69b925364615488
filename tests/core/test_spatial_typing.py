"""Spatial files as people type them, and with the slips that a planar file or a book suggests."""

import copy

import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.sources import example_source
from support.mechanisms import example

TYPED = """
Unit = мм
[Points]
О₁ = [0; 0; 0]
А = { from = О₁, axis = Ох, distance = 4 см }
О₂ = [4 cm; 120; 20,0]
В = { From = О₂, Axis = Z, Distance = 0,08 m }
[Links]
Ground = { points = [О₁, О₂] }
кривошип = { points = [О₁, А] }
шатун = { points = [А, В], АВ = 15 см }
коромысло = { points = [О₂, В] }
[[Hinge]]
at = О₁
axis = [0; 0; 0,5]
[[HINGE]]
At = О₂
Axis = «−Ox»
[Drive]
turn = кривошип
start = 90°
speed = 2 с⁻¹
"""


def test_a_typed_file_is_the_tidy_one():
    typed, tidy = (
        centrode.solve(m, frames=5) for m in (centrode.loads(TYPED), centrode.load("rssr"))
    )
    assert_allclose(typed.position("В"), tidy.position("B"), atol=1e-9)


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("rssr", "[[drive]]", '[[ball]]\nat = "A"\n[[drive]]', "ball: .*needs no table"),
        ("rssr", "[[drive]]", "[[Cam]]\n[[drive]]", "cam: is for planar mechanisms"),
        ("ladder", "[[drive]]", "[[hinge]]\n[[drive]]", "hinge: is for spatial mechanisms"),
        ("rssr", 'axis = "x"', 'axis = ["x"]', "give a direction as"),
        ("rssr", 'axis = "x"', 'on = "ground"', "name both, in 'links'"),
        ("rod-on-two-collars", 'axis = "y"', "angle = 90", "slider no. 2.angle: .*with 'axis'"),
        ("differential-screw", 'lead = "lead1"', "pitch = 6", "number of starts"),
        ("differential-screw", 'lead = "lead1"', 'hand = "left"', "negative 'lead'"),
        ("worm-gear", 'hand = "right"', "starts = 2", "first of 'teeth'"),
        ("worm-gear", 'hand = "right"', "axes = [1, 0, 0]", "each of the two links"),
    ],
)
def test_a_slip_gets_its_line_and_a_remedy(name, old, new, words):
    before, _, after = example_source(name).text.partition(old)
    text, line = before + new + after, before.count("\n") + 1
    with pytest.raises(centrode.InputError, match=f"line {line}: .*{words}"):
        centrode.loads(text)


def places(value, place=()):
    if isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value[:2]):
            yield (*place, key)
            yield from places(inner, (*place, key))


EVERY_DH_KEY = {
    "points": {"O": [0, 0, 0], "M": {"from": "A", "axis": "z", "distance": 1}},
    "links": {"u": {"points": ["M"]}, "ground": {"points": ["O"]}},
    "dh": [
        {
            "rows": [
                {"link": "u", "at": "A", "pair": "screw", "lead": 1, "a": 1, "along": 1},
                {"alpha": 1, "d": 1, "theta": 1},
            ],
            "convention": "standard",
            "closed": False,
            "on": "ground",
            "origin": "O",
            "axis": "z",
            "x_axis": "x",
            "end": "P",
            "tool": [1, 1, 1],
        }
    ],
    "drive": [{"turn": "u"}, {"turn": "link2", "on": "u"}],
}


@pytest.mark.parametrize("name", ["", "double-cardan-shaft", "face-variator", "screw-jack"])
def test_any_wrong_value_is_read_or_refused_with_a_place(name):
    whole, refused = example(name, view={}) if name else EVERY_DH_KEY, 0
    for *path, key in places({k: v for k, v in whole.items() if k != "parameters"}):
        for wrong in (True, "?", 0, [], [[]], {}):
            table = definition = copy.deepcopy(whole)
            for step in path:
                table = table[step]
            table[key] = wrong
            try:
                centrode.build(definition)
            except centrode.InputError as error:
                assert error.place, (path, key, wrong)
                refused += 1
    assert refused > 150
