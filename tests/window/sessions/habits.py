"""Blender's own keys on a mechanism, each of which is one step to undo."""

import bpy
import driver as ui
from driver import hands


def roots():
    return [obj for obj in ui.window().scene.objects if obj.get("centrode") == "root"]


def state():
    """Without the camera that stands in while the view is not through the scene's."""
    parts = [obj for obj in bpy.data.objects if obj.users_collection]
    return len(parts), len(bpy.data.collections), [root["centrode_definition"] for root in roots()]


def undo_and_redo(before):
    after = state()
    assert after != before
    for shift, expected in ((False, before), (True, after), (False, before)):
        yield from hands.press("Z", ctrl=True, shift=shift)
        yield from ui.wait_until(lambda expected=expected: state() == expected, 20)


def add_a_four_bar():
    with ui.in_viewport():
        bpy.ops.centrode.add_example("INVOKE_DEFAULT", True, example="crank-rocker")
        ui.tagged("root").centrode_view.camera = "flat"
        bpy.ops.ed.undo_push()
    yield from range(3)


def delete_the_root():
    before = state()
    yield from hands.press("DEL")
    yield from ui.wait_until(lambda: not ui.window().scene.objects, 20)
    yield from undo_and_redo(before)
    yield from ui.wait_until(lambda: ui.view_kind() == "CAMERA", 20)


def duplicate_by_a_link():
    before, (first,) = state(), roots()
    (bx, by), (ox, oy) = ui.place("B"), ui.place("O2")
    x, y = ui.pixel((bx + ox) / 2, (by + oy) / 2)
    yield from hands.click((x, y))
    yield from ui.wait_until(lambda: bpy.context.view_layer.objects.active != first, 20)
    yield from hands.press("D", shift=True)
    yield from hands.move((x + 150, y))
    # Whole while it is still being moved.
    yield from ui.wait_until(lambda: sum(bool(root.children) for root in roots()) == 2, 20)
    assert ui.window().modal_operators
    yield from hands.press("LEFTMOUSE")
    assert len({root.location.x for root in roots()}) == 2
    yield from undo_and_redo(before)


def rename_the_root():
    before = state()
    roots()[0].name = "Problem 7"
    bpy.ops.ed.undo_push()
    yield from ui.wait_until(lambda: ui.mechanism().name == "Problem 7", 20)
    yield from undo_and_redo(before)


ui.run(add_a_four_bar, delete_the_root, duplicate_by_a_link, rename_the_root)
