"""The sidebar: its gallery, its room and its messages, and all of it in a made-up language."""

import gettext
import json
import math

import bpy
import driver as ui
from driver import PACKAGE, hands, mechanism, module, place
from sidebar import ALL, find_dimension, find_field, hovered, open_tab, scrolls, show_only, state

ops = bpy.ops.centrode
TABS = "dimensions", "parts", "overlays", "lesson", "inspect", "camera"
# The sentences on the card, as it was last drawn.
on_card = []


def watch_the_card():
    card = module("addon.ui.messages.card")
    lay_out, find = card.lines_of, card.shown

    def shown(context):
        on_card.clear()
        return find(context)

    def lines_of(*arguments):
        lines = lay_out(*arguments)
        on_card[:] = "".join(" \n"[level is not None] + text for level, text in lines).split("\n")[
            1:
        ]
        return lines

    card.shown, card.lines_of = shown, lines_of
    yield


def replace_with(operator, **arguments):
    with ui.in_viewport():
        ops.delete()
        operator(**arguments)


def check_that_it_fits(*tabs):
    for name in tabs:
        yield from show_only(name)
        assert not (yield from scrolls()), name


def search_the_gallery():
    """The first result lies where the first example of a topic does, under the two fields."""
    yield from check_that_it_fits("gallery")
    yield from ui.photograph("gallery")
    x, y = yield from find_field("search", below=60)
    yield from hands.press("LEFTMOUSE")
    yield from hands.type("Crank rocker grashof")
    yield from hands.press("RET")
    yield from hands.click((x - 30, y - 100))
    yield from ui.wait_until(lambda: not state().gallery, 30)
    assert mechanism().name == "Crank-rocker"
    bpy.context.window_manager.centrode_gallery.search = ""


def read_a_refusal():
    yield from check_that_it_fits(*TABS)
    root = ui.tagged("root")
    yield from show_only("dimensions")
    field = yield from find_dimension("crank")
    # Down to the field's lower edge, where a shift of a few pixels would show.
    name, edge = hovered(), field
    while hovered() == name:
        edge = hands.at
        yield from hands.move((edge[0], edge[1] - 4))
    beyond, neighbour = hands.at, hovered()
    assert on_card == []
    root.centrode_view.coriolis = True
    yield from hands.click(field)
    yield from hands.type("-5")
    yield from hands.press("RET")
    yield from ui.wait_until(lambda: len(on_card) == 2, 10)
    assert "coriolis" in on_card[1] and mechanism().parameters["crank"] == 50
    yield from hands.move(field)
    for at, expected in ((edge, name), (beyond, neighbour)):
        yield from hands.move(at)
        assert hovered() == expected, (at, hovered(), expected)
    state().messages = False
    yield from ui.wait_until(lambda: len(on_card) == 1, 10)
    state().messages = True
    yield from hands.move((600, 500))
    yield from hands.press("Z", ctrl=True)
    yield from ui.wait_until(lambda: on_card == [], 10)


def study_a_spatial_mechanism():
    replace_with(ops.add_example, example="hooke-joint")
    yield from check_that_it_fits(*reversed(TABS))
    yield from find_dimension("beta")
    yield from hands.press("LEFTMOUSE")
    yield from hands.type("40")
    yield from hands.press("RET")
    assert mechanism().parameters["beta"] == 40
    before = ui.tagged("root")["centrode_definition"]
    for tool in ("centrode.drag_tool", "centrode.draw_tool"):
        with ui.in_viewport():
            bpy.ops.wm.tool_set_by_id(name=tool)
        x, y = ui.pixel(*ui.tagged("point:A").location)
        yield from hands.drag((x, y), (x + 40, y + 30))
    assert ui.tagged("root")["centrode_definition"] == before
    assert "TRANSFORM_OT_translate" not in bpy.context.window_manager.operators
    for mode in ("SHAPE", "TURN"):
        with ui.in_viewport():
            ops.use_mode(mode=mode)
            assert module("addon.ui.sidebar.modes").current_mode(bpy.context) == mode


def inspect_a_file():
    replace_with(ops.open_file, filepath=str(ui.CASES / "offset-slider-crank.toml"))
    with ui.in_viewport():
        ops.present()
        ops.go_to(value=131.7)
        ops.select_part(key="link:rod")
    x, y = place("A")
    assert abs(math.degrees(math.atan2(y, x)) - 131.7) < 1e-3
    yield from show_only("inspect")
    yield from ui.photograph("inspect")
    ui.tagged("root").centrode_view.velocity_plan = True
    yield from show_only("overlays")
    yield from ui.photograph("overlays")


