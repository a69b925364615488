"""The spatial count, the true mobility and its reason; and what is said when nothing can move."""

import math
import re

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.spatial.analysis.structure import structure_of
from centrode.kinematics_core.spatial.solver.solved import cycle_of, solver_of
from support.mechanisms import edited
from support.spatial_cases import hinges, in_space, on_sphere, spatial_case, stewart_platform
from support.spatial_pairs import assert_spatial_pairs_hold

X, Y, Z = np.eye(3)
TURN = {"turn": "crank", "speed": 1}


def shaft(second=(1, 0, 0), **axes):
    points = {"A": (0, 0, 0), "B": second, "M": (0, 1, 0)}
    return in_space(points, {"ground": "A B", "crank": "A B M"}, TURN, hinge=hinges(**axes))


def flat_four_bar(**axes):
    points = {"O": (0, 0, 0), "A": (0, 1, 0), "B": (3, 2, 0), "C": (3, 0, 0)}
    links = {"ground": "O C", "crank": "O A", "rod": "A B", "rocker": "B C"}
    return in_space(points, links, TURN, hinge=hinges(**axes))


def slider_crank(guide):
    points = {"O": (0, 0, 0), "A": (0, 1, 0), "B": (3, 0, 0)}
    links = {"ground": "O", "crank": "O A", "rod": "A B", "block": "B"}
    slider = [{"link": "block", "axis": guide}]
    return in_space(points, links, TURN, hinge=hinges(O=Z, A=Z, B=Z), slider=slider)


def wedge(slope):
    guides = ("a", "ground", [1, 0, 0]), ("b", "a", slope), ("b", "ground", [0, 0, 1])
    sliders = [{"link": link, "on": on, "axis": axis} for link, on, axis in guides]
    drive = {"slide": "a", "speed": 1}
    return in_space({"A": (0, 0, 0), "B": (0, 0, 1)}, {"a": "A", "b": "B"}, drive, slider=sliders)


def bricard():
    """Any three hinges, and the same half a turn round a line."""
    places, axes = np.random.default_rng(1).normal(size=(2, 3, 3))
    both = (
        dict(zip("ABCDEF", [*each, *each * [-1, -1, 1]], strict=True)) for each in (places, axes)
    )
    links = {"ground": "F A", "crank": "A B", "b": "B C", "c": "C D", "d": "D E", "e": "E F"}
    return in_space(next(both), links, TURN, hinge=hinges(**next(both)))


def planetary(teeth=10):
    planets = {f"P{k}": (3 * on_sphere(120 * k, 0) + Z).round(2) for k in range(3)}
    gears = []
    for name, own in zip(planets, (teeth, 10, 10), strict=True):
        ring = {"teeth": [10, 40], "internal": True, "axes": ["z", "z"]}
        gears.append({"links": ["crank", name], "centres": ["S", name], "teeth": [20, own]})
        gears.append({"links": [name, "ground"], "centres": [name, "O"], **ring})
    links = {"ground": "O S", "crank": "S", "arm": "O P0 P1 P2", **{name: name for name in planets}}
    bearings = hinges(**dict.fromkeys(["O", "S", *planets], Z))
    return in_space({"O": (0, 0, 0), "S": Z, **planets}, links, TURN, hinge=bearings, gear=gears)


def refusal(definition):
    with pytest.raises(centrode.MotionError) as error:
        centrode.solve(centrode.build(definition))
    return error.value


def number_after(words, error):
    return float(re.search(rf"{words} ([-+.e0-9]+)", str(error))[1])


# The count by hand, then mobility, idle freedoms, redundant constraints, and words of the reason.
STRUCTURES = {
    "gimbal": (spatial_case("gimbal"), 18 - 15, 3, 0, 0, None),
    "differential": (spatial_case("bevel-differential"), 24 - 20 - 2, 2, 0, 0, None),
    "rssr": (spatial_case("rssr"), 18 - 10 - 6, 1, 1, 0, "the spin of rod"),
    "hooke": (spatial_case("hooke-joint"), 18 - 20, 1, 0, 3, "A, B, I and J meet in one point"),
    "bennett": (spatial_case("bennett"), 18 - 20, 1, 0, 3, "is Bennett's linkage"),
    "sarrus": (spatial_case("sarrus"), 30 - 30, 1, 0, 1, "so are those at D, E and F"),
    "screws": (spatial_case("differential-screw"), 12 - 15, 1, 0, 4, "lie on one axis"),
    "two bearings": (shaft(A=X, B=X), 6 - 10, 1, 0, 5, "lie on one axis"),
    "hinge and ball": (shaft(A=X), 6 - 5 - 3, 1, 0, 3, "lie on one axis"),
    "four-bar": (flat_four_bar(O=Z, A=Z, B=Z, C=-Z), 18 - 20, 1, 0, 3, "is planar"),
    "with a ball": (flat_four_bar(O=Z, A=Z, C=Z), 18 - 15 - 3, 1, 0, 1, "is planar"),
    "slider-crank": (slider_crank([1, 0, 0]), 18 - 20, 1, 0, 3, "is planar"),
    "wedge": (wedge([2, 0, 1]), 12 - 15, 1, 0, 4, "Nothing in the loop"),
    "bricard": (bricard(), 30 - 30, 1, 0, 1, "lie in a special way"),
    "planets": (planetary(), 30 - 25 - 6, 1, 0, 2, "tied in more ways than one"),
    "stewart": (stewart_platform(["sin(t)/9"] * 6), 78 - 30 - 36, 6, 6, 0, "6 freedoms are idle"),
}


