"""A textbook's numbers, entered one by one into a sketch."""

import cmath
import copy
import itertools
import math

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.dimensions import dimensions
from centrode.kinematics_core.entering import enter, scale_to
from centrode.kinematics_core.errors import CentrodeError, InputError
from centrode.kinematics_core.planar.analysis.misfits import shortfall, unclosed_links
from centrode.kinematics_core.planar.editing.branch import branch_of
from centrode.kinematics_core.planar.editing.scaling import scale
from centrode.kinematics_core.planar.reading.definition import build_draft
from centrode.kinematics_core.sources import example_source
from support.mechanisms import example, solved, z


def sketch(points, ground, links, **pairs):
    return {
        "unit": "mm",
        "points": {name: [place.real, place.imag] for name, place in points.items()},
        "links": {"ground": {"points": list(ground)}}
        | {name: {"points": list(held)} for name, held in links.items()},
        "drive": [{"turn": "crank", "speed": 1}],
        **pairs,
    }


def four_bar(side=1):
    """Drawn at 91, 252, 219 and 352."""
    points = {"A": -176, "B": -130 + 78.5j * side, "C": 100 + 181.5j * side}
    points["D"] = points["A"] + 352 * cmath.exp(-0.07j * side)
    return sketch(points, "AD", {"crank": "AB", "coupler": "BC", "rocker": "DC"})


def slider_crank():
    points, links = {"O": 5 + 3j, "A": 45 + 73j, "B": 290 + 20j}, {"crank": "OA", "rod": "AB"}
    return sketch(points, "O", links | {"block": "B"}, slider=[{"link": "block", "angle": 0}])


def quick_return():
    points = {"O": 0j, "A": 70 + 40j, "Q": 6 - 200j, "B": 110 + 200j}
    slider = {"link": "block", "on": "lever", "along": ["Q", "B"]}
    return sketch(points, "OQ", {"crank": "OA", "lever": "QB", "block": "A"}, slider=[slider])


def six_bar():
    """A crank-rocker whose rocker, a plate, drives a ram."""
    points = {"A": 0j, "B": 30 + 60j, "C": 230 + 170j, "D": 300, "E": 340 + 210j, "F": 600 + 120j}
    links = {"crank": "AB", "coupler": "BC", "rocker": "DCE", "rod": "EF", "ram": "F"}
    return sketch(points, "AD", links, slider=[{"link": "ram", "angle": 0}])


class Panel:
    """Enters values as the fields do."""

    def __init__(self, definition):
        self.definition, self.typed = copy.deepcopy(definition), set()
        self.branch = branch_of(definition)

    def fields(self):
        # With a start of its own, a drive needs no solving to fill its field.
        drives = [{"start": 0, **drive} for drive in self.definition["drive"]]
        found = dimensions({**self.definition, "drive": drives}, build_draft(self.definition))
        return {each.name.replace("–", "-"): each for each in found if each.is_shown}

    def type(self, values, scales=False):
        for number, (name, value) in enumerate(dict(values).items()):
            field = self.fields()[name]
            if scales and not number:
                scale_to(self.definition, field, value)
            else:
                enter(self.definition, field, value, self.typed, self.branch)
            self.typed.add(field.place)
        return self

    def places(self, count=1):
        motion = solved(self.definition, np.arange(count) * math.tau / count)
        return {name: z(motion.position(name)) for name in self.definition["points"]}


def turn(a, b, c):
    return np.sign(((b - a).conjugate() * (c - a)).imag)


TEXTBOOK = {"crank A-B": 40, "coupler B-C": 120, "rocker D-C": 80, "ground A-D": 100}


@pytest.mark.parametrize(("side", "scales", "step"), [(1, True, 1), (-1, False, 7)])
def test_a_four_bar_takes_its_lengths_in_any_order_and_keeps_its_branch(side, scales, step):
    for order in list(itertools.permutations(TEXTBOOK.items()))[::step]:
        at = Panel(four_bar(side)).type(order, scales).places(4)
        for name, length in TEXTBOOK.items():
            assert abs(at[name[-3]] - at[name[-1]]) == pytest.approx(length, abs=1e-8)
        assert (turn(at["B"], at["D"], at["C"]) == side).all(), order


