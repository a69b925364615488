"""Gears, racks, belts, ellipses and roulettes."""

import itertools
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.export.report import overview
from centrode.kinematics_core.figures.compose import compose
from centrode.kinematics_core.planar.analysis.conjugates import conjugate_of
from centrode.kinematics_core.planar.geometry.teeth import Toothing
from support.figures import clearance, outlines
from support.mechanisms import assert_rates_match_differences, edited, example, meet, turned, z


def pair(teeth, distance=None, **keys):
    distance = distance or (abs(teeth[1] - teeth[0]) if keys.get("internal") else sum(teeth))
    return {
        "unit": "mm",
        "points": {"O": [0, 0], "Q": [0.6 * distance, 0.8 * distance]},
        "links": {
            "ground": {"points": ["O", "Q"]},
            "one": {"points": ["O"]},
            "two": {"points": ["Q"]},
        },
        "gear": [{"links": ["one", "two"], "centres": ["O", "Q"], "teeth": list(teeth), **keys}],
        "drive": [{"turn": "one", "speed": 1, "start": 17}],
    }


def report(definition):
    return overview(centrode.build(definition))["gears"][0]


@pytest.mark.parametrize(
    ("name", "link", "omega"),
    [
        ("spur-gears", "wheel", -1.5),
        ("undercut-pinion", "wheel", -1.5),
        ("internal-gears", "ring", 1),
        ("compound-train", "output", 1),
        ("planetary-train", "carrier", 1),
        ("planetary-train", "planet3", -2),
        ("conjugate-profile", "second", -4 / 3),
        ("open-belt", "driven", 2),
        ("crossed-belt", "driven", -2),
        ("spindle-speeds", "spindle", 100 * math.tau / 60),
    ],
)
def test_ratios(name, link, omega):
    assert_allclose(centrode.solve(centrode.load(name), frames=7).omega(link), omega)


def test_rack_and_geared_five_bar():
    motion = centrode.solve(centrode.load("rack-and-pinion"), frames=9)
    assert_allclose(
        motion.velocity("A")[:, 0], 45 * math.radians(70) * np.cos(motion.times), atol=1e-9
    )
    motion = centrode.solve(centrode.load("geared-five-bar"), frames=9)
    a, b = (
        28 * turned(140) * np.exp(4j * motion.times),
        120 + 58 * turned(40) * np.exp(-2j * motion.times),
    )
    assert_allclose(z(motion.position("C")), meet(a, 190, b, 190))


def test_standard_gears_have_the_tabulated_circles_and_contact_ratio():
    gears = report(pair((20, 40), module=2))
    assert gears["contact_ratio"] == pytest.approx(1.635, abs=5e-4)
    assert gears["ratio"] == -2
    assert_allclose(
        [gears[f"{name}_radii"][0] for name in ("pitch", "base", "tip", "root")],
        [20, 18.7939, 22, 17.5],
        atol=1e-4,
    )
    assert not gears["warnings"]


@pytest.mark.parametrize("internal", [False, True])
def test_the_reported_ratio_has_the_sign_of_the_motion(internal):
    definition = pair((20, 50), internal=internal)
    motion = centrode.solve(centrode.build(definition), [0, 0.1])
    first, second = (np.diff(motion.angle(link))[0] for link in ("one", "two"))
    assert report(definition)["ratio"] == pytest.approx(first / second)


def test_the_module_comes_from_the_distance_or_a_diametral_pitch():
    assert report(pair((20, 40), 90))["module"] == pytest.approx(3)
    assert report(pair((20, 40), 76.2, diametral_pitch=10))["module"] == pytest.approx(2.54)


def test_shifted_gears_work_at_a_larger_pressure_angle():
    # inv α′ = inv 20° + 2·tan 20°·0.96/36, solved in gear handbooks as 26.0886°, a = 56.4999.
    gears = report(pair((12, 24), 56.4999, module=3, shift=[0.6, 0.36]))
    assert gears["working_pressure_angle"] == pytest.approx(26.0886, abs=1e-3)
    assert_allclose(gears["tip_radii"], [44.840 / 2, 79.400 / 2], atol=2e-3)


