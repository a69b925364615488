"""A mechanism that is linked from another file."""

import bpy
import numpy as np
import pytest

from centrode.addon.scene import linked, rig
from centrode.addon.ui.common import active_root
from centrode.addon.ui.messages.notices import notices
from support.scenes import find, place, roots
from support.small_mechanism import add_four_bar

ops = bpy.ops.centrode


def link(scene, folder, how):
    """Into a new file. Returns the root."""
    name, path = add_four_bar(scene).name, folder / "library.blend"
    scene.name = "Lecture"
    bpy.data.libraries.write(str(path), {scene})
    bpy.ops.wm.read_homefile(use_empty=True, use_factory_startup=True)
    if how == "scene":
        bpy.ops.wm.link(directory=f"{path}/Scene/", filename="Lecture")
        bpy.context.window.scene = bpy.data.scenes["Lecture"]
    else:
        bpy.ops.wm.link(
            directory=f"{path}/Collection/", filename=name, instance_collections=how != "collection"
        )
    if how == "instance":
        bpy.context.scene.objects[0].location.x = 5
    if how == "override":
        bpy.context.view_layer.objects.active = bpy.context.scene.objects[0]
        bpy.ops.object.make_override_library()
    bpy.context.view_layer.update()
    return active_root(bpy.context)


def warnings(root):
    return [each for each in notices(bpy.context, root) if each.mend != "centrode.move_to_scene"]


def reopen(folder):
    bpy.ops.wm.save_as_mainfile(filepath=str(folder / "talk.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(folder / "talk.blend"))


@pytest.mark.parametrize("how", ["collection", "instance", "override", "scene"])
def test_it_is_read_but_not_changed_until_it_is_made_local(empty, tmp_path, how):
    root = link(empty, tmp_path, how)
    definition, where = rig.definition_of(root), np.array(root.matrix_basis)
    for edit in (ops.flip, ops.rebuild, ops.delete, lambda: ops.rename(name="Other")):
        with pytest.raises(RuntimeError, match=r"linked from library\.blend.*Make Local"):
            edit()
    root.centrode_view.theme = "dark"
    assert rig.definition_of(root) == definition
    notice = notices(bpy.context, root)[0]
    assert "Make Local" in notice.text and notice.mend == "centrode.make_local"
    for asked, frame in ((100, 2), (350, 1)):
        ops.go_to(value=asked)
        assert bpy.context.scene.frame_current_final == frame
    ops.choose()
    ops.export_gltf(filepath=str(tmp_path / "links.glb"))
    assert b"link coupler" in (tmp_path / "links.glb").read_bytes()

    ops.make_local()
    assert not warnings(roots()[0])
    ops.set_dimension(name="crank O-A", value=20)
    (tmp_path / "library.blend").unlink()
    reopen(tmp_path)
    (root,) = roots()
    for kind in ("objects", "meshes", "materials", "actions", "node_groups", "cameras", "worlds"):
        assert not any(block.library for block in getattr(bpy.data, kind))
    assert not warnings(root)
    assert set(bpy.context.scene.objects) == {root, *root.children_recursive}
    assert root.name == "Four-bar" or how == "override"
    where[0, 3] += 5 * (how == "instance")
    assert np.array(root.matrix_world) == pytest.approx(where, abs=1e-5)
    bpy.context.scene.frame_set(2)
    assert place("point:A") == pytest.approx(20j, abs=1e-3)


def test_an_override_that_an_earlier_release_changed_is_noticed_and_mended(
    empty, tmp_path, monkeypatch
):
    root = link(empty, tmp_path, "override")
    with monkeypatch.context() as earlier:
        earlier.setattr(linked, "require_local", lambda *blocks: None)
        ops.set_dimension(name="crank O-A", value=20)
    reopen(tmp_path)
    assert "may disagree" in notices(bpy.context, roots()[0])[0].text
    ops.make_local()
    (root,) = roots()
    assert not warnings(root)
    bpy.context.scene.frame_set(2)
    assert abs(place("point:A")) == pytest.approx(30) and not find("link:crank").data.library