def test_a_pivot_that_passes_the_sketched_pin_does_not_flip_the_rocker():
    """Drawn anew, D lies above the line B–C."""
    at = Panel(four_bar()).type({"ground A-D angle": 60}).places(4)
    assert cmath.phase(at["D"][0] - at["A"][0]) == pytest.approx(math.radians(60))
    assert abs(at["C"] - at["D"]) == pytest.approx(219, abs=1)
    assert (turn(at["B"], at["D"], at["C"]) == 1).all()


def test_an_offset_slider_crank_has_its_stroke():
    """s = √((l + r)² − e²) − √((l − r)² − e²), whatever the guide's angle."""
    values = {"crank O-A": 30, "rod A-B": 100, "block offset from O": -20, "block angle": 115}
    for order in list(itertools.permutations(values.items()))[::3]:
        at = Panel(slider_crank()).type(order).places(3600)
        along = (at["B"] - at["O"]) * cmath.exp(-1j * math.radians(115))
        assert along.imag == pytest.approx(-20, abs=1e-7)
        assert along.real.min() > 0
        stroke = math.sqrt(130**2 - 20**2) - math.sqrt(70**2 - 20**2)
        assert np.ptp(along.real) == pytest.approx(stroke, rel=1e-5)


@pytest.mark.parametrize("offset", [0, 12])
def test_a_quick_return_has_its_time_ratio(offset):
    """At its ends the slot touches the crank's circle, so the crank turns by
    acos((r + e)/d) + acos((r − e)/d) on the way back."""
    values = {"crank O-A": 50, "ground O-Q": 120, "block offset from Q": offset, "lever Q-B": 250}
    back = math.acos((50 + offset) / 120) + math.acos((50 - offset) / 120)
    for order in list(itertools.permutations(values.items()))[::5]:
        at = Panel(quick_return()).type(order).places(3600)
        lever = at["B"] - at["Q"]
        assert (lever.imag > 0).all()
        returning = np.angle(np.roll(lever, -1) / lever) < 0
        assert returning.mean() == pytest.approx(back / math.tau, abs=1e-3)


def test_a_six_bar_keeps_every_typed_value_through_any_later_edits():
    values = {
        "crank A-B": 20, "coupler B-C": 70, "rocker D-C": 50, "rocker D-E": 65, "rocker C-E": 30,
        "ground A-D": 75, "ground A-D angle": -10, "rod E-F": 90, "ram offset from A": 35,
        "ram angle": 8, "crank start": 200, "crank rpm": 30,
    }  # fmt: skip
    random = np.random.default_rng(14)
    for _ in range(2):
        panel = Panel(six_bar())
        names = list(panel.fields())
        for name in random.permutation(list(values)):
            panel.type({name: values[name] * random.uniform(0.3, 3)})
        for name in random.permutation(list(values)):
            fields = panel.type({name: values[name]}).fields()
            assert list(fields) == names
            assert fields[name].value == pytest.approx(values[name])
        assert {name: fields[name].value for name in values} == pytest.approx(values)
        motion = solved(panel.definition, np.array([0, 0.5]))
        at = {name: z(motion.position(name)) for name in "ABCDEF"}
        for name in (name for name in values if name[-2] == "-"):
            assert abs(at[name[-3]] - at[name[-1]]) == pytest.approx(values[name], abs=1e-7)
        assert at["B"] - at["A"] == pytest.approx(20 * np.exp(1j * np.radians([200, 290])))
        along = (at["F"] - at["A"]) * cmath.exp(-1j * math.radians(8))
        assert along.imag == pytest.approx(35, abs=1e-7)
        assert (turn(at["B"], at["D"], at["C"]) == 1).all()
        assert (turn(at["D"], at["C"], at["E"]) == -1).all()
        assert (at["F"].real > at["E"].real).all()


def test_a_track_keeps_its_offset_when_the_wheel_grows():
    roll = {"link": "wheel", "centre": "B", "radius": 15, "angle": 0}
    definition = slider_crank()
    definition["links"]["wheel"] = definition["links"].pop("block")
    definition["roll"] = [roll]
    del definition["slider"]
    at = Panel(definition).type({"wheel offset from O": -30, "wheel radius": 40}).places(4)
    assert (at["B"] - at["O"]).imag == pytest.approx(10)


