"""A picture behind the drawing, the choice of unit, and the buttons that have a choice to make."""

import bpy
import pytest
from PIL import Image

import centrode
from centrode.addon.scene import picture, rig
from centrode.addon.ui.changes import store, tables_of
from support.scenes import find, in_root_space, place, roots, select

ops = bpy.ops.centrode
CRANK_AND_LEVER = {
    "points": {"A": [0, 0], "B": [30, 40], "C": [0, -100], "D": [60, 130]},
    "links": {
        "ground": {"points": ["A", "C"]},
        "crank": {"points": ["A", "B"]},
        "lever": {"points": ["C", "D"]},
    },
    "drive": [{"turn": "crank", "speed": 1}],
    "view": {"camera": "flat"},
}


@pytest.fixture
def page(tmp_path):
    Image.new("RGB", (60, 40), "white").save(tmp_path / "page.png")
    return tmp_path / "page.png"


def draw(tables):
    if not roots():
        ops.new()
    root = roots()[0]
    store(bpy.context, root, {**tables_of(root), **tables}, may_stand=True)
    return root


def test_a_picture_lies_between_paper_and_links_and_lasts_until_the_mechanism_goes(empty, page):
    ops.trace_picture(filepath=str(page))
    corners = picture.corners(roots()[0])
    assert (corners[2] - corners[0]) / 192 == pytest.approx(3 + 2j)
    root = draw(CRANK_AND_LEVER)
    page.unlink()
    saved = str(page.with_suffix(".blend"))
    bpy.ops.wm.save_as_mainfile(filepath=saved)
    bpy.ops.wm.open_mainfile(filepath=saved)
    obj, root = find("picture"), roots()[0]
    assert (tuple(obj.data.size), obj.hide_render, obj.hide_select) == ((60, 40), True, True)
    assert picture.corners(root) == corners
    backs = [
        in_root_space(link)[1][2, 3] + min(vertex.co.z for vertex in link.data.vertices)
        for link in map(find, ("link:ground", "link:crank", "link:lever"))
    ]
    assert find("backdrop").location.z < obj.location.z < picture.level(root, 2) < min(backs)
    ops.delete()
    assert "page.png" not in bpy.data.images
    assert not [each for each in bpy.data.objects if each.get("centrode") == "picture"]


def test_a_picture_follows_a_scaled_sketch_and_is_replaced_or_removed(empty, page):
    root = draw(CRANK_AND_LEVER)
    for _ in range(2):
        ops.trace_picture(filepath=str(page))
    assert [image.name for image in bpy.data.images if image.packed_file] == ["page.png.001"]
    corners = picture.corners(root)
    rig.rebuild(empty, root, rig.definition_of(root), may_stand=True, factor=3)
    assert picture.corners(root) == pytest.approx([3 * corner for corner in corners])
    ops.remove_picture()
    assert not [image for image in bpy.data.images if image.packed_file]


@pytest.mark.parametrize("name", ["notes.png", "book.pdf", "missing.png"])
def test_a_file_that_is_no_picture_is_named_and_leaves_nothing(empty, tmp_path, name):
    for each in ("notes.png", "book.pdf"):
        (tmp_path / each).write_text("%PDF-1.4")
    images = len(bpy.data.images)
    with pytest.raises(RuntimeError, match=f"no file .*{name}|{name}' is no picture"):
        ops.trace_picture(filepath=str(tmp_path / name))
    assert (len(bpy.data.images), roots()) == (images, [])


def test_another_unit_keeps_the_numbers(empty):
    ops.new(unit="dm")
    root = draw(CRANK_AND_LEVER)
    ops.set_unit(unit="in")
    assert (rig.draft_of(root).unit, place("point:B")) == ("in", pytest.approx(30 + 40j))


@pytest.mark.parametrize("add", [ops.add_slider, ops.add_slot])
def test_the_buttons_find_the_link_under_a_pin_but_a_script_gets_the_ground(empty, add):
    root = draw(CRANK_AND_LEVER)
    select("point:B")
    add()
    assert "Locked: crank" in rig.lacks(root)
    root = draw({**CRANK_AND_LEVER, "slider": [], "slot": []})
    select("point:B")
    add(as_drawn=True)
    state = centrode.solve(centrode.loads(rig.definition_of(root)))
    # The crank pin's velocity (−40, 30), across the lever (30, 140), over that length squared.
    assert state.omega("lever")[0] == pytest.approx((30 * 30 + 140 * 40) / (30**2 + 140**2))
