"""The baked scene, evaluated by real Blender and compared with the core."""

import random

import bpy
import numpy as np
import pytest

import centrode
from centrode.addon.scene import glyphs, rig
from centrode.kinematics_core.reading.writing import dumps
from centrode.kinematics_core.view import OVERLAYS
from support.generator import generated, transformed
from support.mechanisms import PLANAR_EXAMPLES, example, z
from support.scenes import find, in_root_space, place, vertices


def build(scene, definition, frames=24):
    root = rig.add(scene, dumps(definition), frames)
    return root, centrode.solve(centrode.build(definition), frames=frames)


def assert_as_solved(scene, motion, frames):
    mechanism = motion.mechanism
    for frame in frames:
        scene.frame_set(frame + 1)
        index = frame % len(motion.times)
        for point in mechanism.point_names:
            assert place(f"point:{point}") == pytest.approx(
                z(motion.position(point))[index], abs=2e-5 * mechanism.size
            )
        for link in mechanism.moving_links:
            turn = complex(*in_root_space(find(f"link:{link}"))[1][:2, 0])
            assert turn == pytest.approx(
                np.exp(1j * np.radians(motion.angle(link)[index])), abs=1e-4
            )


@pytest.mark.parametrize("name", PLANAR_EXAMPLES)
def test_every_example_moves_as_the_core_says_and_loops(empty, name):
    _, motion = build(empty, example(name))
    assert_as_solved(empty, motion, (0, 7, 23, 24 + 5))
    assert all(len(vertices(f"link:{link}")) for link in motion.mechanism.moving_links)


@pytest.mark.parametrize("scale", [1e-3, 30, 1e5])
def test_any_size_gets_a_picture_of_the_same_size_in_the_scene(empty, scale):
    root, motion = build(
        empty, transformed(generated(11, ["RPR", "RRP"]), scale, 0, random.Random(0))
    )
    assert_as_solved(empty, motion, (0, 9))
    assert find("camera", root).data.ortho_scale == pytest.approx(4)


def test_an_arrow_is_the_velocity_and_keeps_its_head(empty):
    _, motion = build(empty, example("offset-slider-crank", view={"scales": {"velocity": 4}}))
    widths = []
    for frame in (0, 4, 15):
        empty.frame_set(frame + 1)
        velocity = z(motion.velocity("B"))[frame]
        along = (vertices("velocity:B") - z(motion.position("B"))[frame]) * abs(velocity) / velocity
        assert (along.real.min(), along.real.max()) == pytest.approx(
            (0, abs(velocity) / 4), abs=1e-3
        )
        widths.append(np.ptp(along.imag))
    assert widths == pytest.approx([widths[0]] * 3, rel=1e-3)


def test_the_centre_is_where_it_should_be_or_hidden_and_never_sweeps_across(empty):
    root, motion = build(empty, example("offset-slider-crank"), 60)
    centres, marker, seen = motion.instant_centre("rod"), find("instant_centre:rod"), 0
    for frame in range(60):
        for part in (0, 0.5):
            empty.frame_set(frame + 1, subframe=part)
            if marker.scale.x:
                seen += 1
                ends = z(centres[[frame, (frame + 1) % 60]])
                assert (
                    min(abs(place("instant_centre:rod") - end) for end in ends)
                    < (0.07 if part else 1e-5) * rig.box_of(root).height
                )
            assert marker.hide_render == (marker.scale.x == 0)
    assert 20 < seen < 110


def spelled(key):
    """Read a live number off its evaluated mesh, by matching each place's shape with a glyph."""
    evaluated = in_root_space(find(key))[0]
    weights = np.array([value.value for value in evaluated.data.attributes["weight"].data])
    corners, digits = (
        vertices(key, own_space=True),
        np.array([value.value for value in evaluated.data.attributes["digit"].data]),
    )
    groups = sorted(
        {(w, d < 0) for w, d in zip(weights, digits, strict=True)},
        key=lambda g: corners[(weights == g[0]) & ((digits < 0) == g[1])].real.mean(),
    )
    result = ""
    for weight, minus in groups:
        shape = corners[(weights == weight) & ((digits < 0) == minus)]
        for char in "0123456789.−":
            known = glyphs.glyph(char).body.corners * 3.3
            if len(known) == len(shape) and np.allclose(
                known - known.mean(), shape - shape.mean(), atol=1e-3
            ):
                result += char
    return result.replace("−", "-")


def test_live_numbers_spell_the_values(empty):
    _, motion = build(empty, example("offset-slider-crank"))
    for frame in range(24):
        empty.frame_set(frame + 1)
        assert spelled("value:velocity:B") == f"{abs(motion.velocity('B')[frame, 0]):.1f}"
        assert spelled("value:omega:rod") == f"{round(motion.omega('rod')[frame], 2) + 0.0:.2f}"


def test_moving_curves_stay_on_the_stage_and_traces_grow(empty):
    root, _ = build(
        empty, example("offset-slider-crank", view={"show": ["centrodes", "curvature", "trace:C"]})
    )
    root.rotation_euler.z, counts = 1.0, []
    for frame in (1, 9, 17):
        empty.frame_set(frame)
        for key in ("centrode:rod:ground:rod", "curvature:C:circle"):
            assert len(vertices(key)) > 20
            assert rig.box_of(root).holds(vertices(key)).all()
        counts.append(len(vertices("path:C")))
    assert counts[0] < 5 < counts[1] < counts[2]


@pytest.mark.parametrize("camera", ["flat", "3d"])
def test_every_overlay_bakes_without_handlers_or_python(empty, camera):
    handlers = list(bpy.app.handlers.frame_change_post), list(bpy.app.handlers.frame_change_pre)
    show = [
        name
        for name in OVERLAYS
        if name not in ("speed-rays", "charts", "acceleration-plan", "kennedy", "groups")
    ]
    root, motion = build(empty, example("shaper-with-ram", view={"show": show, "camera": camera}))
    assert_as_solved(empty, motion, (5,))
    assert handlers == (
        list(bpy.app.handlers.frame_change_post),
        list(bpy.app.handlers.frame_change_pre),
    )
    animated = (obj.animation_data for obj in root.children_recursive if obj.animation_data)
    drivers = [curve.driver for each in animated for curve in each.drivers]
    assert bool(drivers) == (camera == "3d")
    assert all(driver.is_simple_expression and driver.is_valid for driver in drivers)
    assert not bpy.data.fonts


def test_a_lessons_steps_are_markers_beside_the_users_own(empty):
    empty.timeline_markers.new("mine", frame=3)
    root, _ = build(empty, example("offset-slider-crank", view={"lesson": "instant-centre"}))
    markers = sorted((m.frame, m.name) for m in empty.timeline_markers if m.name != "mine")
    meeting = next(frame for frame, name in markers if "meet" in name)
    for frame, seen in ((meeting - 1, False), (meeting, True), (meeting + 20, True)):
        empty.frame_set(frame)
        assert bool(find("instant_centre:rod").scale.x) == seen
        assert place("point:A") == pytest.approx(30 * np.exp(1j * np.radians(150)), abs=1e-4)
    rig.rebuild(empty, root, dumps(example("offset-slider-crank")))
    assert [marker.name for marker in empty.timeline_markers] == ["mine"]
