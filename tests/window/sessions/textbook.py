"""A lecturer draws a four-bar, and changes it."""

import math

import bpy
import driver as ui
from driver import hands, head, mechanism, module, place, view_kind
from sidebar import find_field, open_tab, show_only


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
    assert ui.area().spaces.active.region_3d.is_perspective is False
    yield from hands.press("RET")
    yield from ui.photograph("drawn")

    assert (view_kind(), ui.window().scene.camera.data.type) == ("CAMERA", "PERSP")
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


def type_a_length():
    with ui.in_viewport():
        bpy.ops.centrode.present()
    yield from show_only("dimensions")
    yield from ui.photograph("dimensions")
    field = yield from find_field("_0")
    for typed, length in (("65", 65), ("900", 65)):
        yield from hands.click(field)
        yield from hands.type(typed)
        yield from hands.press("RET")
        assert abs(math.dist(place("A"), place("B")) - length) < 1e-3
    assert "cannot assemble" in module("addon.ui.remarks").refusal(bpy.context, ui.tagged("root"))
    yield from ui.photograph("refusal")
    yield from hands.move((600, 500))
    yield from hands.press("Z", ctrl=True)
    yield from hands.press("Z", ctrl=True)
    assert abs(math.dist(place("A"), place("B")) - 50) < 3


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


ui.run(open_tab, draw_a_four_bar, drag_and_undo, type_a_length, work_under_an_orbit)
