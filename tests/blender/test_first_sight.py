"""A mechanism in a scene of its own, and one that is added to the user's."""

import bpy
import numpy as np
import pytest
from mathutils import Euler, Vector
from PIL import Image

from centrode.addon.rendering.job import Job
from centrode.addon.rendering.worker import BackgroundRender
from centrode.addon.scene import bystanders, viewer
from centrode.addon.ui.messages import notices
from centrode.addon.ui.scenes import orbiting, viewports
from centrode.kinematics_core.figures.theme import colour
from centrode.kinematics_core.reading.writing import dumps
from support.mechanisms import example
from support.scenes import census

ops = bpy.ops.centrode
PAPER = 255 * np.array(colour("light", "paper"))


@pytest.fixture
def add(scene, tmp_path):
    """Opens a small four-bar, and returns its root."""

    def add(name="Small", camera="flat", **options):
        tables = example("crank-rocker") | {"name": name}
        tables["view"] = {"camera": camera, "show": ["names"]}
        (tmp_path / "small.toml").write_text(dumps(tables), "utf-8")
        ops.open_file(filepath=str(tmp_path / "small.toml"), **options)
        return bpy.context.view_layer.objects.active

    return add


def area():
    return next(each for each in bpy.context.screen.areas if each.type == "VIEW_3D")


def settings(owner):
    plain = (each for each in owner.bl_rna.properties if each.type not in ("POINTER", "COLLECTION"))
    return {each.identifier: repr(getattr(owner, each.identifier)) for each in plain}


def look():
    space = area().spaces.active
    view = space.region_3d
    place = view.view_perspective, view.view_location[:], view.view_rotation[:], view.view_distance
    return settings(space.shading), settings(space.overlay), place, space.lens


def names():
    return [each.name for each in bpy.data.scenes]


def f12(path):
    scene = bpy.context.scene
    scene.render.resolution_percentage, scene.render.filepath = 10, str(path / "f12.png")
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 2, False
    bpy.ops.render.render(write_still=True)
    return np.array(Image.open(path / "f12.png").convert("RGB"), int)


def is_on_bare_paper(picture):
    """The rim is paper, and so is most of the rest, but for a coloured mechanism."""
    is_paper = np.abs(picture - PAPER).max(2) <= 1.5
    is_coloured = np.ptp(picture, axis=2) > 30
    rim = np.concatenate([is_paper[0], is_paper[-1], is_paper[:, 0], is_paper[:, -1]])
    return rim.all() and is_paper.mean() > 0.75 and is_coloured.mean() > 0.01


def put(name, parent=None):
    obj = bpy.data.objects.new(name, bpy.data.meshes["Cube"])
    bpy.context.scene.collection.objects.link(obj)
    obj.parent = parent
    return obj


def left_out(root):
    return {obj.name for obj in bystanders.bystanders(bpy.context.scene, root) if not obj.parent}


def test_its_own_scene_renders_it_and_the_users_stays_as_it_was(scene, add, tmp_path):
    before = look(), settings(scene.render), settings(scene.view_settings), set(scene.objects)
    add(scene="OWN")
    assert bpy.context.scene.name == "Small"
    assert is_on_bare_paper(f12(tmp_path))
    assert look() != before[0]
    # Under Workbench there is no such mode.
    area().spaces.active.shading.type = "MATERIAL"
    own, bpy.context.window.scene = bpy.context.scene, scene
    viewports.follow_scenes()
    assert (
        look(),
        settings(scene.render),
        settings(scene.view_settings),
        set(scene.objects),
    ) == before
    bpy.context.window.scene = own
    viewports.follow_scenes()
    assert area().spaces.active.shading.type == "MATERIAL"


def test_a_script_adds_to_this_scene_and_is_shown_the_way_to_a_render(scene, add, tmp_path):
    add("First", scene="OWN")
    bpy.context.window.scene = scene
    root = add()
    assert (bpy.context.scene, scene.camera.name) == (scene, "Camera")
    assert not area().spaces.active.overlay.show_relationship_lines
    assert area().spaces.active.shading.studio_light == "paint.sl"
    assert [each.mend for each in notices.notices(bpy.context, root)] == ["centrode.move_to_scene"]
    assert not is_on_bare_paper(f12(tmp_path))
    put("Flag", root)
    ops.move_to_scene()
    assert sorted(scene.objects.keys()) == ["Camera", "Cube", "Light"]
    assert "Flag" in bpy.data.scenes["Small"].objects
    assert not notices.notices(bpy.context, root)
    assert is_on_bare_paper(f12(tmp_path))


def test_what_cannot_be_built_leaves_no_scene(scene, tmp_path):
    tables = example("crank-rocker")
    tables["parameters"]["crank"] = 5000
    (tmp_path / "long.toml").write_text(dumps(tables), "utf-8")
    before = census()
    with pytest.raises(RuntimeError):
        ops.open_file(filepath=str(tmp_path / "long.toml"), scene="OWN")
    assert (names(), census()) == (["Scene"], before)


