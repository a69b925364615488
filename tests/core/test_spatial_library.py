"""Each spatial example against a closed form, or against a small method of its own."""

import numpy as np
import pytest
from numpy import cos, radians, sin
from numpy.linalg import norm
from numpy.testing import assert_allclose

import centrode
from support.mechanisms import SPATIAL_EXAMPLES

X, Y, Z = np.eye(3)


def cycle(name, **parameters):
    motion = centrode.solve(centrode.load(name, parameters), frames=48)
    return motion, motion.position, motion.times


def vectors(x, y, z):
    return np.stack(np.broadcast_arrays(x, y, z), -1)


def dot(a, b):
    return np.sum(a * b, -1)


def same(actual, expected):
    assert_allclose(actual, np.broadcast_to(expected, np.shape(actual)), rtol=0, atol=1e-6)


def turned(vector, axis, angle):
    """Rodrigues' formula."""
    c, s = cos(angle)[..., None], sin(angle)[..., None]
    along = axis * dot(axis, vector)[..., None]
    return along + (vector - along) * c + np.cross(axis, vector) * s


def on_circle(centre, u, v, point, distance, side):
    """The place centre + u·cos φ + v·sin φ that is at a distance from a point."""
    arm = point - centre
    a, b, c = dot(arm, u), dot(arm, v), (dot(arm, arm) + dot(u, u) - distance**2) / 2
    angle = np.arctan2(b, a) + side * np.arccos(c / np.hypot(a, b))
    return centre + u * cos(angle)[..., None] + v * sin(angle)[..., None]


@pytest.mark.parametrize("name", SPATIAL_EXAMPLES)
def test_every_example_is_described_keeps_its_shape_and_loops(name):
    mechanism = centrode.load(name)
    assert mechanism.description.endswith(".")
    assert mechanism.parameters
    period = 50 * centrode.solve(mechanism, frames=50).times[1]
    motion = centrode.solve(mechanism, times=np.array([0, 0.3, 1, 1.3]) * period)
    for link in mechanism.links.values():
        for point, place in link.shape.items():
            places = motion.position(point)
            same(norm(places - motion.position(link.points[0]), axis=1), norm(place - link.anchor))
            same(places[2:], places[:2])
        # A rod between two balls never spins, and yet a cycle leaves it turned about its line.
        if any(pair.kind != "ball" for pair in mechanism.pairs_of(link.name)):
            rotation = motion.rotation(link.name)
            same(np.abs(dot(rotation[2:], rotation[:2])), 1)


@pytest.mark.parametrize("beta", [30, 55])
def test_hookes_joint(beta):
    motion, _, t = cycle("hooke-joint", beta=beta)
    b = radians(beta)
    ratio = cos(b) / (1 - (sin(b) * sin(2 * t)) ** 2)
    same(motion.omega("output"), np.outer(2 * ratio, [cos(b), sin(b), 0]))


def test_the_double_cardan_shaft_turns_evenly_though_its_middle_does_not():
    motion, _, t = cycle("double-cardan-shaft")
    same(motion.omega("output"), 2 * X)
    same(norm(motion.omega("middle"), axis=1), 3**0.5 / (1 - sin(2 * t) ** 2 / 4))


def test_with_crossed_forks_it_is_one_joint_whose_cosine_is_squared():
    motion, _, t = cycle("double-cardan-shaft", phase=90)
    same(motion.omega("output")[:, 0], 2 * 0.75 / (1 - (1 - 0.75**2) * sin(2 * t) ** 2))


def test_bevel_differential():
    motion, _, t = cycle("bevel-differential", omega_left=-1, omega_right=5)
    same(motion.omega("case"), 2 * X)
    # The right wheel's teeth gain 3 rad/s on the case.
    pin = turned(Z, X, 2 * t)
    same(motion.omega("planet1"), 2 * X - 3 * 24 / 16 * pin)
    same(motion.omega("planet2"), 2 * X + 3 * 24 / 16 * pin)


def test_worm_gear():
    """A right-handed thread that turns about +x runs towards −x, and takes the wheel's foot."""
    motion, _, _ = cycle("worm-gear", starts=3)
    same(motion.omega("wheel"), 6 * 3 / 30 * Y)


