"""A lecturer types a slider-crank, clicks out a quick return, and traces a picture."""

import cmath
import math

import bpy
import driver as ui
from driver import hands, mechanism, module, place


def start(operator="new", **settings):
    yield from hands.move((600, 400))
    with ui.in_viewport():
        getattr(bpy.ops.centrode, operator)("INVOKE_DEFAULT", True, **settings)
    yield from range(3)


def enter(first, second=""):
    yield from hands.type(first)
    if second:
        yield from hands.press("TAB")
        yield from hands.type(second)
    yield from hands.press("RET")


def key_at(key, x, y):
    yield from hands.move(ui.pixel(x, y))
    yield from hands.press(key)


def type_a_slider_crank():
    """In centimetres, and far larger than the sheet."""
    yield from start()
    yield from hands.press("U")
    yield from enter("0", "0")
    yield from hands.press("G")
    yield from enter("62,5", "-60")
    yield from hands.move(ui.pixel(170, 2))
    yield from hands.type("1")
    yield from hands.press("NUMPAD_8")
    yield from hands.type("05")
    yield from hands.press("BACK_SPACE")
    yield from ui.photograph("typing")
    yield from hands.press("NUMPAD_ENTER")
    yield from hands.press("S")
    yield from key_at("D", 0, 0)
    drawn, definition = mechanism(), ui.tagged("root")["centrode_definition"]
    assert not ui.tagged("root")["centrode_lacks"]
    assert "A-B = 62.5" in definition
    assert "B-C = 180" in definition
    assert (drawn.unit, drawn.pairs[0].guide.direction) == ("cm", 1)
    assert abs(drawn.sketch["C"] - 31.25 - math.sqrt(180**2 - 0.75 * 62.5**2)) < 1e-8
    view = ui.region()
    for x, y in (ui.pixel(*place(point)) for point in "ABC"):
        assert 0 < x - view.x < view.width - ui.region("UI").width
        assert 0 < y - view.y < view.height
    yield from hands.press("RET")


def draw_a_quick_return():
    yield from start(unit="mm")
    yield from hands.click(ui.pixel(0, 0))
    yield from hands.press("G")
    yield from hands.click(ui.pixel(30, 40))
    yield from hands.press("RIGHTMOUSE")
    yield from hands.click(ui.pixel(2, -100))
    yield from hands.press("G")
    yield from hands.click(ui.pixel(64, 130))
    yield from hands.move(ui.pixel(30, 40))
    yield from ui.photograph("quick-return")
    yield from hands.press("S")
    yield from key_at("D", 0, 0)
    yield from hands.press("RET")
    ui.window().scene.frame_set(70)
    _, b, c, d = (complex(*place(point)) for point in "ABCD")
    assert c.real == 0
    assert abs(b - (30 + 40j)) > 40
    assert abs(cmath.phase((b - c) / (d - c))) < 1e-5


def miss_a_pin_with_the_shape_tool():
    """The tool ends at once, and must leave no handler behind."""
    before = ui.tagged("root")["centrode_definition"]
    yield from hands.move((200, 200))
    with ui.in_viewport():
        assert "CANCELLED" in bpy.ops.centrode.drag("INVOKE_DEFAULT", at_once=True)
    yield from hands.move((210, 200))
    assert not [each for each in ui.window().modal_operators if "drag" in each.bl_idname]
    assert ui.tagged("root")["centrode_definition"] == before


def trace_a_picture():
    """Its width is said to be 90, and its lower left corner to be the origin."""
    path, picture = str(ui.FOLDER / "page.png"), module("addon.scene.picture")
    image = bpy.data.images.new("page", 60, 40)
    image.generated_type = "UV_GRID"
    image.save(filepath=path)

    def corners():
        return picture.corners(ui.tagged("root"))

    yield from start("trace_picture", filepath=path, afresh=True)
    for corner in corners()[:2]:
        yield from hands.click(ui.pixel(corner.real, corner.imag))
    yield from enter("90")
    yield from hands.click(ui.pixel(corners()[0].real, corners()[0].imag))
    assert max(map(abs, (corners()[0], corners()[2] - (90 + 60j)))) < 0.5
    yield from hands.click(ui.pixel(30, 20))
    yield from hands.press("G")
    yield from hands.click(ui.pixel(50, 45))
    yield from key_at("D", 30, 20)
    overlay = ui.area().spaces.active.overlay
    assert ui.tagged("picture").visible_get()
    assert overlay.show_extras
    yield from hands.press("RET")
    assert math.dist(place("B"), (50, 45)) < 0.5
    assert not ui.tagged("picture").visible_get()
    assert not overlay.show_extras
    yield from hands.press("Z", ctrl=True)
    assert "[points]" not in ui.tagged("root")["centrode_definition"]
    assert abs(corners()[2] - (90 + 60j)) < 0.5


ui.run(type_a_slider_crank, draw_a_quick_return, miss_a_pin_with_the_shape_tool, trace_a_picture)
