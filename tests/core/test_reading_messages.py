"""The faults of files and formulas pass through the catalogue, and give programs their values."""

import pytest

import centrode
from centrode.kinematics_core.maths.expression import FUNCTIONS
from centrode.kinematics_core.messages import translated
from centrode.kinematics_core.reading.decoding import decode
from centrode.kinematics_core.reading.names import unknown
from centrode.kinematics_core.sources import Source
from centrode.kinematics_core.view import NOTATIONS, OVERLAYS
from support.language import bracketed, untranslated

CRANK = """
[points]
O = [0, 0]
A = [1, 0]
[links]
ground = { points = ["O"] }
crank = { points = ["O", "A"] }
[[drive]]
turn = "crank"
rpm = 60
"""


def english_in(text, names=()):
    with bracketed():
        said = translated(text)
    assert "⟦" in said
    return untranslated(said, names)


@pytest.mark.parametrize(
    "lines",
    [
        *(
            f"[parameters]\nk = {value}"
            for value in (
                '"2 +"', '"(2"', '"2 3"', '"foo(2)"', '"min(2)"', '"sin(1, 2)"', '"0/0"', '"1/0"',
                '"1,250"', '"30°70′"', '"1/2π"', '"q"', "{ a = 1 }", "[1]", "1" + "0" * 30,
                '"a', "[1, 2\nm = 3", "", "1 m = 2", "1\nk = 2",
            )
        ),
        "[view\n",
        "[view]\nthem = 1",
        "[view]\ntheme = 1.5",
        "[view]\ntheme = 'dаrk'",
        "[view]\nshow = 'paths:Z'",
        "[view]\nghosts = 1",
        "[view]\nghosts = '3 cm'",
        "[view]\nseconds = '3 cm'",
        "[view]\nseconds = -1",
        "[view]\nturn_plan = 2",
        "[view]\nchart_quantities = []",
        "[[step]]",
    ],
)  # fmt: skip
def test_faults_are_translated(lines):
    with pytest.raises(centrode.InputError) as caught:
        centrode.loads(CRANK + lines)
    keys = "theme dark caption camera play freeze hide reveal"
    assert english_in(caught.value.message, [CRANK, lines, keys, *FUNCTIONS]) == []


@pytest.mark.parametrize("start", ["sin(30)", "pi/3", "60*sin(20° + 5)", "w*q", "w*pi/30"])
def test_doubts_are_translated(start):
    text = CRANK + f'start = "{start}"\n[parameters]\nw = "30 rpm"\nq = 2'
    doubts = Source(text).mechanism().warnings
    assert doubts
    assert [english_in(doubt, [text, "rad"]) for doubt in doubts] == [[]] * len(doubts)


@pytest.mark.parametrize("data", [b"BLENDER", b"PK\3\4", b"{\\rtf", b"a = \xe6", b"\xff\xfea"])
def test_files_that_are_not_text_are_refused_in_any_language(data):
    with pytest.raises(centrode.InputError) as caught:
        decode(data)
    assert english_in(caught.value.message, ["UTF"]) == []


def test_overlays_and_notations_are_described_in_any_language():
    assert not any(
        map(
            english_in,
            [*(text for words in OVERLAYS.values() for text in words), *NOTATIONS.values()],
        )
    )


def test_a_kind_of_name_without_a_sentence_gets_a_neutral_one():
    assert unknown("thread", "lefft", ["left"]) == "'lefft' is not known here; did you mean 'left'?"


def test_an_unclosed_bracket_is_blamed_whatever_the_next_line_says():
    with pytest.raises(centrode.InputError, match="opened here is not closed") as caught:
        centrode.loads('a = ["x"\n"not closed"')
    assert caught.value.line == 1
