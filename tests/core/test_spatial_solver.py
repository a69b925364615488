"""The spatial solver keeps the planar one's promises."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.spatial.solver.solved import cycle_of
from centrode.kinematics_core.spatial.solver.solver import Solver
from support.mechanisms import edited
from support.spatial_cases import (
    CASES,
    hinges,
    in_space,
    on_sphere,
    spatial_case,
    spherical_loop,
    stewart_platform,
)
from support.spatial_generator import random_axes, tilted
from support.spatial_pairs import (
    assert_spatial_pairs_hold,
    assert_spatial_rates_match_differences,
    dot,
    rotated,
)

NAMES = sorted(path.stem for path in CASES.glob("*.toml"))
X, Y, Z = np.eye(3)
AXES = random_axes(5)


def solved(definition, times):
    return centrode.solve(centrode.build(definition), times)


def close(found, expected, tolerance=1e-9):
    assert_allclose(found, np.broadcast_to(expected, np.shape(found)), rtol=0, atol=tolerance)


@pytest.mark.parametrize("name", NAMES)
def test_a_cycle_is_smooth_and_no_frame_depends_on_the_others(name):
    mechanism = centrode.build(spatial_case(name))
    fine = centrode.solve(mechanism, frames=1800)
    coarse = centrode.solve(centrode.build(spatial_case(name)), frames=3)
    for link in mechanism.link_names:
        q = fine.rotation(link)
        close(dot(q, q), 1)
        assert dot(q[1:], q[:-1]).min() > 0.999
        close(coarse.rotation(link), q[::600])
        assert not np.isnan(np.column_stack(fine.screw_axis(link))).any()
    for point in mechanism.point_names:
        close(coarse.acceleration(point), fine.acceleration(point)[::600], 1e-6)


@pytest.mark.parametrize(
    ("name", "duration"),
    [
        ("bennett", math.tau / 1.5),
        ("rssr", math.tau / 3),
        ("worm-gear", 15 * math.tau / 6),
        # The cone turns on its arm 4/3 times in a lap, and the planet 5/3 times a turn of left.
        ("rolling-cone", 3 * math.tau / 1.5),
        ("bevel-differential", 3 * math.tau),
        # The wheel gains 2·(80 − 70)/40 rad/s on average: half a turn in each period.
        ("face-variator", 2 * math.tau),
    ],
)
def test_the_cycle_ends_when_every_link_is_back(name, duration):
    cycle = cycle_of(centrode.build(spatial_case(name)))
    assert (cycle.kind, cycle.duration) == ("periodic", pytest.approx(duration))


def test_the_variators_angle_is_the_integral_of_its_closed_form_however_late():
    """ω = 2ρ/40 with ρ = 10 + 70 cos t."""
    times = np.array([-40.0, 0.3, 5.0, 1000.0, 1e6])
    angle = (10 * times + 70 * np.sin(times)) / 20
    found = solved(spatial_case("face-variator"), times).rotation("wheel")
    close(
        found,
        np.outer(np.cos(angle / 2), [1, 0, 0, 0]) + np.outer(np.sin(angle / 2), [0, 1, 0, 0]),
        1e-8,
    )


def test_an_integral_that_never_repeats_keeps_its_digits():
    definition = edited(
        spatial_case("face-variator"), ("drive", 1, "law"), "70*cos(sqrt(2)*t) - 70"
    )
    times = np.linspace(0, 60, 50)
    angle = (10 * times + 70 * np.sin(2**0.5 * times) / 2**0.5) / 20
    close(solved(definition, times).position("M")[:, 2], 40 + 40 * np.cos(angle), 1e-7)


def test_a_cart_that_its_wheels_steer_runs_in_a_circle():
    """Each rim rolls, and a third keeps the axle from sliding sideways."""
    rolls = [
        {"link": link, "centre": centre, "radius": 1, "normal": "z"}
        for link, centre in (("left", "L"), ("right", "R"), ("feeler", "F"))
    ]
    definition = in_space(
        {"O": (0, 0, 1), "L": (0, 2, 1), "R": (0, -2, 1), "F": (0, 0, 1)},
        {"cart": "O L R F", "left": "L", "right": "R", "feeler": "F"},
        [
            {"turn": k, "on": "cart", "speed": v}
            for k, v in (("left", 1), ("right", 3), ("feeler", 0))
        ],
        face={"link": "cart", "normal": "z"},
        hinge=hinges(L=Y, R=Y, F=X),
        roll=rolls,
    )
    times = np.linspace(-3, 20, 30)
    circle = 4 * np.outer(np.sin(times / 2), X) + 4 * np.outer(1 - np.cos(times / 2), Y) + Z
    close(solved(definition, times).position("O"), circle, 1e-8)


def coning_rod(**points):
    """The rod sweeps a cone of half-angle 60° about z."""
    return in_space(
        {"O": (0, 0, 0), "S": (0, 0, -1), "A": (3**0.5, 0, 0), "B": (0, 0, -1), **points},
        {"ground": "O S", "crank": "O A", "rod": "B A " + " ".join(points), "collar": "B"},
        {"turn": "crank", "speed": 1},
        hinge=hinges(O=Z),
        slider={"link": "collar", "axis": "z"},
    )


@pytest.mark.parametrize("plain", [True, False])
def test_a_rod_that_does_not_spin_is_carried_as_foucaults_pendulum_is(plain):
    """Against the crank it turns back by cos 60° of the crank's angle."""
    times = np.array([-9.0, 0.4, 3.0, 7.0, 500.0])
    mechanism = centrode.build(coning_rod())
    motion = Solver(mechanism, plain_rods=plain).motion(times)
    line = np.array([3**0.5, 0, 1]) / 2
    own = np.outer(np.cos(times / 2), Y) - np.outer(np.sin(times / 2), np.cross(line, Y))
    close(rotated(motion.rotation("rod"), Y), rotated(motion.rotation("crank"), own), 1e-8)
    assert cycle_of(mechanism).duration == pytest.approx(math.tau)


