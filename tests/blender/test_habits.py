"""Blender's own commands on a mechanism, as a script gives them."""

import bpy
import numpy as np
import pytest

from centrode.addon.scene import rig
from centrode.addon.ui.messages.notices import Level, notices
from support.scenes import census, find, place, roots, select, vertices
from support.small_mechanism import add_four_bar

ops = bpy.ops.centrode


def update():
    bpy.context.view_layer.update()


def said(root):
    return " | ".join(each.text for each in notices(bpy.context, root) if each.level < Level.NOTE)


def marks(scene):
    return sorted((marker.frame, marker.name) for marker in scene.timeline_markers)


def delete(*objects):
    select(*objects)
    bpy.ops.object.delete()


@pytest.mark.parametrize("how", ["operator", "data", "all"])
def test_a_mechanism_goes_with_its_root_and_the_users_own_stay(scene, how):
    scene.timeline_markers.new("mine", frame=3)
    before, root = census(), add_four_bar(scene, lesson="instant-centre")
    update()
    own = {scene.objects["Cube"]: find("link:crank"), scene.objects["Light"]: root}
    places = {obj: np.array(obj.matrix_world) for obj in own}
    for obj, parent in own.items():
        obj.parent, obj.matrix_parent_inverse = parent, parent.matrix_world.inverted()
    update()
    if how == "data":
        bpy.data.objects.remove(root)
    else:
        delete(*["link:crank", "link:coupler", "point:A"] * (how == "all"), root)
    update()
    update()
    assert (census(), marks(scene)) == (before, [(3, "mine")])
    for obj, matrix in places.items():
        assert np.array(obj.matrix_world) == pytest.approx(matrix, abs=1e-4)


def test_a_deleted_link_is_told_of_and_a_loosened_one_is_put_back(empty):
    root = add_four_bar(empty)
    delete("link:coupler")
    assert "not from the mechanism: coupler" in said(root)
    ops.rebuild()
    assert said(root) == ""
    select("point:A")
    bpy.ops.object.parent_clear(type="CLEAR_KEEP_TRANSFORM")
    assert "put back" in said(root)
    empty.frame_set(2)
    assert place("point:A", root) == pytest.approx(30j, abs=1e-3)


def test_a_camera_hung_on_a_rig_of_the_users_is_theirs(scene):
    root = add_four_bar(scene, camera="3d")
    count, camera = len(root.children_recursive), find("camera")
    camera.parent = scene.objects["Cube"]
    update()
    assert camera.parent and "centrode" not in camera and not camera.children
    assert len(root.children_recursive) == count and find("eye").parent == find("camera", root)
    assert said(root) == ""


def test_orphans_in_a_file_that_is_opened_are_left_alone(empty, tmp_path):
    root = add_four_bar(empty)
    root["centrode"] = "no longer a root"
    bpy.data.libraries.write(str(tmp_path / "old.blend"), {empty})
    count = len(bpy.data.objects)
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "old.blend"))
    bpy.ops.object.empty_add()
    assert len(bpy.data.objects) == count + 1


@pytest.mark.parametrize("how", ["root", "all linked", "scene", "append"])
def test_a_copy_is_whole_at_once_and_independent(empty, how, tmp_path):
    first = add_four_bar(empty, lesson="instant-centre")
    count, steps = len(first.children_recursive), marks(empty)
    if how == "scene":
        bpy.ops.scene.new(type="FULL_COPY")
    elif how == "append":
        bpy.data.libraries.write(str(tmp_path / "a.blend"), {empty})
        bpy.ops.wm.append(directory=f"{tmp_path}/a.blend/Collection/", filename=first.name)
    else:
        for obj in first.children_recursive:
            obj.hide_select = False
        select(*first.children_recursive * (how != "root"), first)
        bpy.ops.object.duplicate(linked=how != "root")
    update()
    (copy,) = set(roots()) - {first}
    assert len(copy.children_recursive) == len(first.children_recursive) == count
    assert not set(copy.users_collection) & set(first.users_collection)
    assert len(copy.users_collection[0].objects) == count + 1
    for key in ("camera", "link:crank"):
        assert find(key, copy).data != find(key, first).data
    assert marks(bpy.context.scene) == steps
    delete(copy)
    assert (len(bpy.data.objects), marks(empty)) == (count + 1, steps)


def test_the_copy_of_a_link_is_a_plain_object(empty):
    root = add_four_bar(empty)
    link = find("link:crank")
    select(link)
    bpy.ops.object.duplicate(linked=True)
    copy = bpy.context.object
    assert "centrode" not in copy and "centrode" not in copy.data and not copy.animation_data
    assert not any(copy.data.materials) and all(link.data.materials)
    assert "still object of your own" in said(root)
    ops.set_dimension(name="crank O-A", value=20)
    assert find("link:crank") == link
    assert copy.dimensions.x > 1.2 * link.dimensions.x


@pytest.mark.parametrize("mode", ["EDIT", "SCULPT", "VERTEX_PAINT"])
def test_an_edit_shows_while_a_link_is_in_another_mode(empty, mode):
    add_four_bar(empty)
    reach = vertices("link:crank", own_space=True).real.max()
    select("link:crank")
    bpy.ops.object.mode_set(mode=mode)
    ops.set_dimension(name="crank O-A", value=20)
    assert bpy.context.mode == "OBJECT"
    assert vertices("link:crank", own_space=True).real.max() == pytest.approx(reach - 10, abs=1)


