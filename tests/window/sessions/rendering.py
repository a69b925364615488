"""A render is cancelled, and another goes on after its file is closed."""

import bpy
import driver as ui
from sidebar import open_tab


def add_a_four_bar():
    with ui.in_viewport():
        bpy.ops.centrode.add_example(example="crank-rocker")
    yield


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
    # File ▸ New, which the render outlives.
    bpy.ops.wm.read_homefile()
    yield from ui.wait_until(lambda: progress().label, 20)
    yield from ui.wait_until(lambda: not progress().label)
    assert video.read_bytes()[4:8] == b"ftyp"


ui.run(open_tab, add_a_four_bar, render_and_cancel)