def test_a_point_beside_a_rod_shows_its_spin_and_so_lengthens_the_cycle():
    mechanism = centrode.build(coning_rod(M=(0, 1, -1)))
    close(centrode.solve(mechanism, math.tau).position("M"), [0, -1, -1], 1e-8)
    assert cycle_of(mechanism).duration == pytest.approx(2 * math.tau)


@pytest.mark.parametrize("name", ["rssr", "spatial-slider-crank", "rod-on-two-collars"])
def test_a_plain_rod_moves_as_one_with_a_pose_does(name):
    mechanism, times = centrode.build(spatial_case(name)), np.linspace(-4, 9, 40)
    short, long = (Solver(mechanism, plain_rods=plain).motion(times) for plain in (True, False))
    close(short.omega("rod"), long.omega("rod"))
    close(short.epsilon("rod"), long.epsilon("rod"), 1e-8)
    # The general way closes a rough sketch with some spin of its own, which the rod then keeps.
    close(np.ptp(dot(short.rotation("rod"), long.rotation("rod"))), 0, 1e-8)


def test_limits_are_located_and_named():
    """y² + z² = 45, so the upper collar goes from 3 to ±√45."""
    mechanism = centrode.build(spatial_case("rod-on-two-collars"))
    with pytest.raises(centrode.MotionError, match="rod and lower reach a dead position") as error:
        centrode.solve(mechanism, 30)
    limits = error.value.fields["low"], error.value.fields["high"]
    assert limits == pytest.approx((-(45**0.5) - 3, 45**0.5 - 3), abs=1e-8)
    assert cycle_of(mechanism).kind == "to-and-fro"


