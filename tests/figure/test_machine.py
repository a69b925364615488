"""The 3D look could be built: nothing passes through anything, and all stands on the floor."""

import itertools
import random

import numpy as np
import pytest

import centrode
from centrode.kinematics_core.figures.compose import compose, compose_still
from centrode.kinematics_core.figures.machine.order import CUT, Crossing, best_order
from centrode.kinematics_core.figures.shortcomings import interfering
from centrode.kinematics_core.figures.solids.shapes import Polygon, Taper
from support.clashes import clashes
from support.generator import transformed
from support.machines import corners, covers, faults_of, machine_of, plan, random_mechanism, solid
from support.mechanisms import PLANAR_EXAMPLES, example, fault_case, four_bar, linkage, meet


@pytest.mark.parametrize("name", PLANAR_EXAMPLES)
def test_every_example_could_be_built(name):
    figure = machine_of(example(name))
    assert (faults_of(figure), figure.interferences) == ([], ())


@pytest.mark.parametrize(
    "name", ["collar", "cylinder", "oldham", "planetary", "stepped-pulleys", "two-racks", "wankel"]
)
def test_awkward_mechanisms_could_be_built(name):
    assert faults_of(machine_of(fault_case(name))) == []


def test_generated_mechanisms_could_be_built():
    built = 0
    for seed in range(60, 90):
        try:
            figure = machine_of(random_mechanism(seed), 17)
        except centrode.CentrodeError:
            continue
        assert (faults_of(figure), figure.interferences) == ([], ()), seed
        built += 1
    assert built > 22


def test_a_machine_that_cannot_be_untangled_says_so():
    figure = machine_of(random_mechanism(281))
    found = {part.key for clash in clashes(figure) for part in (clash.first, clash.second)}
    (pair,) = figure.interferences
    assert found & {f"link:{link}" for link in pair}
    assert f"{pair[0]} and {pair[1]} may pass through" in interfering(figure.interferences)[0]


@pytest.mark.parametrize("name", ["offset-slider-crank", "jansen-leg", "shaper-with-ram"])
def test_a_pin_runs_through_bores_in_all_its_links(name):
    figure = machine_of(example(name))
    for point, links in figure.mechanism.holders.items():
        pin = solid(figure, f"point:{point}")
        shank, place = pin.prisms[0], plan(pin.at(0).place)
        for link in links if len(links) > 1 else ():
            body = solid(figure, f"link:{link}")
            around = [
                prism
                for prism in body.prisms
                if prism.axes is None
                and np.abs(plan(corners(body, prisms=[prism])) - place).min()
                < 1.01 * np.abs(shank.contours[0]).max()
            ]
            assert any(shank.back <= p.back and p.front <= shank.front for p in around), point
            assert link == "ground" or not covers(body, np.array([place]))[0], (point, link)


def bearing_sides(figure, link, point):
    """Whether the frame round a pivot is behind its link, and whether it is before it."""
    ground, place = corners(solid(figure, "link:ground")), figure.mechanism.sketch[point]
    radius = np.abs(solid(figure, f"point:{point}").prisms[0].contours[0]).max()
    depths = ground[np.abs(plan(ground) - place) < 1.01 * radius, 2]
    own = corners(solid(figure, f"link:{link}"))[:, 2]
    return bool(depths.min() < own.min()), bool(depths.max() > own.max())


def test_only_a_crank_whose_shaft_would_be_cut_is_borne_from_the_front():
    plain, dragged = machine_of(four_bar(1, 3, 3, 4)), machine_of(four_bar(3, 3, 3, 1))
    for figure, expected in (
        (plain, [(True, False)] * 2),
        (dragged, [(False, True), (True, False)]),
    ):
        sides = [bearing_sides(figure, *pair) for pair in (("crank", "O"), ("rocker", "Q"))]
        assert sorted(sides) == expected


def test_two_throws_make_a_cranked_shaft():
    """Each rod sweeps over the other's pin, so one web must lie between the two rods."""
    points = {
        "O": 0,
        "Q": 4,
        "A": 1j,
        "C": -1j,
        "B": meet(1j, 3.5, 4, 2),
        "D": meet(-1j, 3.5, 4, 2, -1),
    }
    links = {"ground": "OQ", "crank": "OAC", "upper": "AB", "top": "QB", "lower": "CD", "low": "QD"}
    figure = machine_of(linkage(points, links))
    assert faults_of(figure) == []
    rods = sorted(corners(solid(figure, f"link:{rod}"))[:, 2].mean() for rod in ("upper", "lower"))
    webs = corners(solid(figure, "link:crank"))[:, 2]
    assert np.any((rods[0] < webs) & (webs < rods[1]))
    assert np.any(webs < rods[0]) or np.any(webs > rods[1])