def test_face_variator():
    motion, at, t = cycle("face-variator")
    same(at("C"), vectors(80 * cos(t / 2), 0, 40))
    same(motion.omega("wheel"), np.outer(2 * 80 * cos(t / 2) / 40, X))


def test_differential_screw():
    _, at, t = cycle("differential-screw")
    same(at("N") - at("N")[0], np.outer((12 - 9) * (1 - cos(t)), X))


def test_screw_jack():
    motion, at, t = cycle("screw-jack")
    turns = 2.5 * (1 - cos(t / 2))
    same(at("T") - at("T")[0], np.outer(16 * turns * 14 / 28, Z))
    same(motion.omega("screw"), 0)


def test_gimbal():
    motion, _, t = cycle("gimbal")
    nodes = turned(Y, Z, t)
    spindle = turned(turned(X, Z, t), nodes, radians(25) * sin(t))
    same(motion.omega("rotor"), Z + radians(25) * cos(t)[:, None] * nodes + 3 * spindle)


@pytest.mark.parametrize("alpha", [30, 20])
def test_a_rolling_cone_turns_about_its_line_of_contact(alpha):
    motion, _, t = cycle("rolling-cone", alpha=alpha)
    same(motion.omega("cone"), -1.5 / np.tan(radians(alpha)) * turned(X, Z, 1.5 * t))


def test_edge_runner_mill():
    motion, _, t = cycle("edge-runner-mill")
    axle = turned(X, Z, np.pi / 2 * t)
    same(motion.omega("runner1"), np.pi / 2 * (Z - 600 / 300 * axle))
    same(motion.omega("runner2"), np.pi / 2 * (Z + 600 / 300 * axle))


def test_rod_on_two_collars():
    _, at, t = cycle("rod-on-two-collars")
    same(at("B"), vectors(2, np.sqrt(45 - (3 + 2 * sin(t)) ** 2), 0))


def test_rssr():
    _, at, t = cycle("rssr")
    a = turned(40 * X, Z, radians(90) + 2 * t)
    same(at("B"), on_circle(np.array([40, 120, 20]), 80 * Y, 80 * Z, a, 150, -1))


def test_spatial_slider_crank():
    _, at, t = cycle("spatial-slider-crank")
    arm, guide = 100 * Z + turned(50 * Y, X, 2 * t) - 220 * Y, np.array([0.5, 0.75**0.5, 0])
    travel = arm @ guide + np.sqrt(220**2 - dot(arm, arm) + (arm @ guide) ** 2)
    same(at("B"), 220 * Y + np.outer(travel, guide))


def test_sarrus():
    motion, at, t = cycle("sarrus")
    same(at("F"), vectors(0, 60, 200 * cos(radians(40 + 25 * sin(t)))))
    same(motion.omega("top"), 0)


@pytest.mark.parametrize(("alpha", "beta"), [(30, 90), (45, 70)])
def test_bennett(alpha, beta):
    """tan(θ₁/2)·tan(θ₂/2) = sin((β + α)/2)/sin((β − α)/2)."""
    _, at, t = cycle("bennett", alpha=alpha, beta=beta)
    first, a, b = radians(60) + 1.5 * t, radians(alpha), radians(beta)
    second = 2 * np.arctan(sin((b + a) / 2) / sin((b - a) / 2) / np.tan(first / 2))
    bar = turned(X, Z, first)
    same(at("C"), 60 * (bar + sin(b) / sin(a) * turned(bar, turned(Z, bar, a), second)))


def test_spherical_four_bar():
    """B is on a small circle about O2, and a chord of the coupler's arc away from A."""
    _, at, t = cycle("spherical-four-bar")
    pivot, pin = (turned(Z, Y, -radians(np.array(arc))) for arc in (70, 92))
    a, r = turned(pin, pivot, 2 * t), radians(55)
    b = on_circle(cos(r) * Z, sin(r) * X, sin(r) * Y, a, 2 * sin(radians(65 / 2)), 1)
    same(at("B"), 120 * turned(b, Y, radians(np.array(35))))


