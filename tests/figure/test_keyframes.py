"""Which frames blend, jump or hold, and what stands in front of what, without Blender."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from centrode.kinematics_core.figures import depth, text
from centrode.kinematics_core.figures.camera import SHEET_CAMERA
from centrode.kinematics_core.figures.keyframes import camera_keying, movement
from centrode.kinematics_core.figures.numbers import Digits
from centrode.kinematics_core.figures.primitives import Arrow, Label, Marker, Number, Solid
from centrode.kinematics_core.figures.timeline import Timeline
from centrode.kinematics_core.maths.space import quaternions
from support import space
from support.figures import figure_of

LOOP = Timeline(np.arange(8.0), np.arange(8), 8, 30, 1.0, True)
TURNS = 2 * np.pi * np.arange(8) / 8


def moves(drawn, timeline=LOOP, level=0.0):
    return movement(drawn, SHEET_CAMERA, timeline, 1.0, level)


def holds(keys):
    return keys.frames[~keys.blends].tolist()


def test_a_loop_closes_on_its_first_value_and_what_stands_still_has_no_keys():
    x, y, z = moves(Marker("m", "text", "dot", np.cos(TURNS) + 5j), level=0.5).location
    assert x.frames.tolist() == list(range(9))
    assert x.values == pytest.approx(np.cos(2 * np.pi * np.arange(9) / 8))
    assert (holds(x), y, z) == ([], 5.0, 0.5)


def test_a_turning_arrow_goes_on_round_and_never_spins_back():
    (angle,) = moves(Arrow("a", "text", 0j, 3 * np.exp(-1j * TURNS))).rotation
    assert angle.values == pytest.approx(-2 * np.pi * np.arange(9) / 8)
    assert holds(angle) == []


def test_a_jump_is_held_but_a_solid_always_blends():
    place = np.array([0, 1, 2, 40, 41, 30, 19, 8]) + 0j
    assert holds(moves(Marker("m", "text", "dot", place)).location[0]) == [2]
    assert holds(moves(Solid("s", "text", (), place)).location[0]) == []


@pytest.mark.parametrize("way", [[1.0, 0, 0], [1.0, 0, 2]])
def test_an_arrow_that_reverses_does_not_swing_round(way):
    end = np.array([3, 2, 1, -1, -2, -1, 1, 2])[:, None] * way
    assert holds(moves(Arrow("a", "text", np.zeros(3), end)).scale[0]) == [2, 5]


def test_what_vanishes_or_is_mirrored_does_so_at_once():
    shown = np.array([1, 1, 1, 0, 0, 1, 1, 1], bool)
    blinking = moves(Marker("m", "text", "dot", 0j, shown=shown))
    assert blinking.scale[0].values.tolist() == [*shown, 1]
    assert holds(blinking.scale[0]) == [2, 3, 4]
    assert (holds(blinking.hidden), blinking.hidden.values.tolist()) == ([0, 3, 5, 8], [0, 1, 0, 0])
    mirrored = moves(Marker("m", "text", "omega", 0j, sense=np.where(shown, 1.0, -1.0)))
    assert holds(mirrored.scale[0]) == [2, 4]


def test_a_lesson_holds_where_it_rests_and_does_not_loop():
    lesson = replace(LOOP, starts=np.array([0, 1, 2, 50, 51, 52, 90, 91]), length=92, loops=False)
    x = moves(Solid("s", "text", (), np.arange(8) + 0j), lesson).location[0]
    assert (x.frames.tolist(), holds(x)) == (lesson.starts.tolist(), [2, 52])


def test_digits_never_blend():
    value = moves(Number("n", "text", np.arange(8.0), Digits(1, 0, False), 0j)).value
    assert holds(value) == list(range(9))


def test_a_labels_offset_is_part_of_its_place_only_where_all_lies_flat():
    label = Label("l", "text", text.name("A"), 10 + 20j, offset=1 + 2j)
    assert moves(label).location == (11, 22, 0)
    assert (moves(label, level=None).location, moves(label, level=None).offset) == (
        (10, 20, 0),
        (1, 2),
    )


@given(st.floats(0, np.pi), st.floats(-np.pi, np.pi), st.floats(-np.pi, np.pi))
def test_a_quaternion_is_half_the_angle_about_the_axis(polar, bearing, angle):
    axis = np.array(
        [np.sin(polar) * np.cos(bearing), np.sin(polar) * np.sin(bearing), np.cos(polar)]
    )
    expected = np.append(np.cos(angle / 2), np.sin(angle / 2) * axis)
    assert abs(quaternions(space.turn(axis, angle).T) @ expected) == pytest.approx(1)


def test_a_solid_turns_about_a_skew_axis_the_short_way_even_where_the_loop_closes():
    axes = space.turn(space.BLOCK_AXIS, TURNS).swapaxes(1, 2)
    keys = np.array([part.values for part in moves(Solid("s", "text", (), axes=axes)).rotation]).T
    half = np.pi * np.arange(9)[:, None] / 8
    assert keys == pytest.approx(np.hstack([np.cos(half), np.sin(half) * space.BLOCK_AXIS]))


def test_a_camera_holds_only_where_its_projection_changes_or_it_cuts():
    def held(camera):
        keying = camera_keying(camera, figure.timeline)
        return holds(keying.blended(np.arange(24.0)))

    figure = space.spatial_figure(space.swing)
    orbit = space.spatial_figure(space.orbit).camera
    assert held(figure.camera) == [11, 23]
    assert held(orbit) == []
    assert held(replace(orbit, axes=orbit.axes[[*range(6), *range(18, 24)] * 2])) == [5, 17]


def test_later_layers_and_kinds_stand_before_earlier_ones_and_no_two_inks_share_a_depth():
    figure = figure_of("offset-slider-crank", "paths", "velocity", "instant-centre", "values")
    levels = depth.levels(figure)
    order = "path:C", "perpendicular:rod:A", "velocity:A", "instant_centre:rod", "velocity:A:label"
    for stack in (order, ("values", "title")):
        assert np.diff([0, *(levels[key] for key in stack)]).min() > 2 * depth.COAT
    assert levels["path:A"] != levels["path:C"]
    assert max(levels.values()) < depth.SHEET_LIFT


def test_only_a_drawing_in_the_plane_under_the_flat_camera_lies_flat():
    assert depth.lies_flat(figure_of("offset-slider-crank", "velocity", "centrodes", "curvature"))
    assert not depth.lies_flat(figure_of("offset-slider-crank", camera="3d"))
    figure = space.spatial_figure(None)
    ours = {"block", "arrow", "line", "thread", "circle", "buried", "buried:label"}
    for key in (*ours, None):
        world, annotations = (
            tuple(each for each in layer if each.key not in ours - {key})
            for layer in (figure.world, figure.annotations)
        )
        assert depth.lies_flat(replace(figure, world=world, annotations=annotations)) == (not key)


@pytest.mark.parametrize("viewpoint", [None, space.orbit, space.swing, space.ride])
def test_the_sheet_stands_before_the_world_and_the_paper_behind_it(viewpoint):
    figure = space.spatial_figure(viewpoint)
    depths, back = depth.depths(figure), figure.camera.axes[..., 2, :]
    corners = np.array([space.block_corners(time) for time in figure.timeline.times]).swapaxes(0, 1)
    centre, radius = depths.bounds
    assert np.linalg.norm(corners - centre, axis=-1).max() <= radius + 1e-9
    ahead, paper = (((depths.eye - each) * back).sum(-1) for each in (corners, depths.paper.place))
    sheet = depths.near + np.minimum(depths.near, depths.room)
    assert np.all((depths.near > 0) & (sheet < ahead))
    assert np.all((ahead < paper) & (paper < depths.far))
