"""A lecturer's first minutes, run inside the Blender application by test_real_window.py."""

import importlib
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
    yield from hands.press("RET")

    assert ui.area().spaces.active.shading.light == "STUDIO"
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
    before = place("C")
    with ui.in_viewport():
        bpy.ops.wm.tool_set_by_id(name="centrode.drag_tool")
    yield from hands.drag(ui.pixel(*before), ui.pixel(80, 100))
    assert math.dist(place("C"), (80, 100)) < 3, place("C")
    assert abs(mechanism().sketch["C"] - (80 + 100j)) < 3
    yield from hands.press("Z", ctrl=True)
    assert math.dist(place("C"), before) < 1e-3
    yield from hands.press("Z", ctrl=True, shift=True)
    assert math.dist(place("C"), (80, 100)) < 3
    with ui.in_viewport():
        bpy.ops.wm.tool_set_by_id(name="builtin.select_box")
    yield from hands.click(ui.pixel(*place("C")))
    assert bpy.context.view_layer.objects.active["centrode"] == "point:C"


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
    ui.tagged("root").centrode_view.frames = 40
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


def session():
    for part in (
        install,
        draw_a_four_bar,
        drag_and_undo,
        type_a_length,
        see_every_panel,
        render_and_cancel,
        read_warnings,
    ):
        yield from part()
    bpy.ops.wm.save_userpref()


ALL = {}
ui.run(session)