def test_wobble_plate():
    """The pin's arm is square both to the plate's normal and to z."""
    _, at, t = cycle("wobble-plate")
    normal = turned(vectors(cos(radians(18)), 0, sin(radians(18))), X, 2 * t)
    across = np.cross(Z, normal) / norm(np.cross(Z, normal), axis=1)[:, None]
    for number, angle in enumerate(radians([30, 150, 270]), 1):
        ball, guide = 70 * turned(across, normal, angle), at(f"B{number}")[0] * [0, 1, 1]
        x = ball[:, 0] + np.sqrt(110**2 - norm((ball - guide)[:, 1:], axis=1) ** 2)
        same(at(f"B{number}"), guide + np.outer(x, X))


def test_double_wishbone():
    """Each ball in turn is where a circle meets a sphere."""
    motion, at, t = cycle("double-wishbone")
    drawn = motion.mechanism.sketch
    a = np.array([-360, 0, 150]) + turned(360 * X, Y, -radians(12) * sin(2 * t))
    pin, arm = drawn["B"] - drawn["A"], drawn["T"] - drawn["A"]
    b = on_circle(np.array([-280, 15, 400]), *np.hypot(250, 30) * np.array([X, Z]), a, norm(pin), 1)
    same(at("B"), b)
    kingpin, radius = (b - a) / norm(pin), norm(np.cross(arm, pin)) / norm(pin)
    u = radius * np.cross(kingpin, Y) / norm(np.cross(kingpin, Y), axis=1)[:, None]
    rack, tie = drawn["R"] + np.outer(35 * sin(t), X), norm(drawn["T"] - drawn["R"])
    centre = a + kingpin * (arm @ pin) / norm(pin)
    same(at("T"), on_circle(centre, u, np.cross(kingpin, u), rack, tie, 1))


def test_as_the_wishbones_rise_the_wheel_leans_inwards():
    motion = centrode.solve(centrode.load("double-wishbone", {"steer": 0}), times=[0, np.pi / 4])
    pin = motion.position("B") - motion.position("A")
    assert np.diff(motion.position("W")[:, 2]) > 0 > np.diff(pin[:, 0])


def test_the_delta_robots_inverse_kinematics_give_its_motors_angles():
    motion, at, t = cycle("delta-robot")
    same(motion.omega("platform"), 0)
    for leg in radians([0, 120, 240]):
        out = turned(X, Z, leg)
        elbow = on_circle(110 * out, 170 * out, -170 * Z, at("P") + 50 * out, 380, -1)
        angle = np.arctan2(-elbow[:, 2], elbow @ out - 110)
        same(np.degrees(angle), 15 + 28 * cos(t - leg) + 7 * sin(3 * t))


def test_robot_arm():
    """The wrist by the two bars in the arm's plane, and the hand by its two angles from there."""
    _, at, t = cycle("robot-arm")
    out, arm = turned(X, Z, radians(40 * sin(t))), radians(40 + 18 * sin(2 * t))
    side = np.cross(out, Z)
    forearm = turned(out, side, arm + radians(35 + 20 * cos(t) - 90))
    wrist = 350 * Z + 130 * side + 430 * (turned(out, side, arm) + forearm)
    same(at("W"), wrist)
    axis = turned(side, forearm, radians(60 * sin(t)))
    same(at("P"), wrist + 200 * turned(forearm, axis, radians(-35 + 25 * cos(2 * t))))


@pytest.mark.parametrize(
    ("link", "freedoms"),
    [
        ("hinge", ["ωx"]),
        ("slider", ["vx"]),
        ("screw", ["vx ωx"]),
        ("sleeve", ["vx", "ωx"]),
        ("ball", ["ωx", "ωy", "ωz"]),
        ("face", ["vx", "vy", "ωz"]),
    ],
)
def test_each_lower_pair_uses_all_its_freedoms_and_no_other(link, freedoms):
    motion, _, _ = cycle("lower-pairs")
    twists = np.c_[motion.velocity(f"{link} ({len(freedoms)})") / 30, motion.omega(link)]
    assert np.linalg.matrix_rank(twists, 1e-6) == len(freedoms)
    used = np.array(["vx", "vy", "vz", "ωx", "ωy", "ωz"])[np.abs(twists).max(0) > 1e-6]
    assert list(used) == " ".join(freedoms).split()
