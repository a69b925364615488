"""From Blender's start-up scene, a lecturer adds an example, orbits it, renders it and undoes."""

import os
from pathlib import Path

import bpy
import driver as ui
import numpy as np
from driver import hands, view_kind

MIDDLE = (600, 450)


def pixels(path):
    """From 0 to 255, with the lowest row first, as the window counts them."""
    image = bpy.data.images.load(str(path))
    found = np.empty(len(image.pixels), np.float32)
    image.pixels.foreach_get(found)
    found = 255 * found.reshape(image.size[1], image.size[0], -1)[..., :3]
    bpy.data.images.remove(image)
    return found


def seen(name):
    """The middle of the viewport's free part, within the camera's frame."""
    yield from ui.photograph(name)
    folder, view = Path(os.environ.get("CENTRODE_PICTURES", ui.FOLDER)), ui.region()
    middle, right = view.y + view.height // 2, ui.region("UI").x - 90
    return pixels(folder / f"window-{name}.png")[middle - 235 : middle + 235, 100:right]


def assert_bare_paper(picture):
    """One light colour fills most of it, and a coloured mechanism stands on that."""
    paper = np.median(picture, axis=(0, 1))
    assert paper.min() > 232, paper
    assert (np.abs(picture - paper).max(2) < 2.5).mean() > 0.65
    assert (np.ptp(picture, axis=2) > 60).mean() > 0.015


def look():
    space = ui.area().spaces.active
    view, shading = space.region_3d, space.shading
    return (
        (view_kind(), view.view_rotation[:], view.view_location[:], view.view_distance, space.lens),
        (shading.studio_light, shading.background_type, space.overlay.show_floor),
    )


def f12():
    done = []
    bpy.app.handlers.render_complete.append(lambda *_: done.append(True))
    yield from hands.press("F12")
    yield from ui.wait_until(lambda: done and not bpy.app.is_job_running("RENDER"))
    bpy.data.images["Render Result"].save_render(str(ui.FOLDER / "f12.png"))
    return pixels(ui.FOLDER / "f12.png")


def orbit():
    yield from hands.move(MIDDLE)
    yield from hands.send("MIDDLEMOUSE", "PRESS")
    for step in (30, 60, 90):
        yield from hands.move((MIDDLE[0] + step, MIDDLE[1] - step // 4))
    yield from hands.send("MIDDLEMOUSE", "RELEASE")


def sheet_faces_the_viewer():
    sheet, view = ui.tagged("sheet").matrix_world, ui.area().spaces.active.region_3d
    return abs(sheet.to_quaternion().dot(view.view_rotation)) > 1 - 1e-5


def add_from_the_menu():
    yield from hands.move((500, 700))
    yield from hands.press("A", shift=True)
    # The menu's own search, which must offer the own scene before Add to This Scene.
    for letters in ("O", "ffset slider-crank"):
        yield from hands.type(letters)
        yield from range(2)
    yield from hands.press("RET")
    yield from ui.wait_until(lambda: ui.region("UI").active_panel_category == "Centrode", 30)
    scene = ui.window().scene
    assert (scene.name, view_kind()) == ("Offset slider-crank", "CAMERA")
    assert_bare_paper((yield from seen("arrived")))
    timeline = next(each for each in ui.window().screen.areas if each.ui_type == "TIMELINE")
    frames = next(each for each in timeline.regions if each.type == "WINDOW")
    assert 0.9 < frames.view2d.view_to_region(scene.frame_end, 0, clip=False)[0] / frames.width < 1


def play():
    scene = ui.window().scene
    yield from hands.move(MIDDLE)
    yield from hands.press("SPACE")
    yield from ui.wait_until(lambda: scene.frame_current > 1)
    yield from hands.press("SPACE")
    scene.frame_set(1)


def render_and_orbit():
    scene = ui.window().scene
    camera, bpy.context.preferences.view.render_display_type = scene.camera, "NONE"
    scene.render.resolution_percentage, scene.cycles.samples = 15, 4
    designed = yield from f12()
    assert designed[[0, -1]].min() > 225
    assert (np.ptp(designed, axis=2) > 60).mean() > 0.01
    yield from orbit()
    yield from hands.press("WHEELDOWNMOUSE")
    assert view_kind() == "PERSP"
    yield from ui.wait_until(sheet_faces_the_viewer, 30)
    assert_bare_paper((yield from seen("orbited")))
    assert np.abs((yield from f12()) - designed).max() < 1
    yield from ui.wait_until(sheet_faces_the_viewer, 30)
    yield from hands.press("NUMPAD_0")
    yield from ui.wait_until(lambda: view_kind() == "CAMERA" and scene.camera == camera, 30)


def go_flat_while_orbiting():
    yield from orbit()
    ui.tagged("root").centrode_view.camera = "flat"
    yield from ui.wait_until(lambda: view_kind() == "CAMERA", 30)
    view = ui.area().spaces.active.region_3d
    offset = view.view_camera_offset[0]
    yield from orbit()
    assert view_kind() == "CAMERA"
    assert view.view_camera_offset[0] < offset
    with ui.in_viewport():
        bpy.ops.centrode.reset_view()
    assert view.view_camera_offset[0] == offset


def session():
    before = look()
    for part in (add_from_the_menu, play, render_and_orbit, go_flat_while_orbiting):
        yield from part()
    yield from hands.press("Z", ctrl=True)
    yield from ui.wait_until(lambda: look() == before, 30)
    assert bpy.data.scenes.keys() == ["Scene"]
    yield from hands.press("Z", ctrl=True, shift=True)
    yield from ui.wait_until(lambda: view_kind() == "CAMERA", 30)
    with ui.in_viewport():
        bpy.ops.centrode.delete()
    assert (bpy.data.scenes.keys(), look()) == (["Scene"], before)
    # What was last chosen with the mouse is not what a script gets.
    with ui.in_viewport():
        bpy.ops.centrode.new()
    assert bpy.data.scenes.keys() == ["Scene"]


ui.run(session)
