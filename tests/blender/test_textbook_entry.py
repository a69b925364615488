"""What a textbook problem needs of the sidebar, beyond the four-bar."""

import math
from pathlib import Path
from types import SimpleNamespace

import bpy
import pytest

from centrode.addon.scene import rig
from centrode.addon.ui.changes import store, tables_of
from centrode.addon.ui.common import activate
from centrode.addon.ui.messages.notices import notices
from centrode.addon.ui.sidebar.dimensions import dimensions_of
from centrode.addon.ui.sidebar.files import CENTRODE_OT_open_file
from centrode.addon.ui.sidebar.positions import motion_now
from support.scenes import roots

ops = bpy.ops.centrode
SLIDERS = [{"link": "foot", "angle": 0}, {"link": "top", "angle": 90}]


def built(points, links, **tables):
    ops.new(unit="m")
    (root,) = roots()
    links = {n: {"points": list(t)} if isinstance(t, str) else t for n, t in links.items()}
    tables |= {"points": points, "links": links, "view": {"show": []}}
    store(bpy.context, root, tables_of(root) | tables, frames=8)
    return root


def ladder():
    links = {"ground": "", "bar": "AB", "foot": "A", "top": "B"}
    drive = [{"slide": "foot", "speed": 1}]
    return built({"A": [1.2, 0], "B": [0, 1.6]}, links, slider=SLIDERS, drive=drive)


def enter(name, value):
    ops.set_dimension(name=name, value=value, as_typed=True)


def said(root):
    return " ".join(notice.text for notice in notices(bpy.context, root))


def test_a_ladder_goes_to_its_angle_and_steps_within_its_stroke(empty):
    root = ladder()
    settings = root.centrode_inspection
    for degrees in (120, -55):
        settings.angle = degrees
        assert settings.angle == pytest.approx(degrees % 180)
    # At 35° to the wall, v tan 35°, and downward: the drive is on its way out.
    velocity = motion_now(empty, root).velocity("B")[0]
    assert velocity == pytest.approx([0, -math.tan(math.radians(35))], abs=1e-6)
    settings.angle = 1
    assert "bar is never at 1°" in said(root)
    before = settings.position
    ops.go_to(value=settings.travel, relative=True)
    assert 0.05 < settings.position - before < 0.3


def test_the_duration_has_a_field(empty):
    root = ladder()
    root.centrode_view.duration = 0.5
    assert rig.baked_times(root) == pytest.approx([k * 0.5 / 8 for k in range(8)])
    root.centrode_view.duration = 0
    assert "duration" not in tables_of(root)["view"]


def test_points_on_a_rim_follow_its_radius_and_other_links_keep_their_lengths(empty):
    root = built(
        {"A": [0, 1], "B": [0, 2], "C": [0, 0], "D": [0.3, 1.4], "E": [4, 5]},
        {"ground": "", "wheel": {"points": list("ABCD"), "lengths": {"B-C": 2}}}
        | {"rod": "BE", "block": "E"},
        roll=[{"link": "wheel", "centre": "A", "radius": 1, "angle": 0}],
        slider=[{"link": "block", "angle": 0}],
        drive=[{"turn": "wheel", "speed": 1}],
    )
    enter("wheel radius", 0.75)
    at = {point: motion_now(empty, root).position(point)[0] for point in "ABCDE"}
    lengths = [math.dist(at[a], at[b]) for a, b in ("AB", "AC", "BC", "AD", "BE")]
    assert lengths == pytest.approx([0.75, 0.75, 1.5, 0.5, 5])


def plate():
    lengths = {"B-C": 4, "B-E": 2.5, "C-E": 2.5, "B-F": 1.5, "E-F": 2}
    return built(
        {"A": [0, 0], "B": [0, 1], "C": [4, 1], "D": [4, -2], "E": [2, 2.5], "F": [0, 2.5]},
        {"ground": "AD", "crank": "AB", "rocker": "DC"}
        | {"plate": {"points": list("BCEF"), "lengths": lengths}},
        drive=[{"turn": "crank", "speed": 1}],
    )


def test_a_plate_offers_no_length_too_many_and_its_faults_name_the_field(empty):
    root = plate()
    shown = {each.name for each in dimensions_of(root) if each.is_shown}
    assert "plate E–F" in shown and "plate C–F" not in shown
    number = [each.name for each in dimensions_of(root)].index("crank A–B")
    setattr(root.centrode_fields, f"large_{number}", -1)
    assert said(root).startswith("crank A–B: ") and "links." not in said(root)


def test_an_exported_draft_opens_by_hand_and_is_an_error_to_a_script(empty, tmp_path):
    plate()
    enter("rocker D-C", 30)
    ops.export_file(filepath=(path := str(tmp_path / "draft.toml")))
    ops.delete()
    with pytest.raises(RuntimeError):
        ops.open_file(filepath=path)
    # Without a window, no operator is ever invoked.
    by_hand = SimpleNamespace(filepath=path, options=SimpleNamespace(is_invoke=True))
    CENTRODE_OT_open_file.act(by_hand, bpy.context)
    (root,) = roots()
    assert rig.lacks(root)
    assert {each.name: each.value for each in dimensions_of(root)}["rocker D–C"] == 30


def test_a_spatial_draft_is_duplicated_with_its_way_back(empty):
    text = (Path(__file__).parents[1] / "cases" / "spatial" / "hooke-joint.toml").read_text()
    activate(bpy.context, rig.add(empty, text, frames=2))
    enter("I z", 15)
    ops.duplicate()
    assert [bool(rig.lacks(each)) for each in roots()] == [True, True]
    assert all(map(rig.last_moved, roots()))
