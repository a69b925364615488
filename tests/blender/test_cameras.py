"""The mechanism through cameras that the user changes, and the panel's camera settings."""

import math

import bpy
import numpy as np
import pytest
from bpy_extras.object_utils import world_to_camera_view
from mathutils import Matrix, Vector

import centrode
from centrode.addon.scene import rig
from centrode.addon.scene.fresh import show_alone
from centrode.addon.ui.messages.remarks import refusal
from centrode.kinematics_core.reading.writing import dumps
from support.mechanisms import example
from support.scenes import find, in_root_space, place, select
from support.space import crank_pin

CRANK = "offset-slider-crank"
# In sheet units: what the sheet's thickness shifts under another lens, about two pixels at 720p.
CLOSE = 0.3


def add(scene, frames=24, **view):
    scene.render.fps = 6
    view = {"camera": "3d", "show": ["names", "velocity", "instant-centre"], **view}
    root = rig.add(scene, dumps(example(CRANK, view=view)), frames)
    show_alone(scene, root)
    return root


def evaluated(obj):
    return obj.evaluated_get(bpy.context.evaluated_depsgraph_get())


def through(camera, places):
    scene = bpy.context.scene
    x, y, ahead = np.array([world_to_camera_view(scene, evaluated(camera), p) for p in places]).T
    return 100 * (x * 16 / 9 + 1j * y), ahead


def seen(key, camera=None, root=None):
    obj = evaluated(find(key, root))
    corners = [obj.matrix_world @ vertex.co for vertex in obj.data.vertices]
    return through(camera or bpy.context.scene.camera, corners)


def seen_origin(key):
    return through(bpy.context.scene.camera, [evaluated(find(key)).matrix_world.translation])[0][0]


def new_camera(scene, location, roll=0.0, **settings):
    """Aimed at the scene's origin, where a first mechanism is."""
    camera = bpy.data.objects.new("Mine", bpy.data.cameras.new("Mine"))
    scene.collection.objects.link(camera)
    aimed = Vector(location).to_track_quat("Z", "Y").to_matrix().to_4x4()
    camera.matrix_basis = Matrix.Translation(location) @ aimed @ Matrix.Rotation(roll, 4, "Z")
    for name, value in settings.items():
        setattr(camera.data, name, value)
    return camera


def assert_legible(title, letter):
    """The title is where it was. A name has its size, upright, and both are before the solids."""
    (now, sheet), (name, ahead) = seen("title"), seen("name:A")
    assert now == pytest.approx(title, abs=CLOSE)
    assert name - name[0] == pytest.approx(letter - letter[0], abs=0.05)
    assert abs(name.mean() - seen_origin("name:A")) < 10
    assert bpy.context.scene.camera.data.clip_start < sheet.min() <= sheet.max() < ahead.min()
    assert ahead.max() < seen("link:rod")[1].min()


@pytest.mark.parametrize(
    "settings",
    [
        {"location": (5, -9, 3), "lens": 35},
        {"location": (-4, 12, 5), "lens": 80, "shift_x": 0.05, "shift_y": -0.02},
        {"location": (0, -12, 0), "roll": math.pi / 2, "sensor_fit": "VERTICAL"},
        {"location": (3, -9, 6), "type": "ORTHO", "ortho_scale": 10},
    ],
)
def test_the_sheet_and_annotations_follow_any_camera_that_becomes_the_scenes(empty, settings):
    add(empty)
    title, letter = seen("title")[0], seen("name:A")[0]
    camera = new_camera(empty, **settings)
    bpy.context.view_layer.update()
    empty.camera = camera
    assert_legible(title, letter)


def test_keyed_lenses_and_cuts_are_followed_without_the_add_on_or_scripts(empty, tmp_path):
    add(empty)
    title, letter, own = seen("title")[0], seen("name:A")[0], empty.camera
    other = new_camera(empty, (6, -9, 3))
    for frame, lens in ((1, 90), (9, 40)):
        own.data.lens, other.data.lens, other.location.x = lens, lens / 2, 7 - frame / 4
        for camera in (own, other):
            camera.data.keyframe_insert("lens", frame=frame)
        other.keyframe_insert("location", frame=frame)
    empty.timeline_markers.new("own", frame=1).camera = own
    empty.timeline_markers.new("cut", frame=5).camera = other
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "cut.blend"))
    centrode.unregister()
    try:
        bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "cut.blend"), use_scripts=False)
        for frame in (3, 5, 8, 2):
            # In Blender 4.2 this call cuts only after it has run the drivers.
            for _ in range(1 + (bpy.app.version < (5, 0))):
                bpy.context.scene.frame_set(frame)
            assert (bpy.context.scene.camera.name == "Mine") == (frame >= 5)
            assert_legible(title, letter)
        assert not bpy.app.autoexec_fail
    finally:
        centrode.register()


def test_a_camera_that_looks_elsewhere_or_is_another_mechanisms_is_not_followed(empty):
    first = add(empty)
    own, title = empty.camera, seen("title")[0]
    second = rig.add(empty, rig.definition_of(first), 24, leading=False)
    second.matrix_basis = Matrix.Translation((0, -0.5, 0)) @ first.matrix_basis
    away = new_camera(empty, (0, -12, 0))
    away.rotation_euler.z += 1
    for camera in (away, find("camera", second), None):
        empty.camera = camera
        assert seen("title", own, first)[0] == pytest.approx(title, abs=0.01)