def test_a_spherical_rocker_stops_where_its_coupler_lines_up():
    o, a, b, c = on_sphere(0, 0), on_sphere(10, 50), on_sphere(45, 35), on_sphere(60, 0)
    with pytest.raises(centrode.MotionError) as error:
        solved(spherical_loop(o, a, b, c), 7)

    def angle_at_o(opposite):
        """The spherical law of cosines."""
        return math.acos(
            (math.cos(opposite) - (o @ a) * (o @ c))
            / math.sqrt((1 - (o @ a) ** 2) * (1 - (o @ c) ** 2))
        )

    stretched = angle_at_o(math.acos(a @ b) + math.acos(b @ c))
    expected = math.degrees(stretched - angle_at_o(math.acos(a @ c)))
    assert error.value.fields["high"] == pytest.approx(expected, abs=1e-6)


def parallelogram(angle, **tables):
    pin = (math.cos(math.radians(angle)), math.sin(math.radians(angle)))
    flat = {
        "points": {"O": (0, 0), "A": pin, "B": (pin[0] + 3, pin[1]), "C": (3, 0)},
        "links": {
            name: {"points": list(points)}
            for name, points in (("ground", "OC"), ("crank", "OA"), ("rod", "AB"), ("rocker", "BC"))
        },
        "drive": [{"turn": "crank", "speed": 1}],
    }
    return tilted(flat, AXES, np.zeros(3)) | tables


@pytest.mark.parametrize("angle", [40, 0, 180, 1e-4])
def test_a_parallelogram_passes_its_change_points_even_if_drawn_on_one(angle):
    times = np.append(np.linspace(-7, 7, 301), np.radians([-angle, 180 - angle]))
    motion = solved(parallelogram(angle), times)
    close(motion.omega("rocker"), AXES[2], 1e-7)
    close(motion.epsilon("rod"), 0, 1e-5)
    close(motion.position("B") - motion.position("A"), 3 * AXES[0])


def test_a_change_point_may_be_left_on_the_other_branch():
    motion = solved(parallelogram(40, change_points="switch"), [1, 4])
    assert (motion.omega("rocker") @ AXES[2] * [1, -1] > 0).all()


def test_sarrus_passes_through_both_sides_stretched_at_once():
    definition = edited(spatial_case("sarrus"), ("drive", 0, "law"), "-70*sin(t)")
    times = np.linspace(0, math.tau, 200)
    motion = solved(definition, times)
    lean = math.atan2(60, 80) + np.radians(-70 * np.sin(times))
    close(motion.position("F")[:, 2], 200 * np.cos(lean), 1e-7)
    close(motion.position("E")[:, 1], 60 + 100 * np.sin(lean), 1e-6)
    close(motion.omega("top"), 0, 1e-7)


@pytest.mark.parametrize(("drawn", "tolerance"), [(40, 1e-8), (0, 3e-6)])
def test_an_integral_is_carried_across_change_points(drawn, tolerance):
    """The coupler of a parallelogram carries a wheel, which rolls as far as its centre goes."""
    definition = parallelogram(drawn)
    definition["points"] |= {
        "W": definition["points"]["A"],
        "M": list(definition["points"]["A"] + AXES[2]),
    }
    definition["links"] |= {"rod": {"points": ["A", "B", "W"]}, "wheel": {"points": ["W", "M"]}}
    definition["hinge"] += hinges(W=AXES[1])
    definition["roll"] = {"link": "wheel", "centre": "W", "radius": 0.5, "normal": list(AXES[2])}
    times = np.linspace(-5, 9, 100)
    angle = (np.cos(times + math.radians(drawn)) - math.cos(math.radians(drawn))) / 0.5
    motion = solved(definition, times)
    close((motion.position("M") - motion.position("W")) @ AXES[0], np.sin(angle), tolerance)


