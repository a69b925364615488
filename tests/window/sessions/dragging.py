"""A field and a pin are dragged: a preview follows, and the release bakes."""

import math

import bpy
import driver as ui
from driver import hands, head, mechanism, module, place


def previewed(point):
    return complex(*module("addon.ui.dragging.preview").current().motion.position(point)[0])


def definition():
    return ui.tagged("root")["centrode_definition"]


class TEST_PT_field(bpy.types.Panel):
    """One field alone, at a place that does not depend on the sidebar's layout."""

    bl_space_type, bl_region_type, bl_category, bl_label = "VIEW_3D", "UI", "Test", "Test"
    field = "large_0"

    def draw(self, context):
        self.layout.prop(ui.tagged("root").centrode_fields, self.field)


def add():
    bpy.utils.register_class(TEST_PT_field)
    ui.area().spaces.active.show_region_ui = True
    with ui.in_viewport():
        bpy.ops.centrode.add_example(example="crank-rocker")
        bpy.ops.centrode.present()
        ui.tagged("root").centrode_view.orbit = "sway"
        ui.window().scene.frame_set(40)
        bpy.ops.ed.undo_push()
    yield from range(4)
    ui.region("UI").active_panel_category = "Test"
    yield from range(2)


def pull_the_field(way=-1):
    sidebar = ui.region("UI")
    x, y = sidebar.x + 140, sidebar.y + sidebar.height - 42
    yield from hands.move((x, y))
    yield from hands.send("LEFTMOUSE", "PRESS")
    for step in (10, 20, 28):
        yield from hands.move((x + way * step, y))


def drag_a_field():
    before, angle = definition(), math.atan2(*place("A")[::-1])
    yield from pull_the_field()
    assert module("addon.ui.dragging.preview").current()
    yield from hands.press("ESC")
    yield from hands.send("LEFTMOUSE", "RELEASE")
    assert (definition(), module("addon.ui.dragging.preview").current()) == (before, None)

    yield from pull_the_field()
    pin = previewed("A")
    assert definition() == before
    assert abs(pin) < 49.9
    assert abs(math.atan2(pin.imag, pin.real) - angle) < 1e-4
    yield from ui.photograph("field-dragged")
    yield from hands.send("LEFTMOUSE", "RELEASE")
    assert module("addon.ui.dragging.preview").current() is None
    assert abs(complex(*place("A")) - pin) < 1e-3
    yield from hands.move((600, 500))
    yield from hands.press("Z", ctrl=True)
    assert definition() == before
    yield from hands.press("Z", ctrl=True, shift=True)
    assert abs(mechanism().parameters["crank"] - abs(pin)) < 1e-3


def drag_a_speed_between_frames():
    """Its cycle changes, and the release still shows the pose that the preview did."""
    TEST_PT_field.field = "large_4"
    with ui.in_viewport():
        bpy.ops.centrode.go_to(value=100.3)
    yield from pull_the_field(way=1)
    pin = previewed("A")
    yield from hands.send("LEFTMOUSE", "RELEASE")
    assert mechanism().parameters["omega"] > 3
    assert abs(complex(*place("A")) - pin) < 1
    yield from hands.move((600, 500))


def drag_a_pin():
    before, (x, y), z = definition(), place("B"), head("B")
    with ui.in_viewport():
        bpy.ops.wm.tool_set_by_id(name="centrode.drag_tool")
    start, end = ui.pixel(x, y, z), ui.pixel(x + 12, y + 9, z)
    # Neither a drag over bare paper nor a mere click on a pin changes anything.
    stood = ui.tagged("root").matrix_world.copy()
    yield from hands.drag((800, 300), (860, 340))
    assert ui.tagged("root").matrix_world == stood
    yield from hands.click(start)
    assert definition() == before
    yield from hands.send("LEFTMOUSE", "PRESS")
    yield from hands.move(end)
    pin = previewed("B")
    assert abs(pin - complex(x + 12, y + 9)) < 2
    assert definition() == before
    yield from ui.photograph("pin-dragged")
    yield from hands.send("LEFTMOUSE", "RELEASE")
    assert abs(complex(*place("B")) - pin) < 1e-3
    assert abs(mechanism().parameters["rocker"] - abs(pin - 100)) < 1e-3
    yield from hands.press("Z", ctrl=True)
    assert definition() == before


ui.run(add, drag_a_field, drag_a_pin, drag_a_speed_between_frames)
