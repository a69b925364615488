"""A lecturer draws a four-bar freehand, and types the textbook's lengths."""

import math

import bpy
import driver as ui
from driver import hands, module, place, view_kind
from sidebar import find_dimension, open_tab, show_only

SIDES = ("AB", "BC", "CD", "AD")


def lengths():
    return [math.dist(*map(place, ends)) for ends in SIDES]


def are(found, wanted, within):
    return all(abs(a - b) < within for a, b in zip(found, wanted, strict=True))


def lacks():
    return ui.tagged("root")["centrode_lacks"]


def said():
    notices = module("addon.ui.messages.notices").notices(bpy.context, ui.tagged("root"))
    return " ".join(notice.text for notice in notices)


def is_in_view():
    region = ui.region()
    right = region.x + region.width - ui.region("UI").width
    pixels = (ui.pixel(*place(point)) for point in "ABCD")
    return view_kind() == "CAMERA" and all(
        region.x < x < right and region.y < y < region.y + region.height for x, y in pixels
    )


def draw_a_four_bar():
    yield from hands.move((600, 500))
    with ui.in_viewport():
        bpy.ops.centrode.new("INVOKE_DEFAULT", True)
    yield from range(5)
    yield from hands.click(ui.pixel(-176, -80))
    yield from hands.press("G")
    for corner in ((-141, 4), (77, 131), (176, -64)):
        yield from hands.click(ui.pixel(*corner))
    yield from hands.press("G")
    assert "1 degree of freedom and 0 drives" in lacks()
    yield from hands.move(ui.pixel(*place("A")))
    yield from hands.press("D")
    yield from hands.press("RET")
    assert not lacks()
    # The pointer snaps.
    assert are(lengths(), (91, 252, 219, 352), 12), lengths()


def type_its_lengths():
    yield from show_only("dimensions")
    yield from ui.photograph("drawn")
    drawn = lengths()
    crank = yield from find_dimension("link1 A-B")
    yield from hands.click(crank)
    yield from hands.type("40")
    yield from hands.press("TAB")
    assert are(lengths(), [each * 40 / drawn[0] for each in drawn], 1e-3)
    assert "scaled the whole sketch" in said()
    assert is_in_view()
    # A slip: the coupler lacks its last digit.
    for typed in ("12", "80"):
        yield from hands.type(typed)
        yield from hands.press("TAB")
    assert "A–B–C–D, is only 132 mm" in said()
    assert ui.tagged("draft:stamp")
    assert is_in_view()
    yield from hands.type("100")
    yield from hands.press("RET")
    assert are(lengths(), (40, 12, 80, 100), 1e-3)

    yield from hands.move((600, 500))
    yield from hands.press("Z", ctrl=True)
    assert "is only 132 mm" in said()
    yield from ui.photograph("draft")
    yield from hands.press("Z", ctrl=True, shift=True)
    yield from hands.click((crank[0], crank[1] - 21))
    yield from hands.type("120")
    yield from hands.press("RET")

    scene = ui.window().scene
    assert (scene.frame_end, scene.camera.data.type) == (
        round(math.tau * scene.render.fps),
        "PERSP",
    )
    for frame in (1, 60, 120):
        scene.frame_set(frame)
        assert are(lengths(), (40, 120, 80, 100), 1e-3)
        b, c, d = (complex(*place(point)) for point in "BCD")
        assert ((c - b) / (d - b)).imag > 0
    assert is_in_view()


ui.run(open_tab, draw_a_four_bar, type_its_lengths)