def test_a_sketch_in_a_dead_position_moves_off_it():
    definition = spatial_case("rod-on-two-collars")
    definition["points"]["B"] = [2, 0, 0]
    mechanism = centrode.build(definition)
    motion = centrode.solve(mechanism, [1, 4])
    close(motion.position("B")[:, 1] ** 2 + motion.position("A")[:, 2] ** 2, 9)
    assert "stands in a dead position of rod and lower" in cycle_of(mechanism).note


def test_a_start_is_reached_the_other_way_round_if_need_be():
    definition = spatial_case("rssr", drive=[{"turn": "rocker", "start": 350, "speed": 0.1}])
    close(
        solved(definition, 0).position("B"),
        [40, 120 + 80 * math.sin(math.radians(10)), 20 + 80 * math.cos(math.radians(10))],
    )


def test_the_other_assembly_is_the_mirror_image():
    motion = solved(spatial_case("rod-on-two-collars", assembly=2), 0)
    close(motion.position("B"), [2, -6, 0])
    with pytest.raises(centrode.InputError, match="has 2 assemblies"):
        solved(spatial_case("rod-on-two-collars", assembly=3), 0)


def test_an_inversion_has_the_same_relative_motion():
    times = np.linspace(0, 3, 7)
    usual, held = (
        solved(spatial_case("bennett", **keys), times) for keys in ({}, {"ground": "link2"})
    )
    back = usual.rotation("link2") * [1, -1, -1, -1]
    close(
        held.position("A") - held.position("B"),
        rotated(back, usual.position("A") - usual.position("B")),
        1e-7,
    )


def test_a_stewart_platform_keeps_its_legs_from_spinning_and_repeats():
    definition = stewart_platform([f"0.15*(sin(t + {k}) - sin({k}))" for k in range(6)])
    mechanism, times = centrode.build(definition), np.array([0.5, 2.0, 5.0, 40.0])
    motion = centrode.solve(mechanism, times)
    assert_spatial_pairs_hold(definition, motion)
    assert_spatial_rates_match_differences(mechanism, times, 1e-3)
    for k in range(6):
        leg = motion.position(f"H{k}") - motion.position(f"F{k}")
        drawn = math.dist(*(definition["points"][f"{end}{k}"] for end in "HF"))
        close(np.sqrt(dot(leg, leg)), drawn + 0.15 * (np.sin(times + k) - math.sin(k)))
        close(dot(motion.omega(f"ram{k}"), leg), 0)
    assert cycle_of(mechanism).duration == pytest.approx(math.tau)


def test_a_ladder_between_a_line_and_a_plane_has_no_spin_to_drive():
    definition = in_space(
        {"A": (0, 0, 4), "B": (3, 0, 0), "M": (1, 1, 2)},
        {"ladder": "A B M"},
        [{"move": "B", "axis": axis, "speed": speed} for axis, speed in (("x", 0.1), ("y", 1))],
        slot=[{"point": "A", "axis": "z"}, {"point": "B", "normal": "z"}],
    )
    close(solved(definition, 2).position("A"), [0, 0, math.sqrt(25 - 3.2**2 - 4)])


def test_three_rods_may_meet_in_one_ball():
    feet = {f"F{k}": on_sphere(120 * k, 0) for k in range(3)}
    definition = in_space(
        {"T": (0, 0, 2), **feet},
        {"ground": "F1 F2", "block": "F0", **{f"rod{k}": f"F{k} T" for k in range(3)}},
        {"slide": "block", "law": "0.5*sin(t)"},
        slider=[{"link": "block", "axis": X.tolist()}],
    )
    assert_spatial_pairs_hold(definition, solved(definition, np.linspace(0, 9, 20)))
    assert cycle_of(centrode.build(definition)).duration == pytest.approx(math.tau)


