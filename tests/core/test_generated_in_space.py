"""Properties that hold for any spatial mechanism, on seeded random ones."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import centrode
from centrode.kinematics_core.planar.analysis import solved as planar
from centrode.kinematics_core.spatial.solver.solved import solver_of
from support.generator import generated
from support.spatial_generator import CHAINS, WHEELS, generated_in_space, random_axes, tilted
from support.spatial_pairs import (
    assert_spatial_pairs_hold,
    assert_spatial_rates_match_differences,
    rotated,
)

SEEDS = st.integers(0, 10**6)
PARTS = (*CHAINS, *WHEELS, "drive")
PLANAR = (
    "RRR",
    "RRP",
    "RPR",
    "PRP",
    "RPP",
    "triad",
    "triad with slider",
    "closed four",
    "slot",
    "gear",
)


def reach(solver, early=-0.5, late=1.5):
    return np.array([solver.furthest(end)[0] for end in (early, late)])


def inside(ends, count=7):
    return np.interp(np.linspace(0.15, 0.85, count), [0, 1], ends)


def assert_alike(found, expected, tolerance=1e-7):
    assert_allclose(found, expected, rtol=0, atol=tolerance * max(np.abs(expected).max(), 1))


def assert_sound(definition):
    mechanism = centrode.build(definition)
    solver = solver_of(mechanism)
    times = inside(ends := reach(solver))
    assert_spatial_pairs_hold(definition, centrode.solve(mechanism, times))
    assert_spatial_rates_match_differences(mechanism, times, 3e-5 * np.ptp(ends), 1e-5)
    assert all(limit.kind != "blocked" for limit in solver.track.limits if limit)
    start = centrode.solve(mechanism)
    for point, place in definition["points"].items():
        assert_alike(start.position(point)[0], place)


@pytest.mark.parametrize("part", PARTS)
def test_every_kind_of_chain_closes_and_has_its_rates(part):
    assert_sound(generated_in_space(PARTS.index(part), ["drive", part]))


@settings(max_examples=10)
@given(SEEDS, st.lists(st.sampled_from(PARTS), min_size=2, max_size=3))
def test_any_mix_closes_and_has_its_rates(seed, parts):
    assert_sound(generated_in_space(seed, parts))


@settings(max_examples=25)
@given(SEEDS, st.lists(st.sampled_from(PLANAR), min_size=1, max_size=2))
def test_a_planar_mechanism_in_a_tilted_plane_moves_as_the_planar_solver_says(seed, kinds):
    definition, axes, origin = generated(seed, kinds), random_axes(seed), np.array([3.0, -2, 5])
    flat, raised = map(centrode.build, (definition, tilted(definition, axes, origin)))
    ends = reach(planar.solver_of(flat), -7, 7)
    assert_alike(reach(solver_of(raised), -7, 7), ends, 1e-6)
    expected, found = (centrode.solve(each, np.append(0, inside(ends))) for each in (flat, raised))
    for point in flat.point_names:
        assert_alike(found.position(point), origin + expected.position(point) @ axes[:2])
        assert_alike(found.velocity(point), expected.velocity(point) @ axes[:2])
        assert_alike(found.acceleration(point), expected.acceleration(point) @ axes[:2])
    for link in flat.link_names:
        half = np.radians(expected.angle(link) - expected.angle(link)[0])[:, None] / 2
        assert_alike(found.rotation(link), np.hstack([np.cos(half), np.sin(half) * axes[2]]))
        assert_alike(found.omega(link), np.outer(expected.omega(link), axes[2]))
        assert_alike(found.epsilon(link), np.outer(expected.epsilon(link), axes[2]))


def moved(definition, scale, axes, shift):
    """The same mechanism at another size, turned, and elsewhere, with its links in another
    order."""

    def table(keys):
        lengths = {"lead", "radius", *(("speed", "acceleration") if "slide" in keys else ())}
        turned = {
            k: (np.array(keys[k]) @ axes).tolist() for k in keys.keys() & {"axis", "axes", "normal"}
        }
        return keys | turned | {key: keys[key] * scale for key in keys.keys() & lengths}

    made = {
        name: list(map(table, tables))
        for name, tables in definition.items()
        if isinstance(tables, list)
    }
    places = {
        k: (np.array(p) @ axes * scale + shift).tolist() for k, p in definition["points"].items()
    }
    return made | {"points": places, "links": dict(reversed(definition["links"].items()))}


@settings(max_examples=8)
@given(SEEDS, st.sampled_from(PARTS), st.sampled_from([1e-6, 25.4, 1e6]))
def test_unit_place_and_order_change_nothing(seed, part, scale):
    definition, axes, shift = generated_in_space(seed, [part]), random_axes(seed), 40.0 * scale
    first, second = map(centrode.build, (definition, moved(definition, scale, axes, shift)))
    ends = reach(solver_of(first))
    assert_alike(reach(solver_of(second)), ends, 1e-6)
    expected, found = (centrode.solve(each, inside(ends)) for each in (first, second))
    for point in first.point_names:
        assert_alike((found.position(point) - shift) / scale, expected.position(point) @ axes)
        assert_alike(found.acceleration(point) / scale, expected.acceleration(point) @ axes, 1e-6)
    for link in first.link_names:
        x = rotated(expected.rotation(link), np.eye(3)[0])
        assert_alike(rotated(found.rotation(link), axes[0]), x @ axes)
