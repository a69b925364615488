"""Entering numbers in the panel: drafts, and the first length of a freehand sketch."""

import math
from pathlib import Path

import bpy
import pytest
from mathutils import Vector

from centrode.addon.scene import rig
from centrode.addon.scene.tags import members
from centrode.addon.ui.changes import store, tables_of
from centrode.addon.ui.messages.notices import notices
from centrode.addon.ui.sidebar.dimensions import dimensions_of
from support.scenes import find, roots

ops = bpy.ops.centrode
CASES = Path(__file__).parents[1] / "cases" / "spatial"


def drawn(camera="flat"):
    """A four-bar of 91, 252, 219 and 352."""
    ops.new(unit="mm")
    (root,) = roots()
    links = {"ground": "AD", "crank": "AB", "coupler": "BC", "rocker": "DC"}
    tables = tables_of(root) | {
        "points": {"A": [-176, -80], "B": [-141, 4], "C": [76.7, 131], "D": [176, -80]},
        "links": {name: {"points": list(points)} for name, points in links.items()},
        "drive": [{"turn": "crank", "speed": 1}],
        "view": {"camera": camera, "show": []},
    }
    store(bpy.context, root, tables, frames=12)
    return root


def enter(root, name, value):
    number = [each.name.replace("–", "-") for each in dimensions_of(root)].index(name)
    setattr(root.centrode_fields, f"large_{number}", value)
    return getattr(root.centrode_fields, f"large_{number}")


def length(first, second):
    return math.dist(*(find(f"point:{name}").location[:2] for name in (first, second)))


def in_scene(obj):
    bpy.context.view_layer.update()
    return tuple(obj.matrix_world.translation)


def said(root):
    return " ".join(notice.text for notice in notices(bpy.context, root))


def test_only_the_first_typed_length_scales_a_sketch_and_the_scene_does_not_show_it(empty):
    root, mine = drawn(), bpy.data.objects.new("mine", None)
    empty.collection.objects.link(mine)
    mine.parent, mine.location = find("link:coupler"), Vector((50, 20, 0))
    before = in_scene(find("point:C")), in_scene(mine)
    enter(root, "ground A-D angle", 0)
    enter(root, "ground A-D", 88)
    assert length("A", "B") == pytest.approx(91 / 4)
    assert "scaled the whole sketch by 0.25" in said(root)
    assert in_scene(find("point:C"))[::2] == pytest.approx(before[0][::2], abs=1e-4)
    assert in_scene(mine)[::2] == pytest.approx(before[1][::2], abs=1e-4)
    enter(root, "crank A-B", 20)
    assert (length("A", "B"), length("A", "D")) == pytest.approx((20, 88))
    assert "scaled" not in said(root)


def test_a_script_gets_neither_scale_nor_draft_unless_it_asks(empty):
    root = drawn()
    with pytest.raises(RuntimeError, match="annot assemble"):
        ops.set_dimension(name="crank A-B", value=900)
    ops.set_dimension(name="crank A-B", value=40)
    assert length("A", "D") == pytest.approx(352)
    ops.set_dimension(name="crank A-B", value=900, as_typed=True)
    assert "A–B is 900 mm long" in rig.lacks(root)


def test_a_draft_is_marked_saved_and_left_with_all_as_it_was(empty, tmp_path):
    root = drawn("3d")
    ops.set_dimension(name="crank A-B", value=40)
    gold = find("link:crank").data.materials[0] = bpy.data.materials.new("gold")

    def state():
        scene, camera = bpy.context.scene, find("camera")
        look = scene.render.engine, scene.world.name, camera.data.type, sorted(members(roots()[0]))
        return scene.frame_end, in_scene(camera), look, rig.definition_of(roots()[0])

    ops.present()
    before, gold = state(), gold.name
    assert enter(root, "coupler B-C", 30) == 30
    assert enter(root, "rocker D-C", 80) == 80
    assert "A–D is 352 mm long, but the other way round, A–B–C–D, is only 150 mm" in said(root)
    assert {"draft:stamp", "draft:gap"} <= set(members(root))
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "draft.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "draft.blend"))
    ops.export_file(filepath=str(tmp_path / "draft.toml"))
    assert "D-C = 80" in (tmp_path / "draft.toml").read_text()
    ops.revert()
    assert state() == before
    assert find("link:crank").data.materials[0].name == gold


def test_a_draft_leaves_the_users_camera_alone(empty):
    root = drawn("3d")
    ops.set_dimension(name="crank A-B", value=40)
    find("camera").location.x += 30
    placed = in_scene(find("camera"))
    for value, stands in ((30, True), (250, False)):
        enter(root, "coupler B-C", value)
        assert (bool(rig.lacks(root)), in_scene(find("camera"))) == (stands, placed)


def test_a_spatial_mechanism_stands_marked_and_without_numbers_until_its_values_agree(scene):
    ops.open_file(filepath=str(CASES / "hooke-joint.toml"))
    (root,) = roots()
    moving, value = set(members(root)), {d.name: d.value for d in dimensions_of(root)}["I z"]
    assert enter(root, "I z", 15) == 15
    assert rig.lacks(root)
    standing = set(members(root))
    assert "draft:stamp" in standing
    assert {key for key in moving if key.startswith("link:")} <= standing
    assert not [key for key in standing if key.startswith(("velocity", "omega", "scale", "value"))]
    enter(root, "I z", value)
    assert set(members(root)) == moving