def test_wheels_that_overlap_each_get_a_pinion_of_their_own():
    points = {"O": 0, "Q": 60, "R": 60 * np.exp(0.9j)}
    links = {"ground": "OQR", "crank": "O", "first": "Q", "second": "R"}
    gears = [
        {"links": ["crank", link], "centres": ["O", links[link]], "teeth": [20, 40]}
        for link in ("first", "second")
    ]
    figure = machine_of(linkage(points, links, gear=gears))
    assert (faults_of(figure), figure.interferences) == ([], ())


@pytest.mark.parametrize(
    ("name", "held"), [("ladder", "bar"), ("cycloid", "wheel"), ("ellipsograph", "crank")]
)
def test_a_frame_that_moves_carries_its_guides(name, held):
    mechanism = centrode.build(example(name, view={"camera": "3d"}), ground=held)
    assert faults_of(compose(mechanism, 17)) == []
    assert solid(compose_still(mechanism, 0.0), "link:frame").prisms


def test_the_sixteen_bars_of_lazy_tongs_share_a_few_layers():
    sides = {"L": 0, "R": 0.8}
    points = {f"{side}{k}": x + 0.6j * k for k in range(9) for side, x in sides.items()}
    points |= {f"M{k}": 0.4 + 0.3j + 0.6j * k for k in range(8)}
    stages = itertools.product(range(8), ("LR", "RL"))
    bars = {f"bar{a}{k}": [f"{a}{k}", f"{b}{k + 1}", f"M{k}"] for k, (a, b) in stages}
    links = {"ground": ["L0"], "shoe": ["R0"], **bars}
    drive, slider = {"slide": "shoe", "law": "0.05*sin(t)"}, {"link": "shoe", "angle": 0}
    figure = machine_of(linkage(points, links, [drive], slider=[slider]), 2)
    depths = [corners(solid(figure, f"link:{name}"))[:, 2] for name in bars]
    assert np.ptp(np.concatenate(depths)) < 4 * np.ptp(depths[0])


def test_a_drive_has_a_motor_on_its_bearing_or_else_a_handle():
    figure = machine_of(four_bar(1, 3, 3, 4))
    motor = corners(solid(figure, "link:ground"), ink="rubber")
    assert np.ptp(np.abs(plan(motor))) < 1e-9
    assert motor[:, 2].max() < corners(solid(figure, "link:crank"))[:, 2].min()

    figure = machine_of(example("ladder"))
    (drive,) = figure.mechanism.drives
    handle = corners(solid(figure, f"point:{drive.point}"), ink="rubber")
    links = [corners(solid(figure, f"link:{link}"))[:, 2] for link in figure.mechanism.moving_links]
    assert handle[:, 2].min() > max(map(np.max, links))


@pytest.mark.parametrize("scale", [1e-3, 3e4])
def test_the_machine_is_the_same_at_any_size(scale):
    definition = random_mechanism(61)
    plain, other = (machine_of(transformed(definition, k, 0, random.Random(0))) for k in (1, scale))
    for key in ("link:L1", "link:ground"):
        assert corners(solid(other, key)) / scale == pytest.approx(
            corners(solid(plain, key)), abs=1e-5
        )


def test_the_order_of_the_layers_is_the_best_of_all():
    choices, tangled = random.Random(3), 0
    for _ in range(25):
        crossings = {
            Crossing(frozenset(picked[1:]), picked[0])
            for picked in (choices.sample(range(6), 3) for _ in range(choices.randint(4, 22)))
        }
        costs = np.array([[choices.randint(0, 3) * (a != b) for a in range(6)] for b in range(6)])

        def cost(order, crossings=crossings, costs=costs):
            at = order.index
            cuts = sum((at(a) < at(x)) != (at(b) < at(x)) for (a, b), x in crossings)
            return CUT * cuts + sum(costs[a, b] for a, b in itertools.combinations(order, 2))

        order, claimed = best_order(list(crossings), costs)
        assert claimed == cost(order) == min(map(cost, itertools.permutations(range(6))))
        tangled += claimed >= CUT
    assert 3 < tangled < 22


@pytest.mark.parametrize(
    "shape", [Taper((1 + 1j, 4 + 3j), (2.0, 0.7)), Polygon((0j, 4 + 0j, 4 + 3j, 2 + 1j, 3j))]
)
def test_a_shape_knows_its_distance(shape):
    (edge,) = shape.contours()
    dense = np.linspace(edge, np.roll(edge, -1), 400).ravel()
    places = np.random.default_rng(0).uniform(-2, 6, (300, 2)) @ [1, 1j]
    is_inside = (
        np.angle(np.roll(edge - places[:, None], -1, 1) / (edge - places[:, None])).sum(1) > 1
    )
    expected = np.abs(dense - places[:, None]).min(1) * np.where(is_inside, -1, 1)
    assert shape.distance(places) == pytest.approx(expected, abs=0.015)