def test_a_screw_may_be_driven_by_its_travel_or_from_its_carrier():
    turned = solved(spatial_case("differential-screw"), 2)
    for drive in (
        {"slide": "spindle", "speed": 3 * 12 / math.tau},
        {"slide": "nut", "speed": 3 * 3 / math.tau},
        {"turn": "nut", "on": "spindle", "speed": -3},
        {"turn": "spindle", "on": "nut", "speed": 3},
        {"move": "N", "axis": "-x", "speed": -3 * 3 / math.tau},
    ):
        close(
            solved(spatial_case("differential-screw", drive=[drive]), 2).position("H"),
            turned.position("H"),
            1e-7,
        )


def test_a_screw_that_closes_a_loop_keeps_its_lead_through_many_turns():
    definition = spatial_case("differential-screw", drive=[{"slide": "nut", "speed": 1}])
    definition["screw"][1]["lead"] = -9
    motion = solved(definition, 420)
    close(motion.position("S"), [420 * 12 / 21, 0, 0], 1e-7)
    close(motion.omega("spindle"), math.tau / 21 * X)


@pytest.mark.parametrize(
    ("hand", "axis", "sign"), [("right", "y", 1), ("left", "y", -1), ("right", "-y", 1)]
)
def test_a_worm_pushes_its_wheels_teeth_as_a_screw_does_a_nut(hand, axis, sign):
    """A right-handed one that turns about +x pushes them along −x, and they are below the
    centre."""
    definition = edited(spatial_case("worm-gear"), ("gear", 0, "hand"), hand)
    motion = solved(edited(definition, ("hinge", 1, "axis"), axis), 1)
    close(motion.omega("wheel"), sign * 6 * 2 / 30 * Y)


@pytest.mark.parametrize("shafts", [30, 90, 140])
@pytest.mark.parametrize("senses", [(1, 1), (1, -1), (-1, 1)])
def test_bevel_gears_roll_on_a_line_between_their_axes(shafts, senses):
    other = on_sphere(shafts, 0)
    definition = in_space(
        {"A": 2 * X, "B": 3 * other},
        {"ground": "A B", "pinion": "A", "wheel": "B"},
        {"turn": "pinion", "speed": 1},
        hinge=hinges(A=senses[0] * X, B=senses[1] * other),
        gear={"links": ["pinion", "wheel"], "centres": ["A", "B"], "teeth": [12, 30]},
    )
    cone = math.atan2(math.sin(math.radians(shafts)), 30 / 12 + math.cos(math.radians(shafts)))
    direction = solved(definition, 1).axis_of("pinion", "wheel").direction[0]
    close(np.cross(direction, on_sphere(math.degrees(cone), 0)), 0)


def test_a_rough_sketch_leaves_a_geared_crank_as_drawn():
    definition = spatial_case("rssr", drive=[{"turn": "pinion", "speed": 1}])
    definition["points"]["G"] = [-50, 0, 0]
    definition["links"] |= {"pinion": {"points": ["G"]}, "ground": {"points": ["O1", "O2", "G"]}}
    definition["hinge"] += hinges(G=Z)
    definition["gear"] = {"links": ["pinion", "crank"], "centres": ["G", "O1"], "teeth": [10, 40]}
    close(solved(definition, [0, math.tau]).position("A"), [[30, 0, 0], [0, -30, 0]])


def test_a_slide_that_runs_off_is_played_only_while_it_stays_near():
    """The block is at y = tan φ, and the mechanism's size is 1."""
    definition = in_space(
        {"O": (0, 0, 0), "A": (1, 0, 0)},
        {"ground": "O", "lever": "O", "block": "A"},
        {"turn": "lever", "speed": 1},
        hinge=hinges(O=Z),
        slider={"link": "block", "axis": "y"},
        slot={"point": "A", "on": "lever", "normal": "y"},
    )
    mechanism = centrode.build(definition)
    assert cycle_of(mechanism).late == pytest.approx(math.atan(1.5), abs=1e-3)
    assert cycle_of(mechanism, 1.2).late > 1.2
    close(centrode.solve(mechanism, 1.5).position("A")[:, 1], math.tan(1.5))
