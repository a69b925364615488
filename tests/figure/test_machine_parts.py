"""Pistons, weights, springs, rams and open frames are where they belong, and as large."""

import itertools
import random

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.figures.primitives import Solid
from support.machines import corners, covers, faults_of, machine_of, plan, random_mechanism, solid
from support.mechanisms import example, fault_case, slider_crank

LOOKS = pytest.mark.parametrize("camera", ["flat", "3d"])


def styled(camera, **shapes):
    definition = slider_crank(1, 4)
    for link, keys in shapes.items():
        definition["links"][link].update(keys)
    return machine_of(definition, 24, camera)


@LOOKS
def test_a_piston_fills_its_bore_and_points_away_from_the_crank(camera):
    figure = styled(camera, piston={"bore": 1.5})
    piston, ground = solid(figure, "link:piston"), corners(solid(figure, "link:ground"))
    own = corners(piston) - piston.at(0).place
    assert np.ptp(own[:, 1]) == pytest.approx(1.5, rel=0.01)
    assert own[:, 0].max() > -own[:, 0].min()
    # The head closes the bore a little beyond the crown's highest place, at x = 1 + 4.
    across = ground[(np.abs(ground[:, 1]) < 0.95) & (ground[:, 0] > 5 + own[:, 0].max())]
    assert 0 < across[:, 0].min() - 5 - own[:, 0].max() < 0.4


@LOOKS
def test_a_counterweight_is_opposite_the_crank_pin(camera):
    figure = styled(camera, crank={"counterweight": 1.6})
    for frame in (0, 7):
        edge, pin = plan(corners(solid(figure, "link:crank"), frame)), solid(figure, "point:A")
        furthest = edge[np.abs(edge) > 0.995 * np.abs(edge).max()] / plan(pin.at(frame).place)
        assert np.abs(furthest) == pytest.approx(1.6, rel=0.01)
        assert furthest.real.max() < 0
        assert furthest.imag.max() == pytest.approx(-furthest.imag.min(), abs=0.15)


@LOOKS
def test_a_flywheel_has_its_radius_and_windows(camera):
    crank = solid(styled(camera, crank={"flywheel": 2.5}), "link:crank")
    ring = np.exp(1j * np.linspace(0, 6.28, 100))
    assert covers(crank, 2.45 * ring).all()
    assert not covers(crank, 2.55 * ring).any()
    assert 0.05 < covers(crank, 1.7 * ring).mean() < 0.4


@LOOKS
def test_an_outline_and_a_colour_are_the_links_own(camera):
    outline = [[-0.4, -0.4], [4.4, -0.4], [4.4, 0.4], [2, 0.4], [1, 1.5], [-0.4, 0.4]]
    figure = styled(camera, rod={"outline": outline, "colour": "#336699"})
    rod = solid(figure, "link:rod")
    a, b = (plan(solid(figure, f"point:{point}").at(5).place) for point in "AB")
    probes = a + (b - a) / 4 * np.array([1 + 1.3j, 3 + 0.3j, 3 + 0.5j, 1 - 0.5j])
    assert covers(rod, probes, 5).tolist() == [True, True, False, False]
    assert rod.prisms[0].ink.startswith("#336699")


def test_shapes_of_any_size_on_any_link_could_be_built_or_are_warned_of():
    built = 0
    for seed in range(0, 42, 3):
        choices, definition = random.Random(seed), random_mechanism(seed)
        for slider in definition["slider"]:
            definition["links"][slider["link"]]["bore"] = choices.uniform(0.1, 1.5)
        size = choices.uniform(0.05, 1.5)
        shape = choices.choice(["counterweight", "flywheel", "outline"])
        value = [[size, 0], [1, size], [-size, 0.3]] if shape == "outline" else size
        definition["links"][choices.choice(["L1", "L2"])][shape] = value
        try:
            figure = machine_of(definition, 13)
        except centrode.CentrodeError:
            continue
        assert figure.interferences or faults_of(figure) == [], seed
        built += not figure.interferences
    assert built > 9


@pytest.mark.parametrize(
    "name", ["knife-edge-cam", "eccentric-flat-cam", "cam-and-rocker-valve", "swinging-follower"]
)
def test_a_spring_is_pressed_together_as_its_follower_is_lifted(name):
    figure = machine_of(example(name))
    (cam,) = example(name)["cam"]
    (spring,) = (each for each in figure.world if isinstance(each, Solid) and each.coils)
    tip, hub = (plan(solid(figure, f"point:{cam[key]}").place) for key in ("point", "centre"))
    lift, length = np.abs(tip - hub), spring.stretch * spring.coils[0].length
    assert np.corrcoef(lift, length)[0, 1] < -0.99
    assert length.min() > 2 * spring.coils[0].wire * (spring.coils[0].turns + 1)


@LOOKS
@pytest.mark.parametrize("law", ["0.1*sin(t)", "0.05 - 0.55*sin(t/2)^2", "0.45*sin(t) - 0.25"])
def test_a_ram_stays_between_its_pins_and_never_comes_apart(camera, law):
    figure = machine_of(
        {**fault_case("cylinder"), "drive": [{"slide": "piston", "law": law}]}, 12, camera
    )
    tubes = [
        each
        for each in figure.world
        if each.key in ("link:barrel", "link:piston") or each.key.startswith("stage:")
    ]
    for frame in range(12):
        foot, tip = (plan(solid(figure, f"point:{point}").at(frame).place) for point in "AB")
        spans = [((plan(corners(tube, frame)) - foot) / (tip - foot)).real for tube in tubes]
        ends = sorted((span.min(), span.max()) for span in spans)
        assert ends[0][0] > -0.25 and ends[-1][1] < 1.25
        assert all(inner[0] < outer[1] for outer, inner in itertools.pairwise(ends))
    assert camera == "flat" or faults_of(figure) == []


@LOOKS
def test_a_rotor_leaves_its_gears_in_sight(camera):
    figure = machine_of(fault_case("wankel"), camera=camera)
    # The fixed gear's pitch circle: 30 teeth in 45, whose centres are 15 apart.
    pitch = 30 * np.exp(1j * np.linspace(0, 6.28, 200)) * 0.9
    assert max(covers(solid(figure, "link:rotor"), pitch, f).mean() for f in (0, 5, 11)) < 0.25