def test_a_lesson_makes_room_in_its_own_scene_and_warns_in_another(empty):
    root = add_four_bar(empty)
    root.centrode_view.lesson = "instant-centre"
    last = rig.frame_range(root)[1]
    empty.frame_end = 20
    assert f"runs to frame {last}, but the scene ends at 20" in said(root)
    ops.fit_scene()
    assert (empty.frame_end, said(root)) == (last, "")
    root.centrode_view.lesson = "none"
    empty.camera, empty.frame_end = find("camera"), 20
    root.centrode_view.lesson = "instant-centre"
    assert empty.frame_end == last


def test_the_timeline_shows_one_lesson_at_a_time(empty):
    first = add_four_bar(empty, lesson="instant-centre")
    steps = marks(empty)
    second = add_four_bar(empty, lesson="velocity-plan")
    others = marks(empty)
    assert len(set(steps) & set(others)) < 3 < len(steps)
    assert f"steps of '{second.name}'" in said(first)
    select(first)
    ops.fit_scene()
    assert marks(empty) == steps
    ops.delete()
    assert marks(empty) == others


def test_the_picture_follows_the_frame_rate_and_the_shape(empty):
    """The crank takes a second, so four frames at two a second are 2× slower, and at eight 2×
    faster."""
    labels = {}
    for fps in (8, 2):
        empty.render.fps = fps
        root = add_four_bar(empty)
        labels[fps] = find("pace", root).data["centrode"]
    empty.camera = find("camera", root)
    empty.render.fps, empty.render.resolution_x = 8, empty.render.resolution_y
    update()
    assert find("pace", root).data["centrode"] == labels[8] != labels[2]
    assert rig.box_of(root).width == pytest.approx(rig.box_of(root).height)
    empty.render.frame_map_new = 200
    assert "time remapping" in said(root)


def test_a_file_saved_with_another_frame_rate_is_mended_on_opening(empty, tmp_path):
    add_four_bar(empty)
    empty.render.fps, stale = 8, find("pace").data["centrode"]
    bpy.data.libraries.write(str(tmp_path / "a.blend"), {empty})
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    assert find("pace").data["centrode"] != stale


@pytest.mark.parametrize("view", [{}, {"camera": "3d"}, {"lesson": "instant-centre"}])
def test_a_pace_that_an_earlier_release_left_untrue_is_told_of(empty, tmp_path, view):
    root = add_four_bar(empty, **view)
    del root["centrode_screening"]
    empty.camera, empty.frame_end = find("camera"), rig.frame_range(root)[1]
    assert said(root) == ""
    empty.render.fps = 60
    bpy.data.libraries.write(str(tmp_path / "a.blend"), {empty})
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    assert "holds at 24 frames a second, but this scene plays 60" in said(roots()[0])
    ops.rebuild()
    assert said(roots()[0]) == ""


def test_a_copied_link_in_a_file_that_is_opened_keeps_its_keys(empty, tmp_path):
    add_four_bar(empty)
    empty.collection.objects.link(find("link:crank").copy())
    bpy.data.libraries.write(str(tmp_path / "a.blend"), {empty})
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    ops.rebuild()
    assert "'link crank.001' is a copy" in said(roots()[0])
    delete(roots()[0])
    (left,) = bpy.data.objects
    assert left.animation_data.action


def test_the_title_follows_the_roots_name_but_not_blenders_numbers(scene):
    root = add_four_bar(scene)
    titles = [find("title").data["centrode"]]
    for name, meant in (
        ("Four-bar.001", "Four-bar"),
        ("Problem 3.101", "Problem 3.101"),
        ("Cube.001", "Cube"),
    ):
        root.name = name
        update()
        assert rig.mechanism_of(root).name == root.users_collection[0].name == meant
        titles.append(find("title").data["centrode"])
    assert titles[0] == titles[1] and len(set(titles)) == 3


@pytest.mark.parametrize("change", ["name", "rate"])
def test_what_was_deleted_or_hidden_stays_so_when_the_picture_follows(empty, change):
    root = add_four_bar(empty)
    bpy.data.objects.remove(find("link:coupler"))
    find("pace").hide_render = True
    tags = [find(key).data["centrode"] for key in ("title", "pace")]
    if change == "name":
        root.name = "Mine"
    else:
        empty.render.fps = 8
    update()
    assert [find(key).data["centrode"] for key in ("title", "pace")] != tags
    assert rig.missing_parts(root) == ["link:coupler"] and find("pace").hide_render


def test_a_script_that_sets_the_size_of_its_render_keeps_its_picture(empty):
    root = add_four_bar(empty)
    empty.camera, box = find("camera"), rig.box_of(root)
    empty.render.resolution_x = empty.render.resolution_y
    update()
    assert rig.box_of(root).width == box.width


@pytest.mark.parametrize("work", ["name", "keys"])
def test_a_copy_that_a_script_has_worked_on_stays_as_it_is(empty, work):
    add_four_bar(empty)
    copy = find("link:crank").copy()
    if work == "name":
        copy.name = "Shadow"
    else:
        copy.animation_data_clear()
        copy.keyframe_insert("location")
    empty.collection.objects.link(copy)
    name, action = copy.name, copy.animation_data.action
    update()
    assert (copy.name, copy.animation_data.action) == (name, action) and all(copy.data.materials)
    assert "centrode" not in copy


def test_a_root_on_its_way_to_another_collection_keeps_its_parts(empty):
    root = add_four_bar(empty)
    parts = set(root.children_recursive)
    root.users_collection[0].objects.unlink(root)
    update()
    empty.collection.objects.link(root)
    update()
    assert set(root.children_recursive) == parts


def test_a_loose_copy_of_a_link_outlasts_the_mechanism(empty):
    root = add_four_bar(empty)
    copy = find("link:crank").copy()
    copy.parent = None
    root.users_collection[0].objects.link(copy)
    delete(root)
    assert list(bpy.data.objects) == [copy]
