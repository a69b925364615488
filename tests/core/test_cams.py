"""Cams, against their equivalent linkages and the laws that they were made from."""

import itertools
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.export.report import overview
from centrode.kinematics_core.figures.compose import compose
from support.differences import centre_through
from support.figures import clearance, outlines
from support.mechanisms import (
    assert_rates_match_differences,
    edited,
    example,
    meet,
    slider_crank,
    solved,
    turned,
    z,
)

TIMES = np.linspace(0.013, 2.1, 37)
READERS = (centrode.Motion.position, centrode.Motion.velocity, centrode.Motion.acceleration)
LAWS = {
    "harmonic": lambda x: np.sin(math.pi * x / 2) ** 2,
    "cycloidal": lambda x: x - np.sin(math.tau * x) / math.tau,
    "parabolic": lambda x: np.where(x < 0.5, 2 * x * x, -2 * x * x + 4 * x - 1),
    "3-4-5": lambda x: 10 * x**3 - 15 * x**4 + 6 * x**5,
}


def by_law(law="cycloidal", swings=False, speed=3, lift=12, **keys):
    motion = [
        {"rise": lift, "over": 130, "law": law},
        {"dwell": 40},
        {"return": lift, "over": 150, "law": law},
        {"dwell": 40},
    ]
    return {
        "points": {"O": [0, 0], "B": [9, 70], "Q": [150, 80]},
        "links": {
            "ground": {"points": ["O", "Q"]},
            "cam": {"points": ["O"]},
            "follower": {"points": ["Q", "B"] if swings else ["B"]},
        },
        "slider": [] if swings else [{"link": "follower", "angle": 90}],
        "cam": [
            {
                "link": "cam",
                "centre": "O",
                "follower": "follower",
                "point": "B",
                "motion": motion,
                **keys,
            }
        ],
        "drive": [{"turn": "cam", "speed": speed}],
    }


def test_an_eccentric_with_a_roller_is_a_slider_crank():
    cam = centrode.solve(centrode.load("eccentric-roller-cam"), TIMES)
    linkage = solved(
        slider_crank(25, 60 + 15, angle=50, drive=[{"turn": "crank", "speed": 3}]), TIMES
    )
    for read in READERS:
        assert_allclose(read(cam, "B"), read(linkage, "B"), atol=1e-8)
    assert_allclose(
        cam.mechanism.pairs[-1].pressure_angle(cam), np.abs(linkage.angle("rod")), atol=1e-8
    )


def test_an_eccentric_with_a_flat_face_is_a_scotch_yoke():
    cam = centrode.solve(centrode.load("eccentric-flat-cam"), TIMES)
    pin = 25 * turned(50) * np.exp(3j * TIMES)
    for read, exact in zip(READERS, (pin + 60, 3j * pin, -9 * pin), strict=True):
        assert_allclose(read(cam, "B")[:, 0], exact.real, atol=1e-8)


@pytest.mark.parametrize("follower", [{}, {"roller": 14}, {"face": 0}])
@pytest.mark.parametrize("swings", [False, True])
@pytest.mark.parametrize(("law", "speed"), list(zip(LAWS, (3, -3, 3, -3), strict=True)))
def test_every_follower_follows_its_law(law, speed, swings, follower):
    mechanism = centrode.build(by_law(law, swings, speed, 5 if swings else 12, **follower))
    motion, angle = centrode.solve(mechanism, TIMES), np.degrees(3 * TIMES) % 360
    share = LAWS[law](np.clip(angle / 130, 0, 1)) - LAWS[law](np.clip((angle - 170) / 150, 0, 1))
    if swings:
        assert_allclose(
            math.degrees(mechanism.links["follower"].angle) - motion.angle("follower"),
            5 * share,
            atol=1e-8,
        )
    else:
        assert_allclose(motion.position("B")[:, 1], 70 + 12 * share, atol=1e-8)
    assert_rates_match_differences(mechanism, [0.2, 0.6, 1.2], 1e-4)


def test_the_examples_by_law():
    motion = centrode.solve(centrode.load("knife-edge-cam"), np.radians([10, 100, 190]) / 3)
    assert_allclose(motion.position("B")[:, 1] - math.sqrt(50**2 - 12**2), [15, 30, 15])
    assert_allclose(
        motion.velocity("B")[:, 1],
        [2 * 30 * 3 / math.radians(120), 0, -math.pi / 2 * 30 * 3 / math.radians(120)],
        atol=1e-9,
    )
    motion = centrode.solve(centrode.load("swinging-follower"), np.radians([-20, 70]) / 3)
    assert_allclose(180 - motion.angle("lever"), [9, 18])


