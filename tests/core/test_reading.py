"""The file format: shapes from dimensions, expressions, and what is refused."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.maths.expression import parse
from centrode.kinematics_core.reading.writing import dumps
from centrode.kinematics_core.sources import Source, example_source
from support.mechanisms import edited, example, linkage, solved, z

CRANK = example("offset-slider-crank")


def value(text, **names):
    return float(parse(text).jet({name: (number, 0.0, 0.0) for name, number in names.items()})[0])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 + 2*3 - 4/8", 6.5),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-1", 0.5),
        ("2*-3", -6),
        ("1e2 + .5", 100.5),
        ("8/4/2", 1),
        ("max(1, 5, 3) - min(2, 7)", 3),
        ("sind(30) + cosd(60) + tand(45)", 2),
        ("asind(1) + acosd(1) + atand(1)", 135),
        ("4*atan(1) - pi + log(exp(2)) + abs(-1) + sqrt(9)", 6),
    ],
)
def test_arithmetic(text, expected):
    assert value(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    "text",
    [
        "t^3/(1 + t^2)",
        "2^t * t^t",
        "sqrt(t)*log(t) - exp(-t)",
        "tan(t/2) + sind(40*t)*cos(t)",
        "asin(t/3)*acos(t/4) + atand(t)",
        "max(t^2, 1/t) + abs(1 - t)",
    ],
)
def test_laws_are_differentiated_exactly(text):
    t, step = np.array([0.4, 1.3, 2.2]), 1e-4
    (before, _, _), (here, first, second), (after, _, _) = (
        parse(text).jet({"t": (t + k * step, 1.0, 0.0)}) for k in (-1, 0, 1)
    )
    assert_allclose(first, (after - before) / (2 * step), rtol=1e-6)
    assert_allclose(second, (after - 2 * here + before) / step**2, rtol=1e-4)


def plate(lengths, c=2 + 2j):
    definition = linkage({"O": 0, "A": 4, "C": c}, {"ground": "O", "crank": "OAC"})
    return solved(edited(definition, ["links", "crank", "lengths"], lengths), 0)


@pytest.mark.parametrize(
    ("lengths", "drawn", "expected"),
    [
        ({"O-A": 5}, 2 + 2j, 2 + 2j),
        ({"O-A": 5, "O-C": 3, "C-A": 4}, 2 + 2j, 1.8 + 2.4j),
        ({"O-A": 5, "O-C": 3, "C-A": 4}, 2 - 1j, 1.8 - 2.4j),
        ({"O-A": 5, "A-C": 10}, 1 + 4j, -1 + 8j),
        ({"O-C": 1, "A-C": 3}, 1 + 0.1j, 1),
    ],
)
def test_a_further_point_keeps_its_side_or_its_direction(lengths, drawn, expected):
    assert z(plate(lengths, drawn).position("C"))[0] == pytest.approx(expected)


@pytest.mark.parametrize("order", ["ABC", "CAB", "BCA", "ACB"])
def test_a_point_set_toward_another_stays_exact_whatever_the_order(order):
    motion = solved(edited(CRANK, ["links", "rod", "points"], list(order)), 0.3)
    a, b, c = (z(motion.position(name))[0] for name in "ABC")
    assert c == pytest.approx(a + 0.4 * (b - a))


def test_the_angles_of_links():
    motion = centrode.solve(centrode.load("shaper"), [0, 0.1])
    assert_allclose(motion.angle("block"), motion.angle("lever"))
    assert_allclose(motion.angle("crank"), [90, 54])
    assert centrode.solve(centrode.load("ladder")).angle("top")[0] == 90


def test_a_turn_may_be_against_a_moving_link_and_a_slide_along_one():
    drives = [
        {"turn": "crank", "speed": 1},
        {"turn": "arm", "on": "crank", "start": 90, "speed": 2},
        {"slide": "ram", "start": 1, "speed": 3},
    ]
    links = {"ground": "O", "crank": "OA", "arm": "AB", "ram": "C"}
    definition = linkage(
        {"O": 0, "A": 1, "B": 2, "C": 1.5},
        links,
        drives,
        slider=[{"link": "ram", "on": "arm", "along": ["A", "B"]}],
    )
    t = np.array([0, 0.7])
    assert_allclose(
        z(solved(definition, t).position("C")), np.exp(1j * t) + (1.5 + 3 * t) * 1j * np.exp(3j * t)
    )


def test_parameters_can_be_replaced_and_may_use_each_other_in_any_order():
    definition = edited(CRANK, ["parameters", "crank"], "rod/4")
    assert centrode.build(definition, {"rod": "1.2 m"}).parameters["crank"] == 30
    with pytest.raises(centrode.InputError, match="did you mean 'crank'"):
        centrode.load("offset-slider-crank", {"cranck": 3})


@pytest.mark.parametrize(
    ("path", "bad", "words"),
    [
        (["format"], 2, "reads format 1, not 2"),
        (["unit"], "km", "no unit 'km'"),
        (["slidr"], [], "did you mean 'slider'"),
        (["points", "Z"], [1, 1], "points.Z: belongs to no link"),
        (["points", "A"], [0, 0], "drawn at one place"),
        (["points", "A"], [1, math.nan], "no numerical value"),
        (["points", "A"], [1, math.inf], "infinite"),
        (["points", "A"], [1, True], "expected a number"),
        (["points", "A"], {"from": "C", "distance": 1, "angle": 0}, "defined through itself"),
        (["parameters", "h"], "2*h", "h → h"),
        (["parameters", "h"], "9^9^9", "infinite"),
        (["parameters", "h"], "1/0", "infinite"),
        (["parameters", "h"], "2 rod", "write * for a product"),
        (["parameters", "h"], "__import__('os')", "no function"),
        (["parameters", "h"], "(" * 500 + "1" + ")" * 500, "operations deep"),
        (["parameters", "pi"], 3, "meaning of its own"),
        (["links", "rod", "lengths", "A-B"], 0, "greater than zero"),
        (["links", "rod", "lengths", "A-O"], 5, "no point on this link named 'O'"),
        (["links", "rod", "lengths", "A-C"], 45, "is 45, but the other dimensions make it 40"),
        (["links", "rod", "points"], ["A", "B", "A"], "A is listed twice"),
        (
            ["slider", 0, "link"],
            "pistn",
            "slider no. 1.link: there is no link 'pistn'; did you mean 'piston'",
        ),
        (["slider", 0, "along"], ["A", "B"], "not angle and along together"),
        (["drive", 0, "rpm"], 60, "not speed and rpm together"),
        (["drive", 0, "law"], "t", "has no meaning beside 'law'"),
        (["drive", 0], {"slide": "rod"}, "give it a [[slider]] table"),
        (["view"], {"show": ["velocty"]}, "did you mean 'velocity'"),
        (["view"], {"show": ["paths:Z"]}, "no point or link 'Z'"),
    ],
)
def test_faults_name_their_place_and_cause(path, bad, words):
    with pytest.raises(centrode.InputError) as error:
        centrode.build(edited(CRANK, path, bad))
    assert words in str(error.value)


def test_impossible_triangles_are_refused():
    with pytest.raises(centrode.InputError, match="no triangle has the sides"):
        plate({"O-C": 1, "A-C": 1})


@pytest.mark.parametrize(
    "name", ["jansen-leg", "knife-edge-cam", "planetary-train", "spindle-speeds"]
)
def test_what_is_written_reads_back_the_same(name):
    definition = {**example_source(name).definition(), "description": 'Ш "q" \\ “a”, “b”'}
    assert Source(dumps(definition)).definition() == definition


def test_the_public_names():
    names = {
        "CentrodeError",
        "InputError",
        "Mechanism",
        "Motion",
        "MotionError",
        "analyze",
        "build",
        "examples",
        "explain",
        "figure",
        "load",
        "loads",
        "solve",
    }
    assert set(centrode.kinematics_core.__all__) == names
    assert set(centrode.__all__) == names | {"register", "render", "save_blend", "unregister"}
    motion = centrode.solve(centrode.load("crank-and-disc"))
    assert np.isinf(motion.instant_centre("rod")).all()
    with pytest.raises(centrode.InputError, match="there is no point 'Z'"):
        motion.position("Z")
