"""All that the add-on says passes through the catalogue. The `bpy` module can neither draw a panel
nor translate, so tests/window does both in the application."""

from gettext import NullTranslations
from pathlib import Path

import bpy
import numpy as np
import pytest

import centrode
from centrode.addon import ui
from centrode.addon.packed_messages import pack, unpack
from centrode.addon.rendering.job import Job
from centrode.addon.rendering.worker import BackgroundRender
from centrode.addon.scene import rig
from centrode.addon.ui.messages.remarks import refusal
from centrode.addon.ui.sidebar.inspect import copied_values
from centrode.addon.ui.wording import context_of, sentence
from centrode.kinematics_core.messages import (
    joined,
    listing,
    message,
    message_in,
    plural,
    speaking,
    translated,
)
from support.catalogue import extracted
from support.language import bracketed, untranslated
from support.mechanisms import FAULTS
from support.scenes import roots, select

ops = bpy.ops.centrode
NAMES = ("ground", "crank", "rod", "slider", "piston")


def registered_texts():
    """Each with the context in which Blender will look it up; descriptions have none."""
    for each in ui._all("CLASSES"):
        is_operator = issubclass(each, bpy.types.Operator)
        rna = getattr(ops, each.bl_idname.split(".")[1]).get_rna_type() if is_operator else None
        if is_operator:
            yield from ((rna.translation_context, rna.name), (None, rna.description))
        elif hasattr(each, "bl_label"):
            yield each.bl_translation_context, each.bl_label
        # An annotation may be a plain attribute's type.
        annotated = getattr(each, "__annotations__", ())
        for found in filter(None, map((rna or each.bl_rna).properties.get, annotated)):
            name = found.identifier
            if found.name != name:
                yield from ((found.translation_context, found.name), (None, found.description))
            for item in getattr(found, "enum_items", ()):
                yield found.translation_context, item.name
                if item.description != item.identifier:
                    yield None, item.description


def test_the_catalogue_has_every_registered_text_in_a_context_of_our_own(scene):
    known = {(context_of(message_in(e.context or "", "")), e.id) for e in extracted()}
    known |= {(None, entry.id) for entry in extracted() if not entry.context}
    texts = {(context, text) for context, text in registered_texts() if text}
    assert {("Centrode", "Wheel"), ("Centrode action", "Drive"), ("Centrode unit", "cm")} < texts
    assert texts - known == {("Centrode", "Centrode")}
    operators = [each for each in ui._all("CLASSES") if issubclass(each, bpy.types.Operator)]
    assert all(each.bl_description for each in operators)


def failure(operator, **arguments):
    with bracketed(), pytest.raises(RuntimeError) as raised:
        operator(**arguments)
    return str(raised.value).removeprefix("Error: ")


@pytest.mark.parametrize(
    ("operator", "arguments", "gist"),
    [
        ("add_example", {"example": "shapr"}, "did you mean"),
        ("add_gears", {}, "points first"),
        ("drive", {}, "link first"),
        ("invert", {}, "hold still"),
        ("use_own_mesh", {}, "stand for it"),
        ("set_dimension", {"name": "crank2"}, "no dimension"),
        ("set_dimension", {"name": "crank", "value": 900}, "cannot move"),
        ("show_overlay", {"overlay": "paths2"}, "no overlay"),
        ("open_file", {"filepath": "x/y.z"}, "no such file"),
        ("export_table", {"filepath": "x/y.csv"}, "no folder"),
        ("render", {"filepath": "x.y"}, "must end in"),
    ],
)
def test_a_failing_operator_reports_in_the_users_language(empty, operator, arguments, gist):
    ops.add_example()
    said = failure(getattr(ops, operator), **arguments)
    assert gist in said
    names = *NAMES, "shapr shaper paths csv webm png", str(Path.cwd())
    assert untranslated(said, names) == []


def test_so_do_those_that_find_nothing_to_do(empty):
    assert "⟦Add a mechanism first⟧" in failure(ops.flip)
    ops.add_example(example="spur-gears")
    assert "⟦these links can be put together in one way only⟧" in failure(ops.flip)
    assert "⟦this motion has no dead position⟧" in failure(ops.jump, to="DEAD")


