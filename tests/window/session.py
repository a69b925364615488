"""A lecturer's first minutes, run inside the Blender application by test_real_window.py."""

import gettext
import importlib
import json
import math
import os
import runpy
from pathlib import Path
from types import SimpleNamespace

import bpy

ui = SimpleNamespace(**runpy.run_path(str(Path(__file__).with_name("driver.py"))))
hands = ui.Hands()
PACKAGE = "bl_ext.user_default.centrode"


def place(point):
    return (
        ui.tagged(f"point:{point}")
        .evaluated_get(bpy.context.evaluated_depsgraph_get())
        .location[:2]
    )


def head(point):
    """The z of a pin's head."""
    pin = ui.tagged(f"point:{point}")
    return pin.location.z + max(vertex.co.z for vertex in pin.data.vertices)


def view_kind():
    return ui.area().spaces.active.region_3d.view_perspective


def module(name):
    return importlib.import_module(f"{PACKAGE}.{name}")


def mechanism():
    return importlib.import_module(PACKAGE).loads(ui.tagged("root")["centrode_definition"])


def panels():
    return [
        each
        for each in bpy.types.Panel.__subclasses__()
        if each.__name__.startswith("CENTRODE_PT") and each.is_registered
    ]


def show_only(*names):
    """Python cannot open a panel, so each is registered anew, open, and the others left out."""
    for panel in sorted(panels(), key=lambda each: not hasattr(each, "bl_parent_id")):
        bpy.utils.unregister_class(panel)
    for name in names:
        panel = ALL[f"CENTRODE_PT_{name}"]
        panel.bl_options, panel.bl_idname = set(), f"CENTRODE_PT_{name}_open"
        if parent := getattr(panel, "bl_parent_id", ""):
            panel.bl_parent_id = parent.removesuffix("_open") + "_open"
        bpy.utils.register_class(panel)
    ui.area().tag_redraw()
    yield from range(3)
    ui.region("UI").active_panel_category = "Centrode"


def install():
    bpy.context.preferences.view.show_splash = False
    yield from hands.move((700, 500))
    yield from hands.press("ESC")
    with ui.in_viewport():
        bpy.ops.extensions.package_install_files(
            filepath=os.environ["CENTRODE_ZIP"], repo="user_default", enable_on_install=True
        )
    yield from ui.wait_until(lambda: PACKAGE in bpy.context.preferences.addons)
    ALL.update({panel.__name__: panel for panel in panels()})
    yield from hands.press("N")
    yield from range(8)
    ui.region("UI").active_panel_category = "Centrode"
    yield from ui.photograph("gallery")


def draw_a_four_bar():
    yield from hands.move((600, 500))
    with ui.in_viewport():
        bpy.ops.centrode.new("INVOKE_DEFAULT", True)
    yield from range(3)
    yield from hands.click(ui.pixel(-100, -60))
    yield from hands.press("G")
    for corner in ((-70, -20), (60, 70), (100, -60)):
        yield from hands.click(ui.pixel(*corner))
    yield from hands.press("G")
    assert "1 degree of freedom and 0 drives" in ui.tagged("root")["centrode_lacks"]
    yield from hands.click(ui.pixel(160, 20))
    yield from hands.press("Z", ctrl=True)
    yield from hands.move(ui.pixel(170, 60))
    yield from ui.photograph("drawing")
    yield from hands.move(ui.pixel(-99, -61))
    yield from hands.press("D")
    assert view_kind() == "ORTHO"
    yield from hands.press("RET")
    yield from ui.photograph("drawn")

    assert (view_kind(), ui.area().spaces.active.camera.data.type) == ("CAMERA", "PERSP")
    assert ui.window().scene.camera.name == "Camera"
    assert not ui.area().spaces.active.overlay.show_relationship_lines
    shading = ui.area().spaces.active.shading
    assert (shading.light, shading.studio_light) == ("STUDIO", "paint.sl")
    drawn = mechanism()
    assert not ui.tagged("root")["centrode_lacks"]
    assert drawn.point_names == ("A", "B", "C", "D")
    for name, wanted in zip("ABCD", ((-100, -60), (-70, -20), (60, 70), (100, -60)), strict=True):
        assert math.dist(place(name), wanted) < 3, (name, place(name))
    lengths = [math.dist(place(a), place(b)) for a, b in ("AB", "BC", "CD")]
    ui.window().scene.frame_set(60)
    assert math.dist(place("B"), (-70, -20)) > 30
    for ends, length in zip(("AB", "BC", "CD"), lengths, strict=True):
        assert abs(math.dist(*map(place, ends)) - length) < 1e-3
    ui.window().scene.frame_set(1)


def drag_and_undo():
    before, z = place("C"), head("C")
    with ui.in_viewport():
        bpy.ops.wm.tool_set_by_id(name="centrode.drag_tool")
    yield from hands.drag(ui.pixel(*before, z), ui.pixel(80, 100, z))
    assert math.dist(place("C"), (80, 100)) < 3, place("C")
    assert abs(mechanism().sketch["C"] - (80 + 100j)) < 3
    yield from hands.press("Z", ctrl=True)
    assert math.dist(place("C"), before) < 1e-3
    yield from hands.press("Z", ctrl=True, shift=True)
    assert math.dist(place("C"), (80, 100)) < 3
    with ui.in_viewport():
        bpy.ops.wm.tool_set_by_id(name="builtin.select_box")
    yield from hands.click(ui.pixel(*place("C"), head("C")))
    assert bpy.context.view_layer.objects.active["centrode"] == "point:C"