def test_a_slot_in_a_link_keeps_its_angle_and_offset_when_the_pivots_move():
    definition = quick_return()
    del definition["links"]["block"], definition["slider"]
    definition["slot"] = [{"point": "A", "on": "lever", "along": ["Q", "B"]}]
    values = {"A angle to lever": 15, "A offset from Q": -25, "ground O-Q angle": -30, "O x": 40}
    at = Panel(definition).type({"ground O-Q": 180, **values}).places(8)
    slot = (at["B"] - at["Q"]) / abs(at["B"] - at["Q"]) * cmath.exp(1j * math.radians(15))
    assert ((at["A"] - at["Q"]) / slot).imag == pytest.approx(-25)
    assert at["Q"] - at["O"] == pytest.approx(180 * cmath.exp(-1j * math.pi / 6))


def test_rpm_and_speed_are_one_key():
    panel = Panel(four_bar()).type({"crank rpm": 90})
    assert panel.definition["drive"] == [{"turn": "crank", "rpm": 90}]
    assert panel.fields()["crank speed"].value == pytest.approx(3 * math.pi)
    assert panel.type({"crank speed": 2}).definition["drive"] == [{"turn": "crank", "speed": 2}]


def test_no_field_would_destroy_a_formula():
    definition = slider_crank() | {"parameters": {"e": 20, "n": 60}}
    definition["points"]["B"][1], definition["drive"] = "e", [{"turn": "crank", "rpm": "n"}]
    assert not {"block offset from O", "crank rpm", "crank speed"} & set(Panel(definition).fields())


@pytest.mark.parametrize("name", ["crank A-B", "ground A-D"])
@pytest.mark.parametrize("value", [0, -5])
def test_what_is_no_length_is_refused(name, value):
    with pytest.raises(InputError, match="greater than zero"):
        Panel(four_bar()).type({name: value})


def test_scaling_reaches_radii_and_sliding_speeds_and_no_angle():
    definition = example("wheel-on-slope")
    before = centrode.solve(centrode.build(definition), np.array([0.3]))
    scale(definition, 2.5)
    after = solved(definition, 0.3)
    for point in before.mechanism.point_names:
        assert after.position(point) == pytest.approx(2.5 * before.position(point))
        assert after.velocity(point) == pytest.approx(2.5 * before.velocity(point))


@pytest.mark.parametrize(
    ("drawn", "values", "span", "gap"),
    [
        (four_bar, TEXTBOOK | {"ground A-D": 352}, "A–D", 112),
        (six_bar, {"rocker D-C": 50, "rocker D-E": 65, "rocker C-E": 130}, "C–E", 15),
        (slider_crank, {"crank O-A": 30, "rod A-B": 50, "block offset from O": 95}, "O–B", 15),
    ],
)
def test_what_cannot_close_is_short_by_what_mends_it(drawn, values, span, gap):
    panel = Panel(drawn()).type(values)
    with pytest.raises(CentrodeError):
        panel.places()
    found = shortfall(build_draft(panel.definition))
    assert (found.span.name, found.gap) == (span, pytest.approx(gap))
    assert f"by over {gap} mm" in found.sentence("mm")
    name, value = list(values.items())[-1]
    assert shortfall(build_draft(panel.type({name: value - gap + 0.01}).definition))
    after = shortfall(build_draft(panel.type({name: value - gap - 0.01}).definition))
    assert not after or after.span.name != span


def test_links_that_close_nowhere_are_named():
    panel = Panel(six_bar())
    assert not unclosed_links(build_draft(panel.definition))
    draft = build_draft(panel.type({"rod E-F": 20, "ram offset from A": -150}).definition)
    assert not shortfall(draft)
    assert set(unclosed_links(draft)) == {"rod", "ram"}


def test_a_speed_that_is_a_parameter_can_be_given_in_rpm():
    source = example_source("offset-slider-crank")
    tables = source.definition()
    rpm = next(each for each in dimensions(tables, source.mechanism()) if each.name == "crank rpm")
    assert rpm.value == pytest.approx(-5 * 30 / math.pi)
    enter(tables, rpm, 60)
    assert tables["parameters"]["omega"] == pytest.approx(2 * math.pi)
    assert tables["drive"][0]["speed"] == "omega"


def test_a_parameter_that_counts_teeth_is_known_as_whole():
    source = example_source("spur-gears")
    found = dimensions(source.definition(), source.mechanism())
    assert [each.name for each in found if each.is_whole] == ["z1", "z2"]
