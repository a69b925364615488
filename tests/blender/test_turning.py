"""A hand on the baked objects, seen through the scene's camera as a viewport would see them."""

from types import SimpleNamespace

import bpy
import numpy as np
import pytest

from centrode.addon.scene import baked, rig
from centrode.addon.ui.presenting.slides import Slides
from centrode.addon.ui.turning.grip import Grip
from centrode.addon.ui.turning.picking import Sight, pick
from centrode.kinematics_core.reading.writing import dumps
from support.mechanisms import example
from support.scenes import find, in_root_space, place

FRAMES = 36


def add(scene, name, **view):
    view = {"camera": "flat", "show": [], **view}
    root = rig.add(scene, dumps(example(name, view=view)), FRAMES)
    scene.camera = find("camera")
    scene.frame_start, scene.frame_end = rig.frame_range(root)
    scene.frame_set(1)
    return root


def look():
    camera, graph = bpy.context.scene.camera, bpy.context.evaluated_depsgraph_get()
    lens = camera.calc_matrix_camera(graph, x=1600, y=900)
    view = camera.matrix_world.normalized().inverted()
    return Sight(np.array(lens, float) @ np.array(view, float), 1600 + 900j, camera.name)


def pixel(key, aside=0):
    root, at = find("root"), in_root_space(find(key))[1][:, 3]
    return complex(look().pixels(np.array(root.matrix_world) @ at)) + aside


def picked(at):
    context = SimpleNamespace(
        visible_objects=[obj for obj in bpy.context.scene.objects if obj.visible_get()],
        evaluated_depsgraph_get=bpy.context.evaluated_depsgraph_get,
        preferences=bpy.context.preferences,
    )
    return pick(context, look(), at)


def drag(scene, start, pointers):
    grip = Grip(scene, *picked(start), start, look)
    for pointer in pointers:
        grip.pull(pointer)
        grip.advance(scene)
        yield scene.frame_current


def crank_angle():
    return np.degrees(np.angle(place("point:A") - place("point:O"))) % 360


def test_a_crank_is_turned_from_its_pin_and_from_its_very_hub(empty):
    root = add(empty, "engine-slider-crank")
    before, hub = rig.definition_of(root), pixel("point:O")
    angles = np.r_[0:400:40, 400:-100:-40]
    circle = hub + 70 * np.exp(1j * np.radians(angles))
    for start in (pixel("point:A"), hub):
        empty.frame_set(1)
        assert list(drag(empty, start, circle)) == list(angles // 10 % FRAMES + 1)
        assert crank_angle() == pytest.approx(angles[-1] % 360, abs=1e-3)
    assert rig.definition_of(root) == before
    assert all(find("link:crank").lock_location) and not any(root.lock_location)


def test_only_a_moving_part_that_nothing_covers_is_picked(empty):
    add(empty, "engine-slider-crank")
    middle = (pixel("point:A") + pixel("point:B")) / 2
    assert picked(middle)[0] == find("link:rod")
    assert picked(800 + 880j) is None
    on_rod = picked(middle)[1][:3]
    bpy.ops.mesh.primitive_cube_add(size=0.3, location=np.add(on_rod, (0, 1, 0)))
    assert picked(middle)[0] == find("link:rod")
    bpy.context.object.location.y -= 1.2
    assert picked(middle) is None
    bpy.data.objects.remove(bpy.context.object)
    bpy.ops.object.text_add(location=np.add(on_rod, (-0.1, -0.2, -0.3)), rotation=(np.pi / 2, 0, 0))
    bpy.context.object.data.body, bpy.context.object.data.offset = "I", 0.1
    assert picked(middle) is None


@pytest.mark.parametrize("camera", ["flat", "3d"])
def test_a_wheel_is_taken_between_its_spokes_and_not_beside_its_rim(empty, camera):
    add(empty, "spur-gears", camera=camera)
    wheel = find("link:wheel")
    corners = np.array([vertex.co for vertex in wheel.data.vertices])

    def seen(radius, degrees):
        at = radius * np.exp(1j * np.radians(degrees))
        own = [at.real, at.imag, np.median(corners[:, 2]), 1]
        return complex(look().pixels(np.array(wheel.matrix_world) @ own))

    # Its pitch radius is m z / 2 = 80, and it has five spokes.
    for degrees in range(0, 72, 12):
        part, held = picked(seen(45, degrees))
        own = np.linalg.solve(np.array(wheel.matrix_world), held)
        assert part == wheel and np.hypot(*own[:2]) == pytest.approx(45, abs=4)
    assert picked(seen(105, 45)) is None


def test_under_a_riding_camera_the_ground_can_be_dragged(empty):
    add(empty, "engine-slider-crank", ride="crank")
    hub, start = pixel("point:O"), pixel("point:B")
    ends = []
    for frame in range(2, 12):
        empty.frame_set(frame)
        ends.append(pixel("point:B"))
    assert abs(pixel("point:O") - hub) < 0.01
    empty.frame_set(1)
    assert list(drag(empty, start, ends)) == list(range(2, 12))


def test_keys_are_read_as_blender_plays_them(empty):
    root = add(empty, "hooke-joint", camera="3d")
    root.keyframe_insert("location", frame=1)
    root.location.x += 3
    root.keyframe_insert("location", frame=20)
    frames = np.array([1, 7, 30, 50])
    found = baked.world_matrices(find("link:cross"), frames)
    for frame, matrix in zip(frames, found, strict=True):
        empty.frame_set(int(frame))
        assert matrix == pytest.approx(np.array(find("link:cross").matrix_world), abs=1e-5)


def test_a_lesson_is_turned_from_a_rest_and_then_goes_on_from_there(empty):
    root = add(empty, "engine-slider-crank", lesson="instant-centre", at=120)
    marks, slides = sorted(each.frame for each in empty.timeline_markers), Slides(root)
    slides.forward(empty, root)
    slides.play_on(empty, 0.5)
    assert 1 < empty.frame_current < marks[1] - 1
    slides.play_on(empty, 100)
    assert empty.frame_current == marks[1] - 1
    slides.forward(empty, root)
    assert (empty.frame_current, crank_angle()) == (marks[1], pytest.approx(120, abs=1e-3))
    slides.leave(empty.frame_current)
    angles = np.r_[120:600:40]
    circle = pixel("point:O") + 70 * np.exp(1j * np.radians(angles))
    assert not set(drag(empty, pixel("point:A"), circle)) & set(range(marks[1], marks[-1]))
    assert crank_angle() == pytest.approx(angles[-1] % 360, abs=1e-3)
    slides.forward(empty, root)
    assert empty.frame_current == marks[2]
    slides.back(empty, root)
    assert empty.frame_current == marks[1]
