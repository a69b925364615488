"""A spatial mechanism in a scene, held to closed forms."""

import math
from pathlib import Path

import bpy
import numpy as np
import pytest
from bpy_extras.object_utils import world_to_camera_view
from mathutils import Vector

import centrode
from centrode.addon.scene.fresh import fresh_scene
from centrode.kinematics_core.figures.compose import compose
from centrode.kinematics_core.sources import read_source
from support.scenes import find, in_root_space, roots

CASES = Path(__file__).parents[1] / "cases" / "spatial"
FRAMES = 36


def hooke(**view):
    source = read_source(CASES / "hooke-joint.toml")
    return source.changed({"view": {"show": ["names"], **view}})


def about(axis, angle):
    """Rodrigues's formula."""
    skew = np.cross(np.eye(3), axis)
    return np.eye(3) + math.sin(angle) * skew + (1 - math.cos(angle)) * skew @ skew


def test_a_saved_file_plays_the_true_motion_on_and_between_its_keys(tmp_path):
    fresh_scene(hooke().stored(), FRAMES, (320, 180))
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "x.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "x.blend"))
    assert not hasattr(bpy.types.Object, "centrode_view")
    beta = math.radians(30)
    shaft = np.array([math.cos(beta), math.sin(beta), 0])
    # Past the half turn, and past the loop's seam, where the quaternion has changed its sign.
    for frame in np.arange(0, 2 * FRAMES, 0.5):
        bpy.context.scene.frame_set(1 + int(frame), subframe=frame % 1)
        theta, slack = math.tau * frame / FRAMES, 3e-3 if frame % 1 else 1e-5
        driven = math.atan2(math.sin(theta) * math.cos(beta), math.cos(theta))
        turns = {"input": about([1, 0, 0], theta), "output": about(shaft, driven)}
        for link, turn in turns.items():
            assert in_root_space(find(f"link:{link}"))[1][:3, :3] == pytest.approx(turn, abs=slack)
        pin = in_root_space(find("point:A"))[1][:3, 3]
        assert pin == pytest.approx(turns["input"] @ [0, 0, 40], abs=80 * slack)


def test_it_stands_z_up_on_its_floor_under_its_lamps():
    scene = fresh_scene(hooke().stored(), FRAMES, (320, 180))
    bpy.context.view_layer.update()
    root = np.array(roots()[0].matrix_world)[:3, :3]
    assert root == pytest.approx(root[0, 0] * np.eye(3))
    floor = np.array(find("floor").matrix_world)
    assert floor[2, :2] == pytest.approx([0, 0], abs=1e-5)
    links = [obj for obj in scene.objects if obj.get("centrode", "").startswith("link:")]
    lowest = min((obj.matrix_world @ v.co).z for obj in links for v in obj.data.vertices)
    assert lowest == pytest.approx(floor[2, 3], abs=1e-3)
    assert find("light:key").matrix_world.to_3x3().col[2].normalized().z > 0.5


@pytest.mark.parametrize("view", [{}, {"camera": "flat", "orbit": "turn"}, {"ride": "cross"}])
def test_blenders_camera_sees_what_the_figures_does(view):
    source = hooke(**view)
    scene, figure = (
        fresh_scene(source.stored(), FRAMES, (320, 180)),
        compose(source.mechanism(), FRAMES),
    )
    pin = next(each for each in figure.world if each.key == "point:B")
    for frame in (0, 11, 29):
        scene.frame_set(1 + frame)
        x, y, _ = world_to_camera_view(scene, scene.camera, find("point:B").matrix_world @ Vector())
        wanted = figure.camera.at(frame).project(pin.at(frame).place)
        assert complex(x * 1600 / 9, y * 100) == pytest.approx(wanted, abs=0.02)


def test_python_saves_a_blend(tmp_path):
    path = centrode.save_blend(CASES / "rssr.toml", tmp_path / "x.blend", frames=6)
    bpy.ops.wm.open_mainfile(filepath=str(path))
    assert find("link:rod").rotation_mode == "QUATERNION"
    assert len(find("link:rod").data.polygons) > 50