def test_a_tangent_cams_flank_lifts_by_the_secant():
    flank_starts = 90 - 35 - math.degrees(math.acos((40 - 18) / 42))
    past = np.radians([2, 10, 20])
    motion = centrode.solve(centrode.load("tangent-cam"), (math.radians(flank_starts) + past) / 3)
    assert_allclose(motion.position("B")[:, 1], 54 / np.cos(past))
    assert_allclose(
        motion.acceleration("B")[:, 1], 9 * 54 * (2 - np.cos(past) ** 2) / np.cos(past) ** 3
    )


def test_the_valve_opens_as_the_nose_lifts_the_tappet():
    motion = centrode.solve(
        centrode.load("cam-and-rocker-valve"), np.radians([35, 45]) / (30 * math.pi)
    )
    b = 1j * (120 - 34 + 12 + 38 * np.cos(np.radians([0, 10])))
    c = meet(b, 115, 80 + 235j, 80)
    assert_allclose(motion.position("V")[:, 1], 150 - 105 / 80 * (c.imag - 235))


def test_a_cam_by_points_passes_through_them_and_can_stand_for_a_circle():
    definition = edited(example("cam-by-points"), ["cam", 0, "roller"], None)
    assert_allclose(
        solved(definition, np.radians([0, 90, 180]) / 3).position("B")[:, 1], [60, 70, 44]
    )
    rim = 10 + 50 * turned(np.arange(0, 360, 5))
    motion = solved(
        edited(definition, ["cam", 0, "points"], np.stack([rim.real, rim.imag], 1).tolist()), TIMES
    )
    centre = 10 * np.exp(3j * TIMES)
    assert_allclose(
        motion.position("B")[:, 1], centre.imag + np.sqrt(2500 - centre.real**2), atol=1e-4
    )


def test_the_linkage_through_the_centre_of_curvature_has_the_followers_rates():
    mechanism = centrode.load("swinging-follower")
    for time in (0.05, 0.8, 1.2):
        cam = centrode.solve(mechanism, time)
        contact = mechanism.pairs[0].contact(cam)
        k, b = (contact.place - contact.normal / contact.curvature)[0], z(cam.position("B"))[0]
        four_bar = solved(
            {
                "points": {
                    "O": [0, 0],
                    "K": [k.real, k.imag],
                    "B": [b.real, b.imag],
                    "Q": [140, 66],
                },
                "links": {
                    n: {"points": list(p)}
                    for n, p in {"ground": "OQ", "cam": "OK", "rod": "KB", "lever": "QB"}.items()
                },
                "drive": [{"turn": "cam", "speed": 3}],
            },
            0,
        )
        assert (cam.omega("lever")[0], cam.epsilon("lever")[0]) == pytest.approx(
            (four_bar.omega("lever")[0], four_bar.epsilon("lever")[0])
        )


def test_a_flat_faced_undercut_is_refused_at_its_cam_angle():
    # For a flat face, ρ = base + s + s'' must stay positive.
    x, span = np.linspace(0, 1, 100_001), math.radians(130)
    radius = 70 + 400 * LAWS["cycloidal"](x) + 400 * math.tau * np.sin(math.tau * x) / span**2
    with pytest.raises(centrode.InputError, match="undercut") as error:
        centrode.build(by_law(lift=400, face=0))
    assert float(str(error.value).split("angle of ")[1].split("°")[0]) == pytest.approx(
        130 * x[radius <= 0][0], abs=0.3
    )


def test_too_large_a_roller_undercuts_and_phases_must_add_up():
    steep = [{"rise": 40, "over": 30}, {"return": 40, "over": 30}, {"dwell": 300}]
    with pytest.raises(centrode.InputError, match=r"undercut from a cam angle of [12]\d\.\d°"):
        centrode.build(by_law(roller=30, motion=steep))
    with pytest.raises(centrode.InputError, match="take 60° together"):
        centrode.build(by_law(motion=steep[:2]))


@pytest.mark.parametrize("follower", [{}, {"roller": 14}, {"face": 0}])
def test_the_drawn_follower_touches_the_drawn_cam(follower):
    figure = compose(centrode.build(by_law(**follower)), 11)
    for frame in itertools.islice(range(11), 0, None, 2):
        assert (
            abs(clearance(outlines(figure, "cam", frame), outlines(figure, "follower", frame), 25))
            < 0.05
        )


