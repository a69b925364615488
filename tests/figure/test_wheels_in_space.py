"""Gears and rolling wheels in space, judged by their triangles: they must neither overlap nor
part."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import centrode
from centrode.kinematics_core.figures.outlines import distance_to
from centrode.kinematics_core.figures.shortcomings import misdrawn
from centrode.kinematics_core.figures.spatial.wheels.assembly import make_wheels
from centrode.kinematics_core.spatial.analysis.gearing import gear_report
from centrode.kinematics_core.spatial.solver.solved import cycle_of, solver_of, sweep_of
from support.shell_clashes import Body, carried, clashes, flaws, floating, loose_shells
from support.spatial_cases import hinges, in_space, spatial_case
from support.spatial_gears import (
    bevel_pair,
    bevel_planetary,
    gear,
    leaning,
    on_fixed_axes,
    spur_pair,
    spur_planetary,
    worm_pair,
)

SHAFT = 4.0


def sliding_gear():
    definition = spur_pair((12, 24))
    definition["links"]["ground"] = {"points": ["A"]}
    definition["sleeve"] = [{"link": "b", "axis": definition["hinge"].pop()["axis"]}]
    definition["drive"].append({"slide": "b", "law": "20*sin(t)"})
    return definition


def led_round(height, radius=50, **changes):
    """On an arm about z, with its axle through the point of that axis at some height."""
    axis = np.array([120, 0, 60 - height])
    return (
        in_space(
            {"O": [0, 0, 0], "C": [120, 0, 60]},
            {"ground": "O", "arm": "O C", "wheel": "C"},
            {"turn": "arm", "speed": 1},
            hinge=hinges(O="z", C=axis),
            roll=[{"link": "wheel", "centre": "C", "radius": radius, "normal": "z"}],
        )
        | changes
    )


def on_a_slider(direction):
    return in_space(
        {"C": [0, 0, 0]},
        {"cart": "C", "wheel": "C"},
        {"slide": "cart", "law": "90*sin(t)"},
        hinge=hinges(C=[-1, 1, 0]),
        slider=[{"link": "cart", "axis": direction}],
        roll=[{"link": "wheel", "centre": "C", "radius": 30, "normal": "z"}],
    )


X, Y, Z = np.eye(3)
GEARS = {
    "differential": spatial_case("bevel-differential"),
    "few teeth": bevel_pair((8, 9), module=8),
    "many teeth": bevel_pair((110, 17), 170, module=1, senses=(-1, 1)),
    "acute": bevel_pair((15, 22), 25, senses=(1, -1), pressure_angle=14.5),
    "obtuse": bevel_pair((25, 18), 130, module=4, pressure_angle=28),
    "crown": bevel_pair((14, 28), 120, module=4),
    "past a crown": bevel_pair((12, 36), 135, module=4),
    "internal bevel": bevel_pair((14, 36), 35, module=4, internal=True),
    "nutating": bevel_pair((30, 34), 12, module=4, internal=True),
    "shifted": bevel_pair((10, 30), module=4, shift=[0.4, -0.4], backlash=0.6),
    "bevel planets": bevel_planetary(3),
    "two cones of one wheel": on_fixed_axes(
        {k: (60 * leaning(at), leaning(at)) for k, at in (("a", 0), ("b", 90), ("c", -93))},
        gear("a", "b", (20, 20)),
        gear("c", "a", (21, 20)),
    ),
    "worm": spatial_case("worm-gear"),
    "left worm": worm_pair((1, 40), hand="left", senses=(-1, 1)),
    "steep worm": worm_pair((6, 18), senses=(1, -1), backlash=0.5),
    "crossed helices": worm_pair((12, 12), hand="left"),
    "oblique worm": worm_pair((3, 24), 60),
    "oblique left worm": worm_pair((2, 24), 35, hand="left", shift=[0, 0.4]),
    "two wheels on a worm": on_fixed_axes(
        {"a": ([0, 0, 0], Z), "b": ([0, 60, 13], X), "c": ([0, -71, -20], X)},
        gear("a", "b", (2, 20), module=4),
        gear("a", "c", (2, 25), axes=["-z", "x"]),
    ),
    "spur": spur_pair((9, 31), along=25, sense=-1, backlash=0.4),
    "ring": spur_pair((14, 40), internal=True),
    "spur planets": spur_planetary(3),
    "sliding": sliding_gear(),
    "compound": on_fixed_axes(
        {"a": ([0, 0, 0], Y), "b": ([60, 0, 0], Y), "c": ([60, 0, 60], -Y)},
        gear("a", "b", (12, 28)),
        gear("b", "c", (12, 28)),
    ),
}  # fmt: skip
ROLLS = {
    "variator": spatial_case("face-variator"),
    "cone": spatial_case("rolling-cone"),
    "runner": led_round(60),
    "leaning": led_round(130),
    "straight": on_a_slider([1, 1, 0]),
}


class Made:
    def __init__(self, definition, looks=4):
        self.mechanism = centrode.build(definition)
        solver, cycle = solver_of(self.mechanism), cycle_of(self.mechanism)
        self.sweep = sweep_of(solver, cycle)
        self.wheels = make_wheels(self.sweep, SHAFT)
        # Steps of the golden ratio meet the teeth in a new position each time.
        shares = np.sort(np.arange(looks) * (math.sqrt(5) - 1) / 2 % 1)
        self.motion = cycle.motion(solver, shares * cycle.duration)
        self.bodies = [carried(each.shells, self.motion, each.link) for each in self.wheels]

    def of(self, link):
        return next(each for each in self.wheels if each.link == link)

    def clashes(self, tolerance):
        links = dict.fromkeys(each.link for each in self.wheels)
        shells = {k: [s for w in self.wheels if w.link == k for s in w.shells] for k in links}
        return clashes({k: carried(v, self.motion, k) for k, v in shells.items()}, tolerance)

    def touch(self, links, gap, frame):
        sides = [
            [b for w, b in zip(self.wheels, self.bodies, strict=True) if w.link == k] for k in links
        ]
        first, second = (Body([s for b in side for s in b.shells], *side[0][1:]) for side in sides)
        return not floating({"one": first, "other": second}, "one", gap, frame)


def cylindrical(wheel):
    """Its corners as r + iz, and their bearings about its axis."""
    arms = np.concatenate([shell.corners for shell in wheel.shells]) - wheel.centre
    along = arms @ wheel.axis
    x = np.cross(wheel.axis, [0.3, 0.5, 0.7])
    x /= np.linalg.norm(x)
    across = arms @ x + 1j * (arms @ np.cross(wheel.axis, x))
    return np.abs(across) + 1j * along, np.angle(across)


def assert_sound(made, size):
    assert not misdrawn(made.mechanism)
    for wheel in made.wheels:
        assert not [flaw for shell in wheel.shells for flaw in flaws(shell)]
        places = np.unique(cylindrical(wheel)[0].round(6))
        assert distance_to([wheel.profile], places).max() < 0.01 * size
        assert not loose_shells(Body(wheel.shells, None, None), 0.0)


@pytest.mark.parametrize("name", GEARS)
def test_teeth_touch_and_do_not_overlap(name):
    made = Made(GEARS[name])
    reports = gear_report(made.mechanism, made.sweep)
    module = min(each["module"] for each in reports)
    assert_sound(made, module)
    assert not made.clashes(1e-4 * module)
    for each in reports:
        assert made.touch(each["links"], 0.06 * each["module"], 2)


@pytest.mark.parametrize("name", ["differential", "worm", "ring"])
def test_a_wheel_that_is_turned_by_a_twentieth_of_a_pitch_is_caught(name):
    made = Made(GEARS[name], looks=1)
    wheel, (report, *_) = made.wheels[1], gear_report(made.mechanism)
    turn = math.tau / report["teeth"][1] / 20
    cross = np.cross(np.eye(3), wheel.axis)
    axes = np.eye(3) + math.sin(turn) * cross + (1 - math.cos(turn)) * cross @ cross
    shells = [each.placed(wheel.centre - wheel.centre @ axes, axes) for each in wheel.shells]
    made.wheels[1] = replace(wheel, shells=shells)
    assert made.clashes(1e-4 * report["module"])


def test_a_wheel_in_several_meshes_is_one_wheel_with_its_own_teeth():
    made = Made(GEARS["differential"], looks=1)
    assert sorted(each.link for each in made.wheels) == ["left", "planet", "right"]
    assert set(made.of("planet").mates) == {"left", "right"}
    for link, teeth, centre in (("left", 20, [-24, 0, 0]), ("planet", 12, [0, 0, 40])):
        assert made.of(link).centre == approx(centre)
        places, bearings = cylindrical(made.of(link))
        tips = np.sort(bearings[places.real > 0.999 * places.real.max()])
        assert (np.diff(tips, append=tips[0] + math.tau) > math.pi / teeth).sum() == teeth


@pytest.mark.parametrize(("hand", "sense"), [("right", 1), ("left", 1), ("right", -1)])
def test_a_worm_has_its_starts_lead_and_hand(hand, sense):
    made = Made(worm_pair((3, 30), hand=hand, senses=(sense, 1), module=4), looks=1)
    places, bearings = cylindrical(made.of("a"))
    is_crest = places.real > 0.999 * places.real.max()
    # On a right-handed helix, z grows with the bearing: by three pitches of 4π in a turn.
    phases = places.imag[is_crest] / 2 - (3 if hand == "right" else -3) * bearings[is_crest]
    assert abs(np.exp(1j * phases).mean()) > 0.7
    assert places.real.max() == approx(20 + 4 * math.cos(math.atan(3 / 10)))


@pytest.mark.parametrize("name", ROLLS)
def test_a_wheel_rests_on_its_track(name):
    made = Made(ROLLS[name])
    (pair,) = (each for each in made.mechanism.pairs if each.kind == "roll")
    assert_sound(made, pair.radius)
    assert not made.clashes(1e-6 * pair.radius)
    assert all(made.touch(pair.links, 0.015 * pair.radius, frame) for frame in range(4))
    assert cylindrical(made.of(pair.links[0]))[0].real.max() == approx(pair.radius, rel=0.02)


def test_a_cone_lies_on_its_plane_along_a_line():
    made = Made(ROLLS["cone"], looks=1)
    corners = np.concatenate([shell.corners for shell in made.of("cone").shells])
    lowest = corners[corners[:, 2] < 1]
    assert lowest[:, 2].min() > -1e-9
    assert lowest[:, 0].min() < 80 and lowest[:, 0].max() > 245


def test_a_wheel_that_leaves_its_plane_is_reported():
    (said,) = misdrawn(centrode.build(on_a_slider([3, 4, 1])))
    assert f"rises by {180 / math.sqrt(26):.3g}" in said


def test_teeth_that_part_are_reported():
    (said,) = misdrawn(centrode.build(spur_pair((5, 5))))
    assert "a and b lose contact" in said


def test_a_drawing_warns_of_teeth_that_are_not_as_the_file_has_them():
    with pytest.warns(UserWarning, match="the module 3 m does not fit a and b"):
        centrode.figure(centrode.build(spur_pair((20, 40), module=3)))
