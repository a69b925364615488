"""A lecturer presents, from a scene that was never set up, and comes back to it."""

import os
from pathlib import Path

import addon_utils
import bpy
import driver as ui
import numpy as np
from driver import hands

PICTURES = Path(os.environ.get("CENTRODE_PICTURES", ui.FOLDER))


def scene():
    return ui.window().scene


def shows():
    return ui.module("addon.ui.presenting.presentation").running


def settings(owner):
    """All its plain values."""
    plain = (each for each in owner.bl_rna.properties if each.type not in ("POINTER", "COLLECTION"))
    values = {each.identifier: getattr(owner, each.identifier) for each in plain}
    return {key: np.array(value).tolist() for key, value in values.items() if key != "session_uid"}


def everything():
    space, objects = ui.area().spaces.active, scene().objects
    view = settings(space.region_3d)
    return {
        "screen": [ui.window().screen.name, *((a.type, a.width) for a in ui.window().screen.areas)],
        "space": [*map(settings, (space, space.shading, space.overlay)), space.camera.name],
        "view": {name: value for name, value in view.items() if "matrix" not in name},
        "scene": [settings(scene()), scene().camera.name, scene().world.name],
        "data": [len(bpy.data.worlds), len(bpy.data.screens), bpy.context.mode],
        "objects": [(o.name, o.hide_get(), o.select_get(), o.location[:]) for o in objects],
    }


def screen_pixels(name):
    """As [y, x, rgb], from the bottom."""
    yield from ui.photograph(name)
    image = bpy.data.images.load(str(PICTURES / f"window-{name}.png"))
    pixels = np.empty(len(image.pixels), np.float32)
    image.pixels.foreach_get(pixels)
    pixels = pixels.reshape(*image.size[:][::-1], 4)[..., :3]
    bpy.data.images.remove(image)
    return pixels


def start():
    yield from hands.move((600, 500))
    yield from hands.press("F5")
    yield from ui.wait_until(lambda: ui.region().height == ui.window().height, 20)


def leave(before):
    yield from hands.press("ESC")
    yield from range(3)
    after = everything()
    changed = [key for key in before if before[key] != after[key]]
    assert not shows() and not changed, changed


def present_a_flat_lesson():
    with ui.in_viewport():
        bpy.ops.centrode.add_example("EXEC_DEFAULT", True, example="engine-slider-crank")
    view = ui.tagged("root").centrode_view
    view.camera, view.lesson = "flat", "instant-centre"
    # In the middle of the picture, and selected.
    cube = scene().objects["Cube"]
    cube.location = ui.tagged("root").location
    cube.select_set(True)
    ui.area().spaces.active.shading.light = "MATCAP"
    marks = sorted(each.frame for each in scene().timeline_markers)
    scene().frame_set(marks[1] - 20)
    yield from range(2)
    before = everything()
    yield from start()
    yield from hands.press("PAGE_DOWN")
    assert marks[1] - 20 < scene().frame_current
    yield from ui.wait_until(lambda: scene().frame_current == marks[1] - 1, 20)
    for key, step in (("PAGE_DOWN", 1), ("PAGE_DOWN", 2), ("PAGE_UP", 1), ("F5", 1)):
        yield from hands.press(key)
        assert scene().frame_current == marks[step], key
    for key, more in (("X", {}), ("G", {}), ("TAB", {}), ("Z", {"ctrl": True}), ("N", {})):
        yield from hands.press(key, **more)
    pixels = yield from screen_pixels("presenting")
    is_paper = np.abs(pixels - pixels[0, 0]).max(-1) < 0.02
    # Light paper to every edge, and little else: no header, panel, outline, bar or cube.
    assert pixels[0, 0].min() > 0.9 and is_paper.mean() > 0.6
    (x, y), (u, v) = ui.pixel(50, 50), ui.pixel(200, 0)
    assert is_paper[y, x] and pixels[v, u, 0] > pixels[v, u, 2] + 0.2
    assert is_paper[:8].all() and is_paper[-8:].all() and is_paper[:, [0, 7, -8, -1]].all()
    # The title and the footer stand in the corners, so the frame is as large as the screen.
    assert not is_paper[-70:, :50].all() and not is_paper[-70:, -50:].all()
    yield from hands.press("PERIOD")
    assert not (yield from screen_pixels("presenting-black")).any()
    yield from hands.press("B")
    assert not shows()[0].is_black
    yield from leave(before)


def present_a_machine():
    view = ui.tagged("root").centrode_view
    view.lesson, view.camera = "none", "3d"
    scene().frame_set(1)
    yield
    before = everything()
    yield from start()
    last = scene().frame_end
    assert last == ui.tagged("root")["centrode_length"]
    for key, frame in (("LEFT_ARROW", last), ("RIGHT_ARROW", 1), ("END", last), ("HOME", 1)):
        yield from hands.press(key)
        assert scene().frame_current == frame, key
    yield from hands.press("SPACE")
    yield from ui.wait_until(lambda: scene().frame_current > 2, 20)
    yield from hands.press("SPACE")
    assert not ui.window().screen.is_animation_playing
    yield from hands.press("HOME")
    x, y = ui.place("O")
    yield from hands.drag(
        ui.pixel(*ui.place("A"), ui.head("A")), ui.pixel(x, y + 100, ui.head("A"))
    )
    assert abs(scene().frame_current - 1 - last / 4) < 3
    yield from leave(before)


def be_interrupted():
    """With a spatial mechanism, in a scene that is set up."""
    with ui.in_viewport():
        bpy.ops.centrode.delete()
        bpy.ops.centrode.add_example(example="hooke-joint")
        bpy.ops.centrode.present()
    # What nothing uses would not come back from the file.
    bpy.data.orphans_purge()
    path = str(ui.FOLDER / "lecture.blend")
    bpy.ops.wm.save_as_mainfile(filepath=path)
    yield from range(2)
    before = everything()
    yield from start()
    x, y = ui.pixel(*ui.tagged("point:A").location)
    yield from hands.drag((x, y), (x + 70, y + 40))
    assert scene().frame_current != 1
    addon_utils.disable(ui.PACKAGE)
    addon_utils.enable(ui.PACKAGE)
    yield from leave(before)
    yield from start()
    bpy.ops.wm.open_mainfile(filepath=path, load_ui=False)
    yield from leave(before)


ui.run(present_a_flat_lesson, present_a_machine, be_interrupted)
