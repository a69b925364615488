"""Units within formulas: what is certain is converted, and what is doubtful is warned of."""

import math
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import centrode
from centrode.kinematics_core.reading.writing import dumps
from centrode.kinematics_core.sources import Source
from support.mechanisms import FAULTS, linkage

PARAMETERS = {
    "phi": "30°", "psi": "90 - phi", "theta": "0.5 rad", "n": "30 об/мин", "w": "2 rad/s",
    "l": "300 mm", "k": 2, "plain": 30, "third": "π/3", "degree": "pi/180",
    "a1": "psi", "a2": "a1", "a3": "a2", "a4": "a3",
}  # fmt: skip


def source(**drive):
    definition = linkage({"O": 0, "A": 1}, {"ground": "O", "crank": "OA"}, parameters=PARAMETERS)
    return Source(dumps(definition | {"drive": [{"turn": "crank", **drive}]}))


def state(mechanism):
    motion = centrode.solve(mechanism)
    return {"start": motion.angle("crank")[0], "speed": motion.omega("crank")[0]}


@pytest.mark.parametrize(
    ("key", "formula", "value"),
    [
        ("speed", "10*sin(phi)", 5),
        ("speed", "cos(2*phi) + cos(psi) + cos(a4)", 1.5),
        ("speed", "sin(k*phi/2)", 0.5),
        ("speed", "sin(theta)", math.sin(0.5)),
        ("speed", "sin(30°) + cos 60° + 2sin30°", 2),
        ("speed", "cos(66°20')", math.cos(math.radians(66 + 1 / 3))),
        ("speed", "tg(45°) + ctg(phi)^2", 4),
        ("speed", "sin(180 - phi)", 0.5),
        ("speed", "cos(phi + π/2)", -0.5),
        ("speed", "cos(2*(phi + π/4))", -(0.75**0.5)),
        ("speed", "sin(phi*pi/180) + sind(phi) + sin(degree*phi)", 1.5),
        ("speed", "sin(phi/57.2957795)", 0.5),
        ("speed", "sin(pi*phi/180) + sin(plain*pi/180)", 1),
        ("speed", "sin(1)", math.sin(1)),
        ("speed", "n", math.pi),
        ("speed", "pi*plain/30", math.pi),
        ("speed", "phi/2", math.pi / 12),
        ("speed", "2π", math.tau),
        ("speed", "3π/2 с⁻¹", 1.5 * math.pi),
        ("speed", "2*plain rpm", math.tau),
        ("speed", "2√3 + √(k + 2) + √k/2", 2 * 3**0.5 + 2 + 0.5**0.5),
        ("start", "π/3 rad", 60),
        ("start", "third rad", 60),
        ("start", "(π/2 + π/6) рад", 120),
        ("start", "third*180/pi", 60),
        ("start", "phi + 15°", 45),
        ("start", "theta", math.degrees(0.5)),
        ("start", "atan(1) rad", 45),
    ],
)
def test_what_is_certain_is_converted_in_silence(key, formula, value):
    typed = source(**{key: formula})
    for each in (typed, Source(typed.stored())):
        assert each.mechanism().warnings == ()
        assert state(each.mechanism())[key] == pytest.approx(value)


@pytest.mark.parametrize(
    ("law", "start", "speed"),
    [
        ("w*t + phi", 30, 2),
        ("w*t*180/pi", 0, 2),
        ("phi*sin(w*t + phi)", 15, math.pi / 3 * 0.75**0.5),
        ("10*sin(k*(3*t + phi))", 10 * 0.75**0.5, math.radians(30)),
        ("π*t rad", 0, math.pi),
    ],
)
def test_a_law_may_mix_typed_angles_and_rates(law, start, speed):
    mechanism = source(law=law).mechanism()
    assert mechanism.warnings == ()
    assert state(mechanism) == pytest.approx({"start": start, "speed": speed})


@pytest.mark.parametrize(
    ("key", "formula", "words"),
    [
        ("speed", "pi*n/30", "converts it twice"),
        ("speed", "2π*n/60", "converts it twice"),
        ("speed", "0.1047*n", "converts it twice"),
        ("rpm", "30*w/pi", "converts it twice"),
        ("law", "6*n*t", "converts it twice"),
        ("start", "theta*180/pi", "converts it twice"),
        ("speed", "l/1000", "converts it twice"),
        ("start", "π/3", "taken as degrees"),
        ("start", "third", "taken as degrees"),
        ("start", "atan(3/4)", "taken as degrees"),
        ("law", "pi*t^2", "taken as degrees"),
        ("law", "k*w*t", "seems to be in radians"),
        ("speed", "sin(plain)", "30 radians"),
        ("speed", "sin(phi + 0.5)", "0.5 is taken as degrees"),
    ],
)
def test_what_is_doubtful_is_warned_of(key, formula, words):
    (warning,) = source(**{key: formula}).mechanism().warnings
    assert words in warning
    assert f"drive no. 1.{key}" in warning


@pytest.mark.parametrize("name", ["rpm-twice", "start-pi"])
def test_a_program_gets_the_warning_too(name):
    with pytest.warns(UserWarning, match=rf"{name}.toml, line 1[34]: "):
        centrode.load(FAULTS / f"{name}.toml")


def test_a_parameter_stays_an_angle_when_it_is_given_another_value():
    speeds = [
        state(centrode.load(FAULTS / "sin-degrees.toml", changes))["speed"]
        for changes in ({}, {"phi": 90}, {"phi": "π/6 rad"})
    ]
    assert speeds == pytest.approx([5, 10, 5])


def test_no_example_raises_a_doubt():
    assert [name for name in centrode.examples() if centrode.load(name).warnings] == []


@settings(max_examples=400)
@given(
    st.lists(
        st.sampled_from(
            [*"+-*/^(), °'π√²", "30", "0", "1e999", "sin", "ctg(", "phi", "n", "t", "rad", "max("]
        ),
        max_size=9,
    )
)
def test_any_formula_is_read_alike_when_stored_or_else_refused(tokens):
    typed = source(law="".join(tokens))
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        try:
            law = typed.mechanism().drives[0].law
        except centrode.InputError as error:
            assert "drive no. 1.law" in str(error)
        else:
            assert Source(typed.stored()).mechanism().drives[0].law.start == law.start
