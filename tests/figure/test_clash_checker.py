"""The checker of machines, on solids whose answers are known."""

from types import SimpleNamespace

import numpy as np
import pytest

from centrode.kinematics_core.figures.primitives import Coil, Prism, Solid
from support.clashes import FLOOR, clashes, floating
from support.space import turn

ALONG_X = np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]])


def scene(*solids, frames=1, floor=None, scale=1.0):
    timeline = SimpleNamespace(times=np.arange(frames))
    return SimpleNamespace(world=solids, timeline=timeline, floor=floor, length_scale=scale)


def ring(radius, corners=48, phase=0.0):
    return radius * np.exp(1j * (phase + 2 * np.pi * np.arange(corners) / corners))


def box(x, y, z=(0, 2), **more):
    corners = [complex(x[i], y[j]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
    return Prism((np.array(corners),), *z, "steel", **more)


def solid(key, *prisms, **pose):
    return Solid(key, "steel", prisms, **pose).lifted()


def loose(*solids, **more):
    found = floating(scene(*solids, floor=0.0, **more))
    return {(e.key, tuple(part.number for part in e.parts), e.apart_from) for e in found}


@pytest.mark.parametrize("scale", [1e-3, 1.0, 400.0])
@pytest.mark.parametrize("overlap", [-0.5, 0.0, 0.08, 0.12, 0.7])
@pytest.mark.parametrize("axis", range(3))
def test_boxes_clash_when_they_overlap_by_more_than_the_tolerance(axis, overlap, scale):
    cube, place = box(*[(0, 4 * scale)] * 3), np.eye(3)[axis] * (4 - overlap) * scale
    found = clashes(scene(solid("a", cube), solid("b", cube, place=place), scale=scale))
    assert [c.depth for c in found] == pytest.approx([overlap] * (overlap > 0.1), abs=0.01)


def test_a_clash_says_what_when_and_where():
    wall = solid("wall", box((-9, -8), (0, 1)), box((10, 12), (-5, 5)))
    block = solid("block", box((0, 1), (0, 1)), place=np.array([0j, 9, 9.5, 3]))
    (clash,) = clashes(scene(wall, block, frames=4))
    assert (clash.first.key, clash.first.number, clash.second.key) == ("wall", 1, "block")
    assert clash.frame == 2
    assert clash.place[0] == pytest.approx(10.25, abs=0.35)
    assert "wall prism 1 (steel) is 0.50 deep in block prism 0" in repr(clash)


@pytest.mark.parametrize("width", [0.01, 0.2, 3])
@pytest.mark.parametrize("axes", [None, turn(np.array([1, 0, 0]), 0.8)])
def test_thin_bars_that_cross_far_from_their_corners_clash(width, axes):
    bar = box((-20, 31), (-width / 2, width / 2), (-width / 2, width / 2))
    crossing = solid("a", bar, axes=axes), solid("b", bar, angle=1.0)
    assert len(clashes(scene(*crossing))) == 1
    assert not clashes(scene(crossing[0], crossing[1].changed(place=np.array([0, 0, 1.3 * width]))))


@pytest.mark.parametrize("axes", [None, ALONG_X])
@pytest.mark.parametrize("order", [1, -1])
def test_a_body_wholly_inside_another_clashes(axes, order):
    inner = solid("inner", box((-1, 1), (-1, 1), (-1, 1), axes=axes))
    outer = solid("outer", Prism((ring(9),), -9, 9, "steel"))
    hollow = solid("outer", Prism((ring(9), ring(2)), -9, 9, "steel"))
    assert len(clashes(scene(*[inner, outer][::order]))) == 1
    assert not clashes(scene(*[inner, hollow][::order]))
    assert len(clashes(scene(inner, inner.changed(key="twin")))) == 1


@pytest.mark.parametrize("axes", [None, ALONG_X])
@pytest.mark.parametrize(("radius", "count"), [(1.0, 0), (1.15, 1)])
def test_a_pin_turns_in_its_bore_unless_it_is_too_thick(axes, radius, count):
    bush = solid("bush", Prism((ring(3), ring(1, 16)[::-1]), 0, 2, "brass"), axes=axes)
    pin = solid("pin", Prism((ring(radius, 28),), -1, 3, "steel"), angle=np.arange(9.0), axes=axes)
    assert len(clashes(scene(bush, pin, frames=9))) == count


def test_a_prism_that_faces_backwards_is_mirrored():
    flipped = box((0, 1), (2, 3), axes=np.diag([1.0, -1, -1]), origin=(5, 0, 0))
    for y, count in ((-3, -2), 1), ((2, 3), 0):
        pair = solid("a", flipped), solid("b", box((5, 6), y, (-2, 0)))
        assert len(clashes(scene(*pair))) == count


def test_a_spring_is_a_tube_that_stretches():
    spring = Solid("spring", "steel", (), coils=(Coil(10, 2, 0.3, 6, "steel"),)).lifted()
    stem = solid("stem", Prism((ring(1.7),), -5, 30, "steel", axes=ALONG_X))
    seat = solid("seat", box((12, 13), (1.8, 4), (-4, 4)))
    stretched = spring.changed(stretch=np.array([1, 1.2, 1.25]))
    assert not clashes(scene(spring, stem, seat))
    (clash,) = clashes(scene(stretched, stem, seat, frames=3))
    assert (clash.first.kind, clash.second.key, clash.frame) == ("coil", "seat", 2)


def test_a_prism_stretches_with_its_solid_and_hidden_solids_do_not_count():
    bar = solid("bar", box((0, 1), (0, 1)), stretch=np.array([5, 11.0]))
    wall = solid("wall", box((10, 12), (-5, 5)))
    assert [clash.frame for clash in clashes(scene(bar, wall, frames=2))] == [1]
    assert not clashes(scene(bar, wall.changed(shown=np.array([True, False])), frames=2))


def test_a_solid_may_overlap_itself_but_not_the_floor():
    both = solid("a", box((0, 2), (0, 2)), box((1, 3), (-1, 3)))
    assert not clashes(scene(both, floor=-1.0))
    (clash,) = clashes(scene(both, floor=-0.5))
    assert (clash.first.number, clash.second, clash.depth) == (1, FLOOR, 0.5)


def test_boxes_at_any_angle_agree_with_the_separating_axis_theorem():
    random, verdicts = np.random.default_rng(1), []
    for _ in range(120):
        halves, place = random.uniform(0.3, 4, (2, 3)), random.uniform(-5, 5, 3)
        axis = random.normal(size=3) * random.choice([0, 1]) + [0, 0, 1]
        axes = turn(axis / np.linalg.norm(axis), random.uniform(0, 6))
        ways = np.vstack([np.eye(3), axes, np.cross(np.eye(3)[:, None], axes).reshape(-1, 3)])
        ways = np.array([way / size for way in ways if (size := np.linalg.norm(way)) > 1e-6])
        reach = np.abs(ways) @ halves[0] + np.abs(ways @ axes.T) @ halves[1]
        overlap = (reach - np.abs(ways @ place)).min()
        first, second = (box(*[(-half, half) for half in each]) for each in halves)
        pair = solid("a", first), solid("b", second, place=place, axes=axes)
        if not 0 < overlap < 0.2:
            verdicts.append(overlap > 0)
            assert bool(clashes(scene(*pair))) == (overlap > 0)
    assert 30 < sum(verdicts) < len(verdicts) - 30


def test_fine_teeth_mesh_in_phase_and_clash_out_of_it():
    x = np.linspace(0, 40, 1001)
    wave = x + 0.5j * np.sin(np.pi * x)
    lower = solid("a", Prism((np.r_[-3j, 40 - 3j, wave[::-1]],), 0, 2, "steel"))
    upper = solid("b", Prism((np.r_[40 + 3j, 3j, wave],), 0, 2, "steel"))
    moved = upper.changed(place=np.array([[0.0, 0, 0], [2, 0, 0], [4, 0, 0], [4.2, 0, 0]]))
    assert not clashes(scene(lower, moved.at(slice(3)), frames=3))
    assert [clash.frame for clash in clashes(scene(lower, moved, frames=4))] == [3]


BASE = solid("base", box((-9, 9), (0, 1), (-5, 5)))


@pytest.mark.parametrize("axes", [None, ALONG_X])
@pytest.mark.parametrize(("gap", "floats"), [(-0.5, False), (0, False), (0.2, False), (0.3, True)])
def test_a_chain_of_contacts_holds_a_solid_up(gap, floats, axes):
    cube = box((-1, 1), (-1, 1), (-1, 1), axes=axes)
    lower, upper = solid("a", cube, place=(2 + gap) * 1j), solid("b", cube, place=(4 + gap) * 1j)
    assert loose(BASE, lower, upper) == {(key, (0,), "floor") for key in "ab" if floats}
    assert bool(loose(solid("a", cube, place=(1 + gap) * 1j))) == floats


def test_a_block_that_leaves_its_rail_floats_in_that_frame():
    block = solid("block", box((0, 1), (1, 2)), place=np.array([0j, 8.5, 9.5, -3]))
    (found,) = floating(scene(BASE, block, frames=4, floor=0.0))
    assert (found.key, found.frame) == ("block", 2)


@pytest.mark.parametrize(("radius", "floats"), [(0.9, False), (0.6, True)])
def test_a_pin_must_fill_its_bore(radius, floats):
    bearing = solid("bearing", Prism((ring(3), ring(1)[::-1]), 0, 2, "steel"), place=3j)
    pin = solid("point:A", Prism((ring(radius, 20, 2.0),), -1, 3, "steel"), place=3j)
    assert bool(loose(bearing, pin)) == floats


def test_a_single_prism_may_float():
    stray = solid("a", box((0, 1), (1, 2)), box((0, 1), (2, 3)), box((0, 1), (1.5, 3), (2.4, 3)))
    assert loose(BASE, stray) == {("a", (2,), "floor"), ("a", (2,), "its solid")}


def test_only_a_pin_may_join_the_pieces_of_a_solid():
    webs = solid("crank", box((0, 1), (1, 5), (0, 1)), box((0, 1), (1, 5), (3, 4)))
    between = box((0, 1), (4, 5), (1, 3))
    assert loose(BASE, webs, solid("link:rod", between)) == {("crank", (1,), "its solid")}
    assert not loose(BASE, webs, solid("point:A", between))