def choose_made_up_language():
    """One catalogue serves both our own messages and the texts that Blender translates."""
    messages, wording = module("kinematics_core.messages"), module("addon.ui.wording")
    entries = {}
    for context, text, translation in json.loads((ui.FOLDER / "entries.json").read_text("utf-8")):
        entries[wording.context_of(messages.message_in(context, "")), text] = translation
        if not context:
            # Descriptions are always looked up in the first, and a tool's label in the second.
            entries["*", text] = entries["Operator", text] = translation
    bpy.app.translations.register(PACKAGE, {"uk_UA": entries})
    view = bpy.context.preferences.view
    view.language, view.use_translate_interface, view.use_translate_tooltips = "uk_UA", True, True
    view.use_translate_new_dataname = False
    with (ui.FOLDER / "language.mo").open("rb") as file:
        return messages.speaking(gettext.GNUTranslations(file))


def buttons(items):
    for item in items:
        yield from buttons(item["items"]) if "items" in item else [item["draw_string"]]


def unfold_every_panel():
    """Python cannot open a panel, so those that are closed are registered anew, open."""
    for name, panel in ALL.items():
        if "DEFAULT_CLOSED" in getattr(panel, "bl_options", ()):
            bpy.utils.unregister_class(panel)
            panel.bl_options, panel.bl_idname = set(), f"{name}_open"
            bpy.utils.register_class(panel)
    yield from show_only("inspect")
    assert (yield from scrolls()), "the check for scrolling sees nothing"


def read_everything_translated():
    """Writes down what Blender has put on each panel and menu, and on the card."""
    drawn, translations = {}, bpy.app.translations

    def write_down(self, context):
        title = translations.pgettext_iface(self.bl_label, self.bl_translation_context)
        text = " ".join([title, *buttons(self.layout.introspect())])
        drawn.setdefault(type(self).__name__, set()).add(text)

    menus = [each for each in bpy.types.Menu.__subclasses__() if "CENTRODE" in each.__name__]
    for each in (*ALL.values(), *menus):
        each.append(write_down)
    view = ui.tagged("root").centrode_view
    view.charts = view.ghosts = view.coriolis = True
    view.ride = "crank2"
    with choose_made_up_language():
        for name in ("gallery", *TABS):
            yield from show_only(name)
        drawn["card"] = set(on_card)
        assert len(on_card) == 2
        for panel in ALL:
            assert not [said for said in on_card if said[:20] in " ".join(drawn[panel])], panel
        view.lesson = "instant-centre"
        yield from show_only("lesson")
        for menu in menus:
            with ui.in_viewport():
                bpy.ops.wm.call_menu(name=menu.__name__)
            yield from hands.send("ESC", "PRESS")
        with ui.in_viewport():
            ops.remove_parts()
            ops.draw("INVOKE_DEFAULT")
        hints = bpy.types.STATUSBAR_HT_header.draw

        def write_hints_down(self, context):
            hints(self, context)
            drawn["hints"] = {" ".join(buttons(self.layout.introspect()))}

        bpy.types.STATUSBAR_HT_header.draw = write_hints_down
        module("addon.ui.common").redraw(bpy.context)
        yield from show_only("inspect")
        drawn["card"] |= set(on_card)
        yield from hands.press("RET")
        tips = (
            getattr(each, "bl_description", "") for each in module("addon.ui.sidebar.parts").CLASSES
        )
        drawn["tooltips"] = set(map(translations.pgettext_tip, tips))
    texts = {name: sorted(drawn.get(name, ())) for name in (*ALL, *drawn)}
    texts |= {menu.__name__: sorted(drawn.get(menu.__name__, ())) for menu in menus}
    (ui.FOLDER / "drawn.json").write_text(json.dumps(texts))


# Most of the time goes into drawing the viewport, of which this session reads only the card.
bpy.context.preferences.system.viewport_aa = "FXAA"
ui.run(
    open_tab,
    watch_the_card,
    search_the_gallery,
    read_a_refusal,
    study_a_spatial_mechanism,
    inspect_a_file,
    unfold_every_panel,
    read_everything_translated,
)
