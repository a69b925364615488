"""An error gives a program the values that it speaks of, and a person words in their language."""

import pytest

import centrode
from centrode.kinematics_core.export.report import overview
from centrode.kinematics_core.export.summary import summary
from centrode.kinematics_core.messages import translated
from support.language import bracketed, untranslated


def ladder(**changes):
    """Five metres long, with its foot 3 m from the wall."""
    return {
        "points": {"A": [3, 0], "B": [0, 4]},
        "links": {"bar": {"points": ["A", "B"]}},
        "slot": [{"point": "A", "angle": 0}, {"point": "B", "angle": 90}],
        "drive": [{"move": "A", "speed": 0.5}],
    } | changes


def refusal(definition, time=0.0):
    with pytest.raises(centrode.CentrodeError) as caught:
        centrode.solve(centrode.build(definition), time)
    with bracketed():
        said = translated(caught.value.message)
    assert untranslated(said, ["bar", "rod", "crank", "rocker", "drive", "start"]) == []
    return caught.value.fields


def test_a_time_out_of_reach():
    fields = refusal(ladder(), 7)
    assert (fields["time"], fields["links"], fields["drive"]) == (7, ("bar",), "A")
    assert [fields[key] for key in ("limit_time", "low", "high")] == pytest.approx([4, -8, 2])
    assert fields["position"] == pytest.approx({"A": 2})


def test_a_start_out_of_reach():
    fields = refusal(ladder(drive=[{"move": "A", "start": 2.5, "speed": 1}]))
    assert (fields["start"], fields["high"]) == ({"A": 2.5}, pytest.approx(2))


@pytest.mark.parametrize("drives", [0, 2])
def test_the_wrong_number_of_drives(drives):
    both = [{"move": "A", "speed": 1}, {"move": "B", "angle": 90, "speed": 1}]
    fields = refusal(ladder(drive=both[:drives]))
    assert (fields["mobility"], fields["drives"]) == (1, drives)


def test_links_that_cannot_be_assembled():
    definition = {
        "points": {"O": [0, 0], "A": [1, 1], "B": [5, 2], "C": [9, 0]},
        "links": {
            "ground": {"points": ["O", "C"]},
            "crank": {"points": ["O", "A"]},
            "rod": {"points": ["A", "B"], "lengths": {"A-B": 2}},
            "rocker": {"points": ["B", "C"], "lengths": {"B-C": 2}},
        },
        "drive": [{"turn": "crank", "speed": 1}],
    }
    assert refusal(definition)["links"] == ("rod", "rocker")


def test_a_law_that_ends():
    time = refusal(ladder(drive=[{"move": "A", "law": "sqrt(1 - t)"}]), 2)["time"]
    assert time == pytest.approx(1, abs=2e-3)


def test_several_drives_give_the_range_of_time():
    definition = ladder(slot=[{"point": "A", "angle": 0}])
    definition["drive"] = [{"move": "A", "speed": 1}, {"move": "B", "angle": 90, "speed": 2}]
    fields = refusal(definition, 3)
    assert [fields["early"], fields["late"]] == pytest.approx([-4.5, 0.5])


def test_a_dead_start_is_said_in_the_language_of_the_moment():
    definition = ladder(drive=[{"move": "A", "start": 2, "speed": -1}])
    note = overview(centrode.build(definition))["cycle"]["note"]
    with bracketed():
        assert "dead position" in note and untranslated(translated(note), ["bar"]) == []


@pytest.mark.parametrize("name", centrode.examples())
def test_every_word_of_a_summary_is_in_the_catalogue(name):
    mechanism = centrode.load(name)
    names = (*mechanism.link_names, *mechanism.point_names, "RRR RRP RPR PRP RPP III")
    lines = list(summary(overview(mechanism)))
    with bracketed():
        said = " ".join(translated(part) for line in lines for part in (line.heading, line.text))
    assert untranslated(said, names) == []
