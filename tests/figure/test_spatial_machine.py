"""A spatial mechanism's machine is whole, stands on its floor, and nothing passes through it."""

import numpy as np
import pytest

from centrode.kinematics_core.figures.spatial.machine.envelopes import beads_of, clusters_of, drum
from centrode.kinematics_core.figures.spatial.machine.vectors import Line
from support import spatial_machines as specimens
from support.mechanisms import example
from support.shell_clashes import carried, loose_shells
from support.spatial_cases import CASES, hinges, in_space, spatial_case
from support.spatial_machines import faults, machine_of

EXAMPLES = "lower-pairs", "screw-jack", "spherical-four-bar"
SPECIMENS = {
    **{path.stem: spatial_case(path.stem) for path in sorted(CASES.glob("*.toml"))},
    **{name: example(name) for name in EXAMPLES},
    "rccc": specimens.rccc(),
    "lead screw": specimens.lead_screw(),
    "swash plate": specimens.swash_plate(),
    "tripod": specimens.tripod(),
    "universal": specimens.hooke_by_table(50),
    "random": specimens.random_rssr(3),
    "ladder": specimens.leaning_rod(),
    "skew ladder": specimens.leaning_rod(0.5),
    "straight track": specimens.wheel_on_a_straight_track(),
    "worm on a sleeve": specimens.worm_on_a_sleeve(),
    "flywheel": specimens.flywheel_on_a_long_shaft(),
}


def corners(shells, ink=""):
    return np.vstack([shell.corners for shell in shells if shell.ink.endswith(ink)])


@pytest.mark.parametrize("name", SPECIMENS)
def test_the_checker_finds_nothing(name):
    machine, sweep = machine_of(SPECIMENS[name])
    assert not machine.interferences
    assert not faults(machine, sweep, poses=2)
    assert corners(machine.links["ground"])[:, 2].min() == pytest.approx(machine.floor)


def test_what_cannot_be_built_is_reported():
    """Two balls swing through the same place at the same moment."""
    points = {"O": (-50, 0, 0), "P": (50, 0, 0), "A": (0, 0, 0), "B": (0, 0, 0)}
    links = {"ground": "O P", "left": "O A", "right": "P B"}
    drives = [{"turn": link, "law": "20*sin(t)"} for link in ("left", "right")]
    machine, sweep = machine_of(
        in_space(points, links, drives, hinge=hinges(O=(0, 1, 0), P=(0, 1, 0)))
    )
    assert machine.interferences == (("left", "right"),)
    assert faults(machine, sweep, poses=1) == {"clashing": [("left", "right", 0)]}


def test_the_unit_and_the_origin_change_nothing():
    near = spatial_case("spatial-slider-crank")
    shift = np.array([300.0, -200, 100])
    points = {name: ((shift + at) / 1000).tolist() for name, at in near["points"].items()}
    one, other = (machine_of(each)[0] for each in (near, near | {"points": points, "unit": "m"}))
    for link, shells in one.links.items():
        boxes = corners(shells) + shift, 1000 * corners(other.links[link])
        np.testing.assert_allclose(*([box.min(0), box.max(0)] for box in boxes), atol=0.01)


@pytest.mark.parametrize(
    ("definition", "link", "ends"),
    [(spatial_case("rssr"), "rod", "A B"), (specimens.platform(), "barrel0", "F0 H0")],
)
def test_what_spins_idly_is_round_and_whole(definition, link, ends):
    machine, sweep = machine_of(definition)
    places = sweep.mechanism.sketch | dict(sweep.mechanism.links[link].shape)
    start, end = (places[point] for point in ends.split())
    axis = (end - start) / np.linalg.norm(end - start)
    own = carried(machine.links[link], sweep, link)
    assert not loose_shells(own, 1e-3 * sweep.mechanism.size)
    for shell in own.shells:
        # The normals of a body of revolution meet its axis.
        arms = np.cross(shell.corners - start, axis)
        assert np.abs((arms * shell.normals).sum(1)).max() < 1e-6 * np.abs(arms).max()


def test_a_cross_that_is_a_link_lies_in_two_yokes():
    """The file has one hinge for each yoke, at 40 from the centre. The machine has its mirror
    too."""
    machine, _ = machine_of(spatial_case("hooke-joint"))
    for link, axis in (("input", (0, 0, 1)), ("output", (-0.5, 0.75**0.5, 0))):
        bushes = [s.corners.mean(0) @ axis for s in machine.links[link] if s.ink == "brass"]
        assert sorted(bushes) == pytest.approx([-40, 40], abs=1e-3)


def test_a_ball_is_centred_on_its_point():
    machine, sweep = machine_of(spatial_case("rssr"))
    for point in "AB":
        spreads = [
            np.ptp(np.linalg.norm(shell.corners - link.shape[point], axis=1))
            for name, link in sweep.mechanism.links.items()
            for shell in machine.links[name]
            if point in link.shape
        ]
        assert min(spreads) < 1e-4


@pytest.mark.parametrize(
    ("name", "link", "frame_has_motor"),
    [("hooke-joint", "input", True), ("differential-screw", "spindle", False)],
)
def test_a_drive_has_a_motor_or_a_handle(name, link, frame_has_motor):
    machine, _ = machine_of(spatial_case(name))
    holder = "ground" if frame_has_motor else link
    dark = corners(machine.links[holder], "rubber")
    if frame_has_motor:
        assert dark[:, 0].max() < -120
        np.testing.assert_allclose(dark[:, 1:].mean(0), 0, atol=0.5)
    else:
        assert "rubber" not in {shell.ink for shell in machine.links["ground"]}
        assert np.ptp(dark[:, 0]) > 2 * np.ptp(dark[:, 1])
        np.testing.assert_allclose(dark[:, 1:].mean(0), (0, 50), atol=0.5)


def test_a_ladder_leans_on_a_wall_and_a_floor_that_meet():
    machine, _ = machine_of(specimens.leaning_rod())
    plates = [shell.corners for shell in machine.links["ground"][1:] if shell.ink == "bedplate"]
    floor, wall = sorted(plates, key=lambda each: each[:, 2].max())
    assert floor[:, 2].max() < 0 < 4.97 < floor[:, 0].max()
    assert wall[:, 0].max() < 0 < 4.89 < wall[:, 2].max()
    assert floor[:, 0].min() < wall[:, 0].max()
    assert wall[:, 2].min() < floor[:, 2].max()


def test_clusters_hold_all_the_beads_of_a_large_wheel():
    beads = beads_of(drum(Line(np.array([3.0, -40, 7]), np.array([0.6, 0, 0.8])), -1, 1, 20, 4))
    spheres, clusters = clusters_of(beads)
    assert sorted(map(tuple, np.vstack(clusters))) == sorted(map(tuple, beads))
    assert 10 < len(spheres) < len(beads) / 10
    for sphere, own in zip(spheres, clusters, strict=True):
        reach = np.linalg.norm(own[:, :3] - sphere[:3], axis=1) + own[:, 3]
        assert reach.max() == pytest.approx(sphere[3], abs=1e-4)