def test_so_do_notes_and_warnings(empty, capfd, tmp_path):
    ops.add_example()
    capfd.readouterr()
    with bracketed():
        ops.flip()
        ops.show_overlay(overlay="coriolis")
        ops.export_file(filepath=str(tmp_path / "x.toml"))
        ops.copy_values()
        ops.open_file(filepath=str(FAULTS / "rpm-twice.toml"))
    lines = [line.partition(": ") for line in capfd.readouterr().out.splitlines()]
    said = [text for level, _, text in lines if level in ("Info", "Warning")]
    assert len(said) == 5
    names = "coriolis toml twice drive speed", "rpm rad мин", str(tmp_path), str(FAULTS)
    assert untranslated(" ".join(said), names) == []


def test_a_refusal_is_read_in_the_language_of_the_moment(empty):
    ops.add_example(example="crank-rocker")
    roots()[0].centrode_fields.large_0 = 0
    kept = refusal(bpy.context, roots()[0])
    assert "must be greater than zero" in sentence(kept)
    with bracketed():
        assert untranslated(sentence(kept), ("links crank lengths", *NAMES)) == []


def test_so_is_what_a_saved_drawing_lacks(empty, tmp_path):
    ops.add_example(example="offset-engine")
    select("link:piston")
    ops.remove_parts()
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "x.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "x.blend"))
    said = failure(ops.flip)
    assert "freedom" in said and untranslated(said, NAMES) == []
    with pytest.raises(RuntimeError) as raised:
        ops.flip()
    assert rig.lacks(roots()[0])[1:] in str(raised.value)
    ops.new()
    assert failure(ops.flip).strip() == "⟦there are no links yet⟧"


@pytest.mark.slow
def test_a_render_in_another_process_speaks_the_users_language(empty, tmp_path):
    ops.add_example()
    roots()[0].centrode_view.frames = 4

    def render(span):
        job = Job(tmp_path / "x.mp4", (192, 108), span=span)
        return BackgroundRender(empty, roots()[0], job, False).finish()

    note = render((1, 1))[-1]
    with pytest.raises(centrode.CentrodeError) as raised:
        render((3, 9))
    assert raised.value.fields == {"total": 4, "first": 3, "last": 9}
    with bracketed():
        assert translated(note).startswith("3⟦ other frames are still missing from ⟧")
        assert translated(raised.value.message).startswith("⟦the animation has frames 1 to ⟧4")


def test_packing_keeps_plurals_contexts_lists_and_formats():
    class Telling(NullTranslations):
        def ngettext(self, msgid1, msgid2, n):
            return f"[{n}] {msgid2}"

        def pgettext(self, context, message):
            return f"[{context}] {message}"

    links = plural("{count} link: {links}", "{count} links: {links}", 2, links=listing("ab"))
    size = message_in("file", "{path} has {size:.1f}", path=Path("{x}"), size=np.float32(1.26))
    again = unpack(pack(joined("; ", (links, size))))
    assert again == "2 links: a and b; {x} has 1.3"
    with speaking(Telling()):
        assert translated(again) == "[2] 2 links: a and b; [file] {x} has 1.3"
    assert unpack(pack("as {it} is")) == "as {it} is"


def test_a_sentence_gets_its_capital_from_the_template_and_never_alters_a_name():
    class Reordered(NullTranslations):
        def gettext(self, message):
            return {
                "{link} is loose": "вільна ланка {link}",
                "there is no {link}": "{link} немає",
            }.get(message, message)

    loose, absent = message("{link} is loose", link="a"), message("there is no {link}", link="a")
    texts = loose, absent, joined("; ", (absent, loose)), "the", joined("", ())
    assert list(map(sentence, texts)) == [
        "a is loose", "There is no a", "There is no a; a is loose", "the", "",
    ]  # fmt: skip
    assert sentence(message("t = {time} s is too late", time=2)) == "t = 2 s is too late"
    with speaking(Reordered()):
        assert list(map(sentence, texts[:3])) == [
            "Вільна ланка a", "a немає", "a немає; вільна ланка a",
        ]  # fmt: skip


def test_scripts_and_the_clipboard_are_the_same_in_every_language(empty):
    ops.add_example(example="spur-gears")
    english = copied_values(empty, roots()[0])
    assert "\tω, rad/s\t" in english and "\trotation" in english
    with bracketed():
        assert copied_values(empty, roots()[0]) == english
        ops.add_example(example="scotch-yoke")
        ops.set_dimension(name="yoke angle", value=10)
    assert any("angle = 10" in root["centrode_definition"] for root in roots())