def test_a_scene_goes_with_its_last_mechanism_unless_the_user_has_work_in_it(scene, add):
    before = look()
    for name in "ABC":
        add(name, scene="OWN")
    ops.delete()
    assert (names(), bpy.context.scene.name) == (["A", "B", "Scene"], "A")
    ops.show_scene(root="B")
    second = add("D")
    assert [each.mend for each in notices.notices(bpy.context, second)] == [
        "centrode.move_to_scene"
    ]
    ops.choose(root="B")
    ops.delete()
    assert bpy.context.scene.camera.parent == second
    put("Prop")
    ops.delete()
    assert bpy.context.scene.objects.keys() == ["Prop"]
    assert look() == before
    ops.show_scene(root="A")
    ops.delete()
    assert names() == ["B", "Scene"]


def test_only_the_start_up_cube_and_mechanisms_apart_are_left_out_of_a_video(scene, add):
    put("Earlier prop")
    root = add()
    put("Child", root)
    put("Follower").constraints.new("CHILD_OF").target = root
    put("Prop")
    assert left_out(root) == {"Cube"}
    ops.present()
    assert left_out(root) == {"Cube"}
    other = add("Other")
    assert left_out(other) == {"Cube", "Small"}
    scene.objects["Cube"].parent, other.location = root, root.location
    bpy.context.view_layer.update()
    assert bystanders.bystanders(scene, root) == []


def test_the_cube_is_left_out_of_an_earlier_releases_file_too(scene, add):
    root = add()
    del root["centrode_earlier_objects"]
    assert left_out(root) == {"Cube"}


def test_the_cube_is_not_in_the_video(scene, add, tmp_path):
    root, cube = add(), scene.objects["Cube"]
    cube.location, cube.scale = (root.location.x, 2, 0), (20, 1, 20)
    job = Job(tmp_path / "still.png", (128, 72), "cycles", 2)
    (note,) = BackgroundRender(scene, root, job, False).finish()
    assert "'Cube', is left out" in note
    assert is_on_bare_paper(np.array(Image.open(job.output).convert("RGB"), int))
    assert not cube.hide_render


def test_the_sheet_faces_an_orbit_which_is_neither_rendered_nor_saved(add, tmp_path):
    add(camera="3d", scene="OWN")
    scene, view = bpy.context.scene, area().spaces.active.region_3d
    camera, designed, before = scene.camera, f12(tmp_path), census()
    sheet = next(obj for obj in scene.objects if obj.get("centrode") == "sheet")
    view.view_perspective, view.view_rotation = "PERSP", Euler((1, 0, 2.5)).to_quaternion()
    orbiting.follow(scene, area())
    turned = sheet.evaluated_get(bpy.context.evaluated_depsgraph_get()).matrix_world
    assert turned.to_quaternion().dot(view.view_rotation) ** 2 == pytest.approx(1, abs=1e-5)
    assert (f12(tmp_path) == designed).all()
    orbiting.follow(scene, area())
    assert viewer.of(scene)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "orbited.blend"))
    assert (scene.camera, census(), scene.render.use_lock_interface) == (camera, before, False)


def test_a_viewport_that_missed_a_change_of_look_is_lit_for_it(add):
    """As it does when the change is undone, since undo leaves viewports alone."""
    add(camera="3d", scene="OWN")
    shading = area().spaces.active.shading
    ops.set_dimension(name="coupler", value=900, as_typed=True)
    orbiting.follow_design()
    assert shading.light == "FLAT"
    ops.revert()
    shading.light = "FLAT"
    orbiting.follow_design()
    assert shading.light == "STUDIO"
    # The user's own choice stays.
    shading.light = "FLAT"
    ops.set_dimension(name="crank", value=40)
    orbiting.follow_design()
    assert shading.light == "FLAT"


def test_the_annotations_follow_a_view_however_far_it_is_panned(add):
    add(camera="3d", scene="OWN")
    scene, view = bpy.context.scene, area().spaces.active.region_3d
    sheet = next(obj for obj in scene.objects if obj.get("centrode") == "sheet")
    view.view_rotation = Euler((1, 0, 0.5)).to_quaternion()
    for kind in ("PERSP", "ORTHO"):
        view.view_perspective, places = kind, []
        for pan in (Vector(), view.view_rotation @ Vector((7, -3, 0))):
            view.view_location += pan
            orbiting.follow(scene, area())
            pose = sheet.evaluated_get(bpy.context.evaluated_depsgraph_get()).matrix_world
            assert pose.to_quaternion().dot(view.view_rotation) ** 2 == pytest.approx(1, abs=1e-5)
            places.append(view.view_rotation.inverted() @ (pose.translation - view.view_location))
        assert places[1][:2] == pytest.approx(places[0][:2], abs=1e-3)


def test_a_scene_that_is_copied_in_an_orbit_gets_its_own_camera(add):
    add(camera="3d", scene="OWN")
    scene = bpy.context.scene
    camera, keys = scene.camera, set(scene.keys())
    orbiting.follow(scene, area())
    bpy.ops.scene.new(type="FULL_COPY")
    copy = bpy.context.scene
    assert not viewer.serves(copy)
    viewer.remove_all()
    assert scene.camera == camera and set(scene.keys()) == keys
    assert copy.camera != camera and copy.camera.name in copy.objects