def test_a_module_that_does_not_fit_is_refused_with_both_distances():
    with pytest.raises(
        centrode.InputError, match=r"need their centres 60 mm apart.* are 63 mm apart"
    ):
        centrode.build(pair((20, 40), 63, module=2))


@pytest.mark.parametrize(("teeth", "undercut"), [(17, True), (18, False)])
def test_undercut_begins_at_seventeen_teeth(teeth, undercut):
    assert (
        any("undercut" in warning for warning in report(pair((teeth, 40)))["warnings"]) == undercut
    )


@pytest.mark.parametrize(
    ("teeth", "angle", "shift"), [(8, 20, 0.54), (10, 20, 0.42), (14, 20, 0.19), (24, 14.5, 0.25)]
)
def test_the_advised_shift_is_the_least_that_avoids_undercut(teeth, angle, shift):
    # x = (z₀ − z) / z₀, rounded up, where z₀ is 17.1 teeth at 20° and 31.9 at 14.5°.
    def warnings(x):
        return " ".join(report(pair((teeth, 60), pressure_angle=angle, shift=[x, 0]))["warnings"])

    assert f"one is undercut; a profile shift of {shift} would" in warnings(0)
    assert "undercut" in warnings(shift - 0.01)
    assert "undercut" not in warnings(shift)


def test_a_low_contact_ratio_is_warned_of():
    assert "under 1.1" in report(pair((9, 9)))["warnings"][-1]


@pytest.mark.parametrize(("count", "shift"), [(8, 0), (20, 0), (12, 0.5), (60, -0.4)])
def test_a_tooth_is_what_a_rolling_rack_leaves(count, shift):
    teeth, slope = Toothing(count, 1.0, shift=shift), math.tan(math.radians(20))
    rounding = 0.25 / (1 - math.sin(math.radians(20)))
    # The cutter's tooth is a rounded wedge: everything within `rounding` of a smaller sharp one.
    low = -1.25 + rounding
    half = math.pi / 4 + low * slope - rounding / math.cos(math.radians(20))
    corners = np.array(
        [
            half + 9 * slope + 1j * (low + 9),
            half + 1j * low,
            -half + 1j * low,
            -half - 9 * slope + 1j * (low + 9),
        ]
    )
    edge = teeth.outline(steps=40)
    edge = edge[
        (np.angle(edge) > 0)
        & (np.angle(edge) < math.pi / count)
        & (np.abs(edge) < teeth.tip_radius - 1e-6)
    ]
    roll = np.linspace(-1.2, 1.2, 6001)[:, None]
    seen = (
        edge * 1j * np.exp(1j * (roll - math.pi / count))
        + count / 2 * roll
        - 1j * (count / 2 + shift)
    )
    gaps = [
        np.abs(seen - a - (b - a) * np.clip(((seen - a) / (b - a)).real, 0, 1))
        for a, b in itertools.pairwise(corners)
    ]
    assert_allclose(np.min(gaps, (0, 1)), rounding, atol=3e-3)


MESHES = {
    "external": (pair((20, 40)), [("one", "two")], 2),
    "undercut": (pair((9, 23)), [("one", "two")], 2),
    "shifted": (pair((12, 24), shift=[0.6, 0.36], pressure_angle=25), [("one", "two")], 2),
    "backlash": (pair((21, 33), backlash=0.3), [("one", "two")], 2),
    "internal": (pair((19, 50), internal=True), [("one", "two")], 2),
    "close internal": (pair((30, 36), internal=True), [("one", "two")], 2),
    "rack": (example("rack-and-pinion"), [("pinion", "rack")], 5),
    "rack with backlash": (
        edited(
            edited(example("rack-and-pinion"), ["rack", 0, "backlash"], 0.8),
            ["rack", 0, "shift"],
            0.3,
        ),
        [("pinion", "rack")],
        5,
    ),
    "compound": (example("compound-train"), [("input", "layshaft"), ("layshaft", "output")], 3),
    "planetary": (
        example("planetary-train"),
        [(f"planet{k}", other) for k in (1, 2, 3) for other in ("sun", "ground")],
        4,
    ),
}


