"""Properties that hold for any mechanism, on seeded random ones."""

import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.planar.analysis.solved import cycle_of
from centrode.kinematics_core.planar.solver.solver import Solver
from support.generator import GROUPS, generated, transformed
from support.mechanisms import assert_rates_match_differences, solved, z
from support.pairs import assert_pairs_hold

SEEDS = st.integers(0, 10**6)
KINDS = st.lists(st.sampled_from(sorted(GROUPS)), min_size=1, max_size=3)


def reachable_times(mechanism, count=9):
    cycle = cycle_of(mechanism)
    low, high = (
        (cycle.early, cycle.late) if cycle.kind == "to-and-fro" else (0, min(cycle.duration, 14))
    )
    return np.linspace(0.9 * low, 0.9 * high, count)


def assert_both_paths_close(definition):
    """The closed forms do not use the general path's equations, so each is held by itself."""
    mechanism = centrode.build(definition)
    times = reachable_times(mechanism, 200)
    for closed_forms in (True, False):
        motion = Solver(mechanism, closed_forms=closed_forms).motion(times)
        assert_pairs_hold(definition, motion)
        pin = complex(*definition["points"]["P1"]) * np.exp(1j * times)
        assert_allclose(z(motion.position("P1")), pin, atol=1e-9)


def assert_alike(a, b, tolerance):
    assert_allclose(a, b, rtol=0, atol=tolerance * max(np.abs(b).max(), 1e-3))


def all_of(motion, read):
    return np.array([z(read(motion, point)) for point in sorted(motion.mechanism.point_names)])


READERS = (centrode.Motion.position, centrode.Motion.velocity, centrode.Motion.acceleration)


@given(SEEDS, KINDS)
def test_pairs_hold_and_rates_are_derivatives(seed, kinds):
    definition = generated(seed, kinds)
    mechanism = centrode.build(definition)
    times = reachable_times(mechanism)
    assert_pairs_hold(definition, centrode.solve(mechanism, frames=120))
    assert_rates_match_differences(mechanism, times, min(np.ptp(times), 1) * 2e-5, 1e-5)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", sorted(GROUPS))
def test_each_kind_of_group_closes_its_pairs(kind, seed):
    assert_both_paths_close(generated(seed, ["RRR", kind]))


@pytest.mark.parametrize("track", ["angle", "around"])
def test_a_wheel_does_not_slip_on_a_track_that_turns(track):
    definitions = (generated(seed, ["RRR", "wheel"]) for seed in range(60))
    found = [d for d in definitions if track in d["roll"][0] and d["roll"][0]["on"] != "ground"]
    assert len(found) >= 3
    for definition in found[:3]:
        assert_both_paths_close(definition)


@given(SEEDS, KINDS)
def test_the_closed_forms_agree_with_the_general_path(seed, kinds):
    mechanism = centrode.build(generated(seed, kinds))
    times = reachable_times(mechanism)
    fast, general = (
        centrode.solve(mechanism, times),
        Solver(mechanism, closed_forms=False).motion(times),
    )
    for read in READERS:
        assert_alike(all_of(fast, read), all_of(general, read), 1e-8)
    for link in mechanism.link_names:
        assert_allclose(fast.angle(link), general.angle(link), atol=1e-6)


@given(
    SEEDS, KINDS, st.sampled_from([1e-6, 1e-2, 37.0, 1e6]), st.sampled_from([0, 3 + 9j, 1e4 - 1e4j])
)
def test_size_place_and_order_do_not_matter(seed, kinds, scale, shift):
    definition = generated(seed, kinds)
    times = reachable_times(centrode.build(definition))
    plain = solved(definition, times)
    other = solved(transformed(definition, scale, shift * scale, random.Random(seed)), times)
    assert_alike(all_of(other, READERS[0]) / scale - shift, all_of(plain, READERS[0]), 1e-7)
    for read in READERS[1:]:
        assert_alike(all_of(other, read) / scale, all_of(plain, read), 1e-6)


@given(SEEDS, KINDS)
def test_a_state_does_not_depend_on_the_other_times_asked_for(seed, kinds):
    definition = generated(seed, kinds)
    times = reachable_times(centrode.build(definition), 5000)
    many, one = solved(definition, times), solved(definition, times[-1])
    for read in READERS:
        assert_alike(all_of(one, read)[:, 0], all_of(many, read)[:, -1], 1e-9)


@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
@pytest.mark.parametrize("shift", [0, 1e5 + 3e5j])
def test_a_parallelogram_of_any_size_anywhere_stays_one(scale, shift):
    a = np.exp(1j)
    definition = {
        "points": {
            name: [p.real, p.imag]
            for name, p in {"O": 0j, "Q": 2.1 + 0j, "A": a, "B": 2.1 + a}.items()
        },
        "links": {
            name: {"points": list(held)}
            for name, held in {"ground": "OQ", "crank": "OA", "rod": "AB", "rocker": "QB"}.items()
        },
        "drive": [{"turn": "crank", "speed": 1}],
    }
    motion = solved(
        transformed(definition, scale, shift * scale, random.Random(1)),
        np.arange(9) * math.pi / 2 - 1,
    )
    assert_allclose(motion.omega("rocker"), 1, atol=1e-5)