@pytest.mark.parametrize("name", STRUCTURES)
def test_the_count_stands_beside_the_mobility_with_the_reason(name):
    definition, *numbers, words = STRUCTURES[name]
    found = structure_of(solver_of(centrode.build(definition)))
    assert [found.kutzbach, found.mobility, found.idle, found.redundant] == numbers
    assert words in found.reason if words else not found.reason
    *terms, total = re.findall(r"[−]? ?\d+(?:·\d+)?", found.formula)
    values = [math.prod(map(int, re.sub("− ?", "-", each).split("·"))) for each in (*terms, total)]
    assert sum(values[:-1]) == values[-1] == found.kutzbach


def test_an_overconstrained_loop_of_no_known_kind_goes_all_round():
    assert_spatial_pairs_hold(bricard(), centrode.solve(centrode.build(bricard()), frames=50))


def test_a_shifted_axis_of_hookes_joint_is_named_with_its_miss():
    error = refusal(edited(spatial_case("hooke-joint"), ("points", "I"), [-120, 0.3, 0.4]))
    assert (error.fields["mobility"], error.fields["drives"]) == (0, 1)
    assert "must meet in one point" in str(error)
    assert number_after("the axis at I passes", error) == pytest.approx(0.5)


def test_a_tilted_hinge_of_sarrus_is_named_with_its_angle():
    error = refusal(edited(spatial_case("sarrus"), ("hinge", 4, "axis"), [1, 0, 0.01]))
    angle = number_after("the axes at [DEF] and [DEF] are", error)
    assert angle == pytest.approx(math.degrees(0.01), rel=2e-3)


def test_a_longer_link_of_bennetts_is_named_with_its_excess():
    error = refusal(edited(spatial_case("bennett"), ("points", "D"), [-120.25, 0, 0]))
    assert number_after("ground and link2 differ by", error) == pytest.approx(0.25)


@pytest.mark.parametrize("digits", [2, 4, 6, 8, 9, 10, 12])
def test_rounded_coordinates_either_move_all_round_or_are_explained(digits):
    definition = spatial_case("bennett")
    for row in (*definition["points"].values(), *(each["axis"] for each in definition["hinge"])):
        row[:] = [float(f"{value:.{digits}g}") for value in row]
    if digits < 9:
        assert "For Bennett's linkage" in str(refusal(definition))
    else:
        assert cycle_of(centrode.build(definition)).kind == "periodic"


@pytest.mark.parametrize(
    ("definition", "words", "value"),
    [
        (shaft((1, 0.002, 0), A=X, B=X), "[AB] is", 0.002),
        (slider_crank([1, 0, 0.01]), "the guide at B is", math.degrees(0.01)),
        (
            flat_four_bar(O=Z, A=Z, B=Z, C=Z + 0.001 * X),
            "the axes at . and . are",
            math.degrees(0.001),
        ),
    ],
)
def test_other_near_misses(definition, words, value):
    assert number_after(words, refusal(definition)) == pytest.approx(value, rel=2e-3)


def test_a_loop_that_is_far_from_any_special_one_is_only_called_locked():
    error = refusal(edited(spatial_case("sarrus"), ("hinge", 1, "axis"), [0, 1, 1]))
    assert str(error).endswith("Locked: lower1, upper1, top, lower2 and upper2")


def test_a_rocker_that_turns_about_its_own_ball_is_not_blamed_on_rounding():
    definition = edited(spatial_case("rssr"), ("links", "rod", "lengths"), {})
    definition["points"] |= {"A": [10, 0, 0], "B": [60, 120, 20]}
    text = str(refusal(definition))
    assert "Locked: crank" in text
    assert "rounded" not in text


def test_planets_that_disagree_are_not_blamed_on_rounding():
    text = str(refusal(planetary(teeth=11)))
    assert "the teeth of" in text
    assert "rounded" not in text


@pytest.mark.parametrize(
    ("definition", "words"),
    [
        (spatial_case("rssr", drive=[]), "needs 1 drive. Loose: crank, rod and rocker"),
        (
            spatial_case("rssr", drive=[TURN, {"turn": "rocker"}]),
            "crank and rocker lock each other",
        ),
        (spatial_case("worm-gear", gear=[]), "needs 2 drives. Loose: wheel$"),
        (flat_four_bar(O=Z), "Loose: rod and rocker"),
    ],
)
def test_the_wrong_drives_are_counted(definition, words):
    assert re.search(words, str(refusal(definition)))


def test_a_rod_that_cannot_fit_is_called_too_long_or_too_short():
    for length, words in ((400, "too long"), (10, "too short")):
        definition = edited(spatial_case("rssr"), ("links", "rod", "lengths", "A-B"), length)
        assert re.search(rf"rod is [.\d]+ mm {words}", str(refusal(definition)))


def test_two_rods_in_line_are_refused_as_shaky():
    points = {"O": (0, 0, 0), "A": (1, 0, 0), "B": (2, 0, 0), "M": (0, 1, 1)}
    links = {"ground": "O", "crank": "O B M", "first": "O A", "second": "A B"}
    hinge = {"at": "O", "axis": "z", "links": ["crank", "ground"]}
    assert "first and second only shakily" in str(
        refusal(in_space(points, links, TURN, hinge=hinge))
    )


def test_a_door_on_two_balls_swings_if_it_is_driven():
    definition = shaft() | {"drive": [{"move": "M", "axis": "z", "speed": 0.6}]}
    found = centrode.solve(centrode.build(definition), 1).position("M")[0]
    assert found == pytest.approx([0, 0.8, 0.6])