@pytest.mark.parametrize("name", MESHES)
def test_teeth_touch_and_never_overlap(name):
    definition, meshes, module = MESHES[name]
    figure = compose(centrode.build({**definition, "view": {"show": []}}), 13)
    for frame, links in itertools.product(range(13), meshes):
        gap = clearance(*(outlines(figure, link, frame) for link in links), 2 * module)
        assert abs(gap) < 0.012 * module, (frame, links)


def test_planets_that_cannot_all_mesh_are_not_drawn():
    mechanism = centrode.load("planetary-train", {"sun": 19})
    assert "miss each other" in str(overview(mechanism)["gears"])
    with pytest.raises(centrode.InputError, match="divide by the number"):
        compose(mechanism)


def test_the_conjugate_of_a_radial_flank_is_an_epicycloid_on_a_circular_path():
    mechanism = centrode.load("conjugate-profile")
    found = conjugate_of(mechanism, mechanism.pairs[0], 1)
    assert_allclose(np.abs(found.contact - 30), 30, atol=1e-9)
    rolled = found.turn * 60 / 90
    assert_allclose(found.mate, -(120 * np.exp(1j * rolled) - 30 * np.exp(4j * rolled)), atol=1e-9)


def test_the_conjugate_of_an_involute_is_an_involute_on_a_straight_path():
    base = 20 * math.cos(math.radians(20))
    profile = {
        "x": f"{base}*(cos(t) + t*sin(t))",
        "y": f"{base}*(sin(t) - t*cos(t))",
        "from": 0.1,
        "to": 0.6,
    }
    mechanism = centrode.build(pair((20, 40), profile=profile))
    found = conjugate_of(mechanism, mechanism.pairs[0], 1)
    assert_allclose(((found.contact - 20) / turned(-70)).imag, 0, atol=1e-9)
    pressure = np.arccos(2 * base / np.abs(found.mate))
    assert np.ptp(np.unwrap(np.angle(found.mate)) - (np.tan(pressure) - pressure)) < 1e-9


def test_elliptical_wheels_turn_in_the_ratio_of_their_radii_and_stay_in_touch():
    mechanism = centrode.load("elliptical-wheels")
    motion = centrode.solve(mechanism, frames=24)
    radius = 80 * (1 - 0.25) / (1 - 0.5 * np.cos(np.radians(60) + 2 * motion.times))
    assert_allclose(motion.omega("driven"), -2 * radius / (160 - radius))
    assert_rates_match_differences(mechanism, [0.3, 1.1], 1e-4)
    figure = compose(mechanism, 9)
    for frame in range(9):
        assert (
            abs(clearance(outlines(figure, "driver", frame), outlines(figure, "driven", frame), 30))
            < 0.05
        )


@pytest.mark.parametrize(
    ("name", "point", "curve"),
    [
        ("cycloid", "M", lambda t: 100 * t + 50 * turned(-150) * np.exp(-2j * t)),
        ("trochoids", "M", lambda t: 100 * t + 75 * turned(-150) * np.exp(-2j * t)),
        ("trochoids", "N", lambda t: 100 * t + 28 * turned(-150) * np.exp(-2j * t)),
        ("epicycloid", "M", lambda t: 120 * np.exp(1j * t) - 30 * np.exp(4j * t)),
        ("hypocycloid", "M", lambda t: 120 * (np.cos(t) ** 3 + 1j * np.sin(t) ** 3)),
        (
            "involute",
            "M",
            lambda t: (
                50 * np.exp(1j * (u := np.radians(65 * (1 - np.cos(t + 1.5))))) * (1 - 1j * u)
            ),
        ),
    ],
)
def test_roulettes(name, point, curve):
    times = np.linspace(0, 7, 29)
    assert_allclose(
        z(centrode.solve(centrode.load(name), times).position(point)), curve(times), atol=1e-8
    )