@pytest.mark.parametrize("speed", [3, -3])
@pytest.mark.parametrize("swings", [False, True])
def test_a_cams_metal_lies_a_roller_inside_the_path_of_the_rollers_centre(swings, speed):
    mechanism = centrode.build(by_law("harmonic", swings, speed, 5 if swings else 12, roller=14))
    contact = mechanism.pairs[-1].contact(centrode.solve(mechanism, TIMES))
    # The roller's centre a moment earlier and later, as the cam sees it.
    pitch_curve = [
        z(centrode.solve(mechanism, TIMES + step).position("B")) * np.exp(-1j * speed * step)
        for step in (-1e-4, 0, 1e-4)
    ]
    outward = pitch_curve[1] - centre_through(*pitch_curve)
    assert_allclose(contact.normal, outward / np.abs(outward), atol=1e-5)
    assert_allclose(contact.place, pitch_curve[1] - 14 * contact.normal, atol=1e-8)
    assert_allclose(1 / contact.curvature, np.abs(outward) - 14, rtol=1e-5)


@pytest.mark.parametrize("speed", [3, -3])
@pytest.mark.parametrize("roller", [0, 14])
def test_an_offset_followers_report_against_the_formulas_of_its_pitch_curve(roller, speed):
    follower = {"roller": roller} if roller else {}
    mechanism = centrode.build(by_law(speed=speed, lift=30, **follower))
    angle = np.linspace(0, math.tau, 7201)
    share = [np.clip((np.degrees(angle) - a) / b, 0, 1) for a, b in ((0, 130), (170, 150))]
    height = 70 + 30 * (LAWS["cycloidal"](share[0]) - LAWS["cycloidal"](share[1]))
    slope = np.gradient(height, angle)
    bend, lean = np.gradient(slope, angle), slope - 9 * np.sign(speed)
    # tan α = (s′ − e) / (s₀ + s), with e counted the way that the cam turns.
    pressure = np.degrees(np.abs(np.arctan(lean / height)))
    radius = np.hypot(height, lean) ** 3 / (height * (height - bend) + lean * (lean + slope))
    assert_allclose(
        mechanism.pairs[-1].pressure_angle(centrode.solve(mechanism, angle / 3)),
        pressure,
        atol=1e-3,
    )
    assert overview(mechanism)["cams"] == [
        {
            "links": ["cam", "follower"],
            "follower": "roller" if roller else "knife-edge",
            "base_radius": pytest.approx(math.hypot(9, 70) - roller),
            "least_radius_of_curvature": pytest.approx(radius[radius > 0].min() - roller, rel=1e-4),
            "greatest_pressure_angle": pytest.approx(pressure.max(), rel=1e-4),
        }
    ]


def test_a_flat_faces_report_against_its_support_function():
    (found,) = overview(centrode.build(by_law("parabolic", face=0)))["cams"]
    # ρ = base + s + s″ is least halfway up the rise, where s″ drops to −4h/β².
    least = 70 + 12 / 2 - 4 * 12 / math.radians(130) ** 2
    assert found["least_radius_of_curvature"] == pytest.approx(least, abs=0.05)
    assert (found["follower"], found["base_radius"]) == ("flat", pytest.approx(70))
    assert found["greatest_pressure_angle"] == pytest.approx(0, abs=1e-6)


def test_a_swinging_followers_pressure_angle_is_between_the_normal_and_its_velocity():
    mechanism = centrode.load("swinging-follower")
    motion = centrode.solve(mechanism, TIMES)
    roller, ratio = z(motion.position("B")), motion.omega("lever") / 3
    # The normal goes through the relative centre, which divides the line of the pivots.
    pivot = 140 + 66j
    normal, way = roller - pivot * ratio / (ratio - 1), 1j * (roller - pivot)
    between = np.degrees(np.abs(np.arctan((normal / way).imag / (normal / way).real)))
    assert_allclose(mechanism.pairs[0].pressure_angle(motion), between, atol=1e-6)


@pytest.mark.parametrize("speed", [3, -3])
def test_a_swinging_face_touches_at_the_foot_of_the_normal_from_the_relative_centre(speed):
    mechanism = centrode.build(by_law("cycloidal", True, speed, 5, face=0))
    motion = centrode.solve(mechanism, TIMES)
    contact, ratio = mechanism.pairs[0].contact(motion), motion.omega("follower") / speed
    pivot, point = 150 + 80j, z(motion.position("B"))
    face = (point - pivot) / (9 + 70j - pivot)
    centre = pivot * ratio / (ratio - 1)
    assert_allclose(contact.normal, 1j * face, atol=1e-9)
    assert_allclose(contact.place, point + face * ((centre - point) / face).real, atol=1e-7)
