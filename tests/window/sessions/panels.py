"""Every panel and menu, in English and in a made-up language."""

import gettext
import json
import math

import bpy
import driver as ui
from driver import PACKAGE, hands, mechanism, module, place, view_kind
from sidebar import ALL, open_tab, show_only


def add_a_four_bar():
    with ui.in_viewport():
        bpy.ops.centrode.add_example(example="crank-rocker")
    yield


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


def see_every_panel():
    with ui.in_viewport():
        bpy.ops.centrode.delete()
        bpy.ops.centrode.open_file(
            "INVOKE_DEFAULT",
            filepath=str(ui.CASES / "offset-slider-crank.toml"),
        )
        bpy.ops.centrode.present()
        bpy.ops.centrode.go_to(value=131.7)
        bpy.ops.centrode.select_part(key="link:rod")
    x, y = place("A")
    assert abs(math.degrees(math.atan2(y, x)) - 131.7) < 1e-3
    for names in (("mechanism", "structure"), ("parts", "inspect")):
        yield from show_only(*names)
        yield from ui.photograph(names[-1])
    with ui.in_viewport():
        bpy.ops.centrode.select_part(key="link:crank")
        bpy.ops.centrode.toggle_shape(shape="COUNTERWEIGHT")
        bpy.ops.centrode.set_colour(colour="teal")
    yield from show_only("styling", "dimensions")
    yield from ui.photograph("styling")
    with ui.in_viewport():
        bpy.ops.centrode.toggle_shape(shape="COUNTERWEIGHT")
        bpy.ops.centrode.set_colour()
        bpy.ops.centrode.select_part(key="link:rod")
    ui.tagged("root").centrode_view.velocity_plan = True
    yield from show_only("overlays", "scales")
    yield from ui.photograph("overlays")
    ui.tagged("root").centrode_view.lesson = "instant-centre"
    yield from show_only("lesson", "output")
    yield from ui.photograph("lesson")
    ui.tagged("root").centrode_view.lesson = "none"
    for menu in (
        "CENTRODE_MT_add",
        "CENTRODE_MT_topic_0",
        "CENTRODE_MT_mechanisms",
        "CENTRODE_MT_export",
    ):
        with ui.in_viewport():
            bpy.ops.wm.call_menu(name=menu)
        yield from ui.photograph(menu)
        yield from hands.press("ESC")


def study_a_spatial_mechanism():
    """It is added beside the start-up scene's cube, and the drawing tools leave it alone."""
    with ui.in_viewport():
        bpy.ops.centrode.delete()
        bpy.ops.centrode.add_example(example="hooke-joint")
    yield from show_only("mechanism", "structure")
    yield from ui.photograph("spatial-added")
    assert view_kind() == "CAMERA"
    with ui.in_viewport():
        bpy.ops.centrode.present()
    yield from show_only("dimensions")
    yield from ui.photograph("spatial-dimensions")
    sidebar = ui.region("UI")
    yield from hands.click((sidebar.x + 140, sidebar.y + sidebar.height - 104))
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
    with ui.in_viewport():
        bpy.ops.wm.tool_set_by_id(name="builtin.select_box")
        bpy.ops.centrode.go_to(value=50)
        bpy.ops.centrode.select_part(key="link:cross")
    yield from show_only("inspect")
    yield from ui.photograph("spatial-inspect")
    yield from show_only("overlays", "scales")
    yield from ui.photograph("spatial-overlays")
    ui.tagged("root").centrode_view.azimuth = -40
    yield from show_only("parts", "camera", "styling", "lesson")
    yield from ui.photograph("spatial-camera")


def read_warnings():
    with ui.in_viewport():
        bpy.ops.centrode.delete()
        bpy.ops.centrode.open_file(filepath=str(ui.CASES / "faults" / "start-pi.toml"))
        bpy.ops.centrode.present()
    ui.tagged("root").centrode_view.coriolis = True
    assert "coriolis" in ui.tagged("root")["centrode_empty_overlays"]
    for name in ("mechanism", "overlays"):
        yield from show_only(name)
        yield from ui.photograph(f"warning-{name}")


def read_everything_translated():
    """Writes down what Blender has put on each panel and menu."""
    drawn, translations = {}, bpy.app.translations

    def write_down(self, context):
        title = translations.pgettext_iface(self.bl_label, self.bl_translation_context)
        text = " ".join([title, *buttons(self.layout.introspect())])
        drawn.setdefault(type(self).__name__, set()).add(text)

    def show_each(*names):
        for name in names:
            yield from show_only(*name.split("/"))
            yield from range(3)

    menus = [each for each in bpy.types.Menu.__subclasses__() if "CENTRODE" in each.__name__]
    for each in (*ALL.values(), *menus):
        each.append(write_down)
    with choose_made_up_language():
        yield from show_each("mechanism", "overlays")
        with ui.in_viewport():
            bpy.ops.centrode.delete()
            bpy.ops.centrode.add_example(example="offset-slider-crank")
            bpy.ops.centrode.select_part(key="link:rod")
        root = ui.tagged("root")
        root.centrode_view.charts = root.centrode_view.velocity_plan = True
        root.centrode_view.ghosts = True
        yield from show_each("gallery", "mechanism/structure", "overlays/scales", "output")
        yield from show_each("camera", "styling")
        root.centrode_view.lesson = "instant-centre"
        root.centrode_fields.large_0 = 900
        yield from show_each("lesson", "dimensions")
        yield from show_only("parts", "inspect")
        yield from ui.photograph("translated")
        for menu in menus:
            with ui.in_viewport():
                bpy.ops.wm.call_menu(name=menu.__name__)
            yield from hands.press("ESC")
        with ui.in_viewport():
            bpy.ops.centrode.remove_parts()
            bpy.ops.centrode.draw("INVOKE_DEFAULT")
        hints = bpy.types.STATUSBAR_HT_header.draw

        def write_hints_down(self, context):
            hints(self, context)
            drawn["hints"] = {" ".join(buttons(self.layout.introspect()))}

        bpy.types.STATUSBAR_HT_header.draw = write_hints_down
        yield from show_each("mechanism/structure")
        module("addon.ui.common").redraw(bpy.context)
        yield from hands.press("RET")
        tips = (each.bl_description for each in module("addon.ui.parts").CLASSES[:-1])
        drawn["tooltips"] = set(map(translations.pgettext_tip, tips))
    texts = {name: sorted(drawn.get(name, ())) for name in (*ALL, *drawn)}
    texts |= {menu.__name__: sorted(drawn.get(menu.__name__, ())) for menu in menus}
    (ui.FOLDER / "drawn.json").write_text(json.dumps(texts))


ui.run(
    open_tab,
    add_a_four_bar,
    see_every_panel,
    study_a_spatial_mechanism,
    read_warnings,
    read_everything_translated,
)
