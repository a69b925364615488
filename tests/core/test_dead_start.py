"""A mechanism that stands in a dead position at time 0."""

import json
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.export.report import analyze, overview
from centrode.kinematics_core.planar.analysis.solved import cycle_of
from support.command import refusal, run
from support.generator import generated
from support.mechanisms import FAULTS, edited, fault_case, meet, slider_crank, solved, stretch, z

ROCKER = -0.8 + 2.4j


@pytest.mark.parametrize(
    ("assembly", "side", "sense"), [(1, -1, "clockwise"), (2, 1, "counter-clockwise")]
)
def test_it_leaves_on_the_branch_that_it_names(assembly, side, sense):
    mechanism = centrode.build(fault_case("start-at-limit", assembly=assembly))
    times = np.array([1e-6, 0.1, 0.8])
    motion = centrode.solve(mechanism, times)
    expected = meet(0, 1, 4 + ROCKER * np.exp(1j * times), 3, side)
    assert_allclose(z(motion.position("B")), expected, atol=1e-9)
    assert np.all(motion.omega("crank") * side > 0)
    note = cycle_of(mechanism).note
    assert f"leaves with crank turning {sense}; assembly = {3 - assembly} takes the other" in note


def test_the_state_at_the_start_has_every_value_that_exists():
    report = analyze(centrode.build(fault_case("start-at-limit")), [0.1, 0])
    later, start = report["states"]
    assert later["links"]["crank"]["omega"] < 0
    assert start["points"]["B"] == {
        "position": pytest.approx([0.8, 0.6]),
        "velocity": None,
        "acceleration": None,
    }
    assert complex(*start["points"]["C"]["velocity"]) == pytest.approx(1j * ROCKER)
    assert complex(*start["points"]["C"]["acceleration"]) == pytest.approx(-ROCKER)
    assert start["links"]["rocker"]["instant_centre"] == pytest.approx([4, 0])
    assert start["links"]["crank"]["angle"] == pytest.approx(math.degrees(math.atan2(3, 4)))
    assert start["links"]["crank"]["omega"] is None
    # By the cosine rule, with crank and coupler stretched out and folded.
    limits = [180 - math.degrees(math.acos((16 + 6.4 - d * d) / (8 * 6.4**0.5))) for d in (4, 2)]
    assert_allclose([e["position"][0] for e in report["structure"]["singular_positions"]], limits)


@pytest.mark.parametrize(
    ("speed", "time", "words"),
    [
        (1, 0, "at t = 0 s the velocities are not defined"),
        (1, -0.1, "t = -0.1 s is out of reach: at t = 0 s"),
        (-1, 0.1, "t = 0.1 s is out of reach: at t = 0 s"),
        (1, 1, "t = 1 s is out of reach: at t = 0.8195"),
    ],
)
def test_only_times_outside_the_range_are_refused(speed, time, words):
    definition = edited(fault_case("start-at-limit"), ["drive", 0, "speed"], speed)
    with pytest.raises(centrode.MotionError, match=words):
        solved(definition, time)


def test_a_law_that_comes_back_is_stopped_when_it_returns():
    definition = edited(fault_case("start-at-limit"), ["drive", 0, "acceleration"], -2)
    assert solved(definition, 0.99).omega("rocker")[0] == pytest.approx(-0.98)
    with pytest.raises(centrode.MotionError, match="out of reach: at t = 1 s"):
        solved(definition, 1.5)


@pytest.mark.parametrize(
    ("law", "second_drive"),
    [
        *(({"speed": speed}, second) for speed in (1, -1) for second in (False, True)),
        ({"acceleration": -1}, False),
        ({"law": "-t - t^2"}, False),
        ({"law": "-t - t^2"}, True),
    ],
)
def test_a_piston_at_its_dead_centre_plays_within_its_stroke(law, second_drive):
    definition = slider_crank(1, 3, angle=0, drive=[{"slide": "piston", **law}])
    if second_drive:
        definition["links"]["flag"] = {"points": ["A"]}
        definition["drive"].append({"turn": "flag", "speed": 1})
    mechanism = centrode.build(definition)
    motion = centrode.solve(mechanism, frames=400)
    x = motion.position("B")[:, 0]
    assert 2 < x.min() < 2.2 and 3.9 < x.max() < 4
    assert_allclose(motion.position("A")[:, 0], (x * x - 8) / (2 * x), atol=1e-9)
    assert abs(motion.velocity("B")[0, 0]) > 0.1
    (start,) = analyze(mechanism, [0])["states"]
    assert start["points"]["A"]["position"] == pytest.approx([1, 0], abs=1e-7)
    assert start["points"]["B"]["velocity"] == pytest.approx([law.get("speed", -("law" in law)), 0])


@pytest.mark.parametrize("kind", ["RRR", "RRP", "triad", "closed four", "wheel"])
def test_any_group_can_start_at_its_limit(kind):
    tried = 0
    for seed in range(12):
        definition = generated(seed, [kind, "RPR"])
        ends = overview(centrode.build(definition))["structure"]["singular_positions"]
        if [each["kind"] for each in ends] == ["dead position"] * 2:
            (low,), (high,) = (each["position"] for each in ends)
            definition["drive"][0]["start"] = low
            mechanism = centrode.build(definition)
            if 0 < high - low < 350 and tried < 2:
                tried += 1
                assert stretch(centrode.solve(mechanism, math.radians(high - low) / 2)) < 1e-9
                assert "assembly = 2 takes the other way" in cycle_of(mechanism).note
                one, two = (solved({**definition, "assembly": n}, 1e-8) for n in (1, 2))
                fastest = max(mechanism.link_names, key=lambda link: abs(one.omega(link)[0]))
                assert two.omega(fastest) == pytest.approx(-one.omega(fastest), rel=0.01)
                assert two.angle(fastest) == pytest.approx(one.angle(fastest), abs=0.5)
    assert tried


def test_every_command_takes_it(tmp_path):
    file = FAULTS / "start-at-limit.toml"
    assert "from 108.435° to 155.389°" in " ".join(run("analyze", file).stdout.split())
    assert json.loads(run("analyze", file, "--json").stdout)["mobility"] == 1
    assert len(run("table", file, "--frames", 5).stdout.splitlines()) == 6
    for command, name in (("figure", "x.svg"), ("explain", "x.html")):
        assert "first frame is at t = 0.08 s" in run(command, file, "-o", tmp_path / name).stderr
    assert "not defined" in refusal("figure", file, "--time", 0, "-o", tmp_path / "y.svg")
