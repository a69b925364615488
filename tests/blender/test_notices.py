"""The one list of what there is to say of a mechanism, and how it is set on the card."""

import bpy

from centrode.addon.ui.common import wrapped
from centrode.addon.ui.messages import card, remarks
from centrode.addon.ui.messages.notices import Level, Notice, notices
from centrode.kinematics_core.reading.writing import dumps
from support.mechanisms import FAULTS
from support.scenes import roots

ops = bpy.ops.centrode


def said(root=None):
    return notices(bpy.context, root or roots()[0])


def test_a_refusal_comes_first_and_goes_with_the_next_change(empty):
    ops.add_example(example="crank-rocker")
    settings = roots()[0].centrode_view
    settings.camera = "flat"
    assert said() == []
    settings.coriolis = True
    settings.ride = "nothing"
    assert [notice.level for notice in said()] == [Level.REFUSAL, Level.NOTE]
    assert "nothing" in said()[0].text and "coriolis" in said()[1].text
    settings.coriolis = False
    assert said() == []


def test_a_refusal_is_of_one_mechanism_and_is_forgotten_with_its_file(empty, tmp_path):
    ops.new()
    first = roots()[0]
    ops.new()
    second = next(root for root in roots() if root != first)
    remarks.refuse(bpy.context, first, "no")
    first.name = "Renamed"
    assert [notice.level for notice in said(first)] == [Level.REFUSAL, Level.LACK]
    assert [notice.level for notice in said(second)] == [Level.LACK]
    remarks.say_in_passing(bpy.context, "for a moment")
    bpy.ops.wm.read_homefile(use_empty=True)
    assert remarks.passing() == ""


def test_a_refusal_that_repeats_what_is_lacking_is_said_once(empty):
    ops.new()
    remarks.refuse(bpy.context, roots()[0], said()[0].text)
    assert said() == [Notice(Level.REFUSAL, "there are no links yet")]


def test_a_files_warning_stands_until_the_first_change(empty):
    ops.open_file(filepath=str(FAULTS / "rpm-twice.toml"))
    assert [each.level for each in said() if "line 13" in each.text] == [Level.WARNING]
    roots()[0].centrode_view.camera = "flat"
    assert not [each for each in said() if "line 13" in each.text]


def test_an_empty_overlay_that_nobody_chose_is_mentioned_only_beside_the_overlays(empty, tmp_path):
    file = tmp_path / "crank.toml"
    links = {"ground": {"points": ["O"]}, "crank": {"points": ["O", "A"]}}
    drive = [{"turn": "crank", "speed": 1}]
    file.write_text(dumps({"points": {"O": [0, 0], "A": [1, 0]}, "links": links, "drive": drive}))
    ops.open_file(filepath=str(file))
    sidebar = bpy.context.window_manager.centrode_sidebar
    sidebar.tab = "OVERLAYS"
    assert "paths has nothing to draw" in said()[0].text
    sidebar.tab = "DIMENSIONS"
    assert said() == []


def test_wrapping_loses_nothing():
    assert wrapped("a bb ccc dddddddd e", 5, len) == ["a bb", "ccc", "ddddd", "ddd e"]


def test_the_card_gives_whole_notices_and_counts_those_that_it_has_no_room_for():
    three = [Notice(Level.NOTE, f"notice {number} of three, at some length") for number in "123"]
    assert len(card.lines_of(three, 24, 6, len)) == 6
    assert card.lines_of(three, 24, 1, len) == [
        (Level.NOTE, "notice 1 of three, at"),
        (None, "some length"),
        (None, "and 2 more messages"),
    ]