@pytest.mark.parametrize("view", [{}, {"ride": "crank"}, {"lesson": "instant-centre"}])
def test_scale_bars_show_only_while_they_are_true(empty, view):
    add(empty, **view)

    def has_bars():
        return all(np.ptp(seen(key)[0].real) > 1 for key in ("scale:length", "scale:length:label"))

    for frame in (40, 30, 9):
        empty.frame_set(frame)
        assert has_bars()
    empty.camera = new_camera(empty, (3, -20, 2), lens=30)
    assert not has_bars()


def test_from_behind_senses_pointers_and_labels_read_true(empty):
    add(empty)
    motion = centrode.solve(centrode.load(CRANK), frames=24)
    sides = {}
    for side in (1, -1):
        empty.camera = new_camera(empty, (2 * side, -13 * side, 1), lens=40)
        empty.frame_set(1)
        head = seen("omega:crank")[0][-1] - seen_origin("omega:crank")
        label = seen("name:A")[0].mean() - seen_origin("name:A")
        sides[side] = head.real, label.real
    assert np.sign(sides[1][0]) == 1 == -np.sign(sides[-1][0])
    assert sides[-1][1] == pytest.approx(-sides[1][1], abs=0.5)
    assert abs(sides[1][1]) > 1
    pointed = 0
    for frame in range(24):
        empty.frame_set(frame + 1)
        pointer = evaluated(find("instant_centre:rod:pointer"))
        if pointer.scale.x and np.isfinite(centre := motion.instant_centre("rod")[frame]).all():
            matrix = in_root_space(find("instant_centre:rod:pointer"))[1]
            way = (complex(*centre) - complex(*matrix[:2, 3])) / complex(*matrix[:2, 0])
            assert np.angle(way) == pytest.approx(0, abs=0.01)
            pointed += 1
    assert pointed


def test_the_panel_aims_the_camera_even_after_the_user_has_moved_it(empty):
    root = add(empty, camera="flat")
    root.centrode_view.elevation = 30
    camera = find("camera")
    assert (root.centrode_view.camera, camera.data.type) == ("3d", "PERSP")
    camera.location.x += 50
    camera.keyframe_insert("location", frame=1)
    keys = camera.animation_data.action
    root.centrode_view.paths = True
    assert camera.animation_data.action == keys
    root.centrode_view.azimuth = 45
    back = in_root_space(camera)[1][:3, 2]
    back = back / np.linalg.norm(back)
    assert back == pytest.approx([math.sqrt(3 / 8), 0.5, math.sqrt(3 / 8)], abs=1e-5)
    assert keys.use_fake_user


def test_the_panel_rides_on_a_link_by_any_name_until_it_is_removed(empty):
    root = add(empty, camera="flat")
    root.centrode_view.ride = "rdo"
    assert "did you mean 'rod'" in refusal(bpy.context, root)
    root.centrode_view.ride = "rod"
    select("link:rod")
    bpy.ops.centrode.rename(name="coupler")
    assert root.centrode_view.ride == "coupler"
    ends = []
    for frame in (1, 6, 17):
        empty.frame_set(frame)
        ends.append([seen_origin(f"point:{name}") for name in "ABO"])
    assert np.ptp(np.real(ends)[:, 2]) > 5
    assert np.abs(np.array(ends)[:, :2] - ends[0][:2]).max() < 0.01
    select("link:coupler")
    bpy.ops.centrode.remove_parts()
    assert root.centrode_view.ride == ""


def test_in_an_orbit_positions_are_exact_and_stay_in_their_own_cycle(empty):
    root = add(empty)
    root.centrode_view.orbit = "sway"
    assert (empty.frame_start, empty.frame_end) == (1, 72)
    empty.frame_set(49)
    assert root.centrode_inspection.position == pytest.approx(150)
    bpy.ops.centrode.go_to(value=131.7)
    assert 49 < empty.frame_current_final < 52
    assert np.degrees(np.angle(place("point:A"))) == pytest.approx(131.7, abs=1e-3)


def test_in_a_swing_the_machine_gives_way_to_the_drawing_and_keeps_its_pose(empty):
    steps = [{"camera": "flat", "play": 1}, {"camera": "3d", "play": 1}]
    empty.render.fps = 6
    root = rig.add(empty, dumps(example(CRANK, view={"camera": "3d"}, step=steps)), 24)
    show_alone(empty, root)
    title = seen("title")[0]
    for frame, is_flat in ((1, False), (11, False), (13, True), (20, True), (60, False)):
        empty.frame_set(frame)
        sizes = [len(evaluated(find(key)).data.vertices) for key in ("link:rod", "flat:link:rod")]
        assert (sizes[0] == 0, sizes[1] > 0) == (is_flat, is_flat)
        assert seen("title")[0] == pytest.approx(title, abs=0.05)
        matrix = in_root_space(find("point:A"))[1]
        assert matrix[:2, 3] == pytest.approx(crank_pin(rig.time_at(root, frame))[:2], abs=1e-3)
        assert np.linalg.det(matrix) == pytest.approx(1)


def test_in_a_scene_in_use_the_viewport_looks_through_the_mechanisms_camera(scene):
    theirs = scene.camera
    area = next(each for each in bpy.context.screen.areas if each.type == "VIEW_3D")
    bpy.ops.centrode.new()
    assert find("root").centrode_view.camera == "3d"
    bpy.ops.centrode.delete()
    bpy.ops.centrode.add_example(example=CRANK)
    find("root").centrode_view.camera = "flat"
    bpy.ops.centrode.choose()
    assert area.spaces.active.region_3d.view_perspective == "ORTHO"
    find("root").centrode_view.camera = "3d"
    assert area.spaces.active.region_3d.view_perspective == "CAMERA"
    assert (area.spaces.active.camera, scene.camera) == (find("camera"), theirs)