def work_under_an_orbit():
    """A drag holds the camera still, and drawing shows the mechanism flat."""
    root, scene = ui.tagged("root"), ui.window().scene
    with ui.in_viewport():
        bpy.ops.centrode.present()
    root.centrode_view.orbit = "sway"
    yield from show_only("camera")
    scene.frame_set(140)
    yield from ui.photograph("camera")
    with ui.in_viewport():
        bpy.ops.wm.tool_set_by_id(name="centrode.drag_tool")
    (x, y), z = place("C"), head("C")
    yield from hands.drag(ui.pixel(x, y, z), ui.pixel(x + 8, y + 6, z))
    assert math.dist(place("C"), (x + 8, y + 6)) < 2, place("C")
    assert ui.tagged("camera").animation_data.action
    with ui.in_viewport():
        bpy.ops.wm.tool_set_by_id(name="centrode.draw_tool")
    # The viewport learns of the camera's new place when it is drawn.
    yield from range(5)
    yield from hands.click(ui.pixel(*place("C"), head("C")))
    assert view_kind() == "ORTHO"
    yield from hands.move(ui.pixel(150, 80))
    yield from ui.photograph("drawing-on")
    yield from hands.click(ui.pixel(150, 80))
    assert math.dist(place("E"), (150, 80)) < 3
    assert '["C", "E"]' in ui.tagged("root")["centrode_definition"]
    yield from hands.press("Z", ctrl=True)
    yield from hands.press("RET")
    assert view_kind() == "CAMERA"
    with ui.in_viewport():
        bpy.ops.wm.tool_set_by_id(name="builtin.select_box")


def type_a_length():
    with ui.in_viewport():
        bpy.ops.centrode.present()
    yield from show_only("dimensions")
    yield from ui.photograph("dimensions")
    sidebar = ui.region("UI")
    field = sidebar.x + 140, sidebar.y + sidebar.height - 104
    for typed, length in (("65", 65), ("900", 65)):
        yield from hands.click(field)
        yield from hands.type(typed)
        yield from hands.press("RET")
        assert abs(math.dist(place("A"), place("B")) - length) < 1e-3
    assert "cannot assemble" in module("addon.ui.changes").refusal(bpy.context, ui.tagged("root"))
    yield from ui.photograph("refusal")
    yield from hands.move((600, 500))
    yield from hands.press("Z", ctrl=True)
    yield from hands.press("Z", ctrl=True)
    assert abs(math.dist(place("A"), place("B")) - 50) < 3


def see_every_panel():
    with ui.in_viewport():
        bpy.ops.centrode.delete()
        bpy.ops.centrode.open_file(
            "INVOKE_DEFAULT",
            filepath=str(Path(__file__).parents[1] / "cases" / "offset-slider-crank.toml"),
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
        bpy.ops.centrode.open_file(
            filepath=str(Path(__file__).parents[1] / "cases" / "faults" / "start-pi.toml")
        )
        bpy.ops.centrode.present()
    ui.tagged("root").centrode_view.coriolis = True
    assert "coriolis" in ui.tagged("root")["centrode_empty_overlays"]
    for name in ("mechanism", "overlays"):
        yield from show_only(name)
        yield from ui.photograph(f"warning-{name}")


def render_and_cancel():
    video, progress = ui.FOLDER / "video.mp4", lambda: bpy.context.window_manager.centrode_progress
    ui.window().scene.centrode_output.size = "640x360"
    # So many that even a quick machine is still at work when it is cancelled.
    ui.tagged("root").centrode_view.frames = 2000
    video.write_text("an older video")
    with ui.in_viewport():
        assert bpy.ops.centrode.render("INVOKE_DEFAULT", filepath=str(video)) == {"RUNNING_MODAL"}
    yield from ui.wait_until(lambda: progress().share > 0)
    yield from ui.photograph("rendering")
    bpy.ops.centrode.cancel_render()
    yield from ui.wait_until(lambda: not progress().label)
    assert video.read_text() == "an older video"
    ui.tagged("root").centrode_view.frames = 4
    with ui.in_viewport():
        bpy.ops.centrode.render("INVOKE_DEFAULT", filepath=str(video))
    yield from ui.wait_until(lambda: not progress().label)
    assert video.read_bytes()[4:8] == b"ftyp"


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


def session():
    for part in (
        install,
        draw_a_four_bar,
        drag_and_undo,
        type_a_length,
        work_under_an_orbit,
        see_every_panel,
        render_and_cancel,
        study_a_spatial_mechanism,
        read_warnings,
    ):
        yield from part()
    bpy.ops.wm.save_userpref()
    yield from read_everything_translated()


ALL = {}
ui.run(session)
