"""Drives that take many turns to get anywhere, and drives that share a name."""

import math

import numpy as np
import pytest
from pytest import approx

import centrode
from centrode.kinematics_core.export.summary import summary
from centrode.kinematics_core.solved import cycle_of, solver_of
from support.spatial_cases import hinges, in_space, spatial_case

X, Y, Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)


def screw_and_rod(lead):
    """A nut on x is 60 from a collar's guide, and a rod of 100 joins them."""
    points = {"S": (-150, 0, 0), "N": (60, 0, 0), "B": (0, 0, 80)}
    links = {"ground": "S", "screw": "S", "nut": "N", "rod": "N B", "collar": "B"}
    return in_space(
        points,
        links,
        {"turn": "screw", "speed": 10},
        hinge=hinges(S=X),
        screw=[{"link": "nut", "on": "screw", "axis": "x", "lead": lead}],
        slider=[{"link": "nut", "axis": "x"}, {"link": "collar", "axis": "z"}],
    )


@pytest.mark.parametrize("lead", [-2, 4])
def test_the_limits_of_a_linkage_are_found_many_turns_of_its_screw_away(lead):
    """The rod lies along x when the nut has gone 40 one way, or 160 the other."""
    report = centrode.analyze(centrode.build(screw_and_rod(lead)))
    found = sorted(each["position"][0] for each in report["structure"]["singular_positions"])
    assert found == approx(sorted(-360 * travel / lead for travel in (40, -160)))
    assert "dead position" in report["cycle"]["note"]


def test_a_stroke_that_takes_many_turns_of_a_worm_counts_them():
    """M starts level with the wheel's centre, so a yoke is at its ends a quarter turn on, and
    three."""
    definition = spatial_case("worm-gear")
    definition["points"]["Y"] = [0, 40, 80]
    definition["links"]["yoke"] = {"points": ["Y"]}
    definition["slider"] = [{"link": "yoke", "axis": "z"}]
    definition["slot"] = [{"point": "M", "on": "yoke", "normal": "z"}]
    (stroke,) = centrode.analyze(centrode.build(definition))["structure"]["strokes"]
    assert [each[0] for each in stroke["extreme_positions"]] == approx([15 * 90, 15 * 270])


def test_a_long_period_is_not_called_none():
    definition = spatial_case("worm-gear")
    definition["gear"][0] |= {"teeth": [1, 131], "module": 1}
    assert "within 128" in centrode.analyze(centrode.build(definition))["cycle"]["note"]


def test_a_wheel_listed_before_its_worm_is_pointed_out():
    definition = spatial_case("worm-gear")
    definition["gear"] = [{"links": ["wheel", "worm"], "centres": ["C", "W"], "teeth": [30, 2]}]
    (gear,) = centrode.analyze(centrode.build(definition))["gears"]
    assert any("wheel is taken for the worm" in each for each in gear["warnings"])


def test_the_drives_of_one_point_are_told_apart():
    """The arm is stretched out when P is 200 from the shoulder."""
    points = {"O": (0, 0, 0), "E": (60, 0, 80), "P": (120, 0, 0), "S": (0, 0, 0)}
    links = {"ground": "O", "base": "O S", "upper": "S E", "fore": "E P"}
    ways = {"x": 10, "-y": 0, (0, 0.6, 0.8): 0}
    drives = [
        {"move": "P", "axis": way if isinstance(way, str) else list(way), "speed": speed}
        for way, speed in ways.items()
    ]
    mechanism = centrode.build(in_space(points, links, drives, hinge=hinges(O=Z, S=Y, E=Y)))
    said = " ".join(line.text for line in summary(centrode.analyze(mechanism)))
    assert "P along x at 80 m, P along −y at 0 m, P along (0, 0.6, 0.8) at 0 m" in said
    with pytest.raises(centrode.MotionError, match="P along x at 80 m"):
        centrode.solve(mechanism, times=[math.pi * 3])


def test_a_rod_that_precesses_is_not_followed_for_long():
    definition = spatial_case("rssr")
    definition["points"]["K"] = [60, 60, 30]
    definition["links"]["rod"]["points"].append("K")
    mechanism = centrode.build(definition)
    assert cycle_of(mechanism).kind == "once"
    assert np.ptp(solver_of(mechanism).track.grid) < 20 * math.tau
