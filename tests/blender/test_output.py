"""Rendering, exporting and copying from the panel, in a scene that the user has made their own."""

import csv
import io
import json
import struct
import sys
import time

import bpy
import numpy as np
import pytest
from PIL import Image, PngImagePlugin

import centrode
from centrode.addon.rendering import opengl
from centrode.addon.rendering.job import Job
from centrode.addon.rendering.worker import BackgroundRender
from centrode.addon.scene import rig
from centrode.addon.ui.messages.remarks import caution
from centrode.addon.ui.sidebar.inspect import copied_values
from centrode.kinematics_core.planar.editing.references import rename
from centrode.kinematics_core.reading.writing import dumps
from support.mechanisms import FAULTS, example
from support.scenes import roots

ops = bpy.ops.centrode
SIZE = (192, 108)


def render(scene, path, own_look=False, **options):
    return BackgroundRender(scene, roots()[0], Job(path, SIZE, **options), own_look)


def picture(path):
    return np.array(Image.open(path).convert("RGB"), int)


def tamper(scene):
    scene.display_settings.display_device = "Display P3"
    view, settings = scene.view_settings, scene.render
    view.exposure, view.gamma, view.use_curve_mapping = -2, 1.7, True
    view.curve_mapping.white_level = 2, 1, 1
    view.curve_mapping.update()
    settings.image_settings.color_management = "OVERRIDE"
    settings.image_settings.view_settings.exposure = 3
    settings.use_multiview, settings.frame_map_new = True, 250
    scene.display.shading.show_xray = True


@pytest.mark.parametrize("is_late", [False, True])
def test_a_render_counts_as_cancelled_only_if_it_wrote_nothing(empty, tmp_path, is_late):
    ops.add_example()
    running = render(empty, tmp_path / "still.png")
    if is_late:
        running.process.wait()
    assert running.interrupt() == (not is_late) == (not (tmp_path / "still.png").exists())
    running.cancel()


@pytest.mark.slow
def test_the_scenes_settings_do_not_leak_into_our_look(empty, tmp_path):
    ops.add_example()
    render(empty, tmp_path / "clean.png", span=(40, 40)).finish()
    tamper(empty)
    empty.render.use_stamp, empty.render.pixel_aspect_x = True, 2
    render(empty, tmp_path / "ours.png", span=(40, 40)).finish()
    assert (empty.view_settings.exposure, empty.render.use_multiview) == (-2, True)
    render(empty, tmp_path / "own.png", True, span=(40, 40)).finish()
    clean, ours, own = (picture(tmp_path / f"{name}.png") for name in ("clean", "ours", "own"))
    assert np.abs(ours - clean).max() <= 1
    assert np.abs(own - clean).max() > 10


@pytest.mark.slow
def test_setting_the_scene_up_undoes_them_too(empty, tmp_path):
    ops.add_example()
    render(empty, tmp_path / "clean.png", span=(40, 40)).finish()
    tamper(empty)
    ops.present()
    assert (empty.render.use_multiview, empty.render.frame_map_new) == (False, 100)
    render(empty, tmp_path / "own.png", True, span=(40, 40)).finish()
    assert np.abs(picture(tmp_path / "own.png") - picture(tmp_path / "clean.png")).mean() < 0.5


@pytest.mark.parametrize("is_changed", [False, True])
@pytest.mark.slow
def test_a_cycles_render_resumes_unless_the_scene_has_changed(empty, tmp_path, is_changed):
    ops.add_example()
    roots()[0].centrode_view.frames = 12
    options = {"engine": "cycles", "samples": 2}
    first = render(empty, tmp_path / "x.mp4", **options)
    while not list(tmp_path.glob("*/frame-*.png")) and first.process.poll() is None:
        time.sleep(0.01)
    first.cancel()
    # Such small frames may well take the same hundredth of a second twice.
    for file in tmp_path.glob("*/frame-*.png"):
        slower = PngImagePlugin.PngInfo()
        slower.add_text("cycles.ViewLayer.total_time", "09:59.99")
        Image.open(file).copy().save(file, pnginfo=slower)
    if is_changed:
        bpy.ops.mesh.primitive_cube_add()
        bpy.context.view_layer.update()
    notes = render(empty, tmp_path / "x.mp4", **options).finish()
    assert any("Resuming" in note for note in notes) != is_changed
    assert [file.name for file in tmp_path.iterdir()] == ["x.mp4"]


def test_the_child_gets_the_users_choice_of_graphics_card(empty, tmp_path):
    ops.add_example()
    cycles = bpy.context.preferences.addons["cycles"].preferences
    before, cycles.compute_device_type, empty.cycles.device = (
        cycles.compute_device_type,
        "CUDA",
        "GPU",
    )
    try:
        has_card = cycles.has_active_device()
        notes = render(empty, tmp_path / "x.png", engine="cycles", samples=1).finish()
    finally:
        cycles.compute_device_type = before
    assert any("no CUDA graphics card" in note for note in notes) != has_card


@pytest.mark.parametrize(
    ("script", "cause"),
    [(None, "No such file"), ("echo 'ImportError: no libfoo'; exit 1", "ImportError: no libfoo")],
)
def test_a_child_that_cannot_start_says_why(empty, tmp_path, monkeypatch, script, cause):
    ops.add_example()
    if script:
        (tmp_path / "python").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "python").chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    with pytest.raises(centrode.CentrodeError, match=f"cannot start a second Blender.*{cause}"):
        render(empty, tmp_path / "x.png").finish()
    assert cause in opengl.probe()


def test_gltf_takes_nothing_from_other_scenes(empty, tmp_path):
    ops.add_example()
    other = bpy.data.scenes.new("Other lecture")
    other.collection.objects.link(stray := bpy.data.objects.new("Stray", None))
    other.view_layers[0].update()
    stray.select_set(True, view_layer=other.view_layers[0])
    ops.export_gltf(filepath=str(tmp_path / "x.glb"))
    data = (tmp_path / "x.glb").read_bytes()
    gltf = json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])
    names = {node["name"] for node in gltf["nodes"]}
    assert (len(gltf["scenes"]), "Stray" in names, "link rod" in names) == (1, False, True)


def test_copied_names_are_no_formulas_but_negative_numbers_stay_numbers(empty):
    definition = example("offset-slider-crank")
    rename(definition, "A", "=1+1")
    rename(definition, "B", '"=2+2"')
    root = rig.add(empty, dumps(definition), 4)
    rows = {
        r[0]: r for r in csv.reader(io.StringIO(copied_values(empty, root)), delimiter="\t") if r
    }
    assert float(rows["'=1+1"][1]) == pytest.approx(-15 * 3**0.5)
    assert '"=2+2"' in rows


def test_warnings_and_empty_overlays_reach_the_user(empty, capfd):
    ops.open_file(filepath=str(FAULTS / "rpm-twice.toml"))
    assert "line 13" in caution(bpy.context, roots()[0])
    ops.show_overlay(overlay="coriolis")
    said = capfd.readouterr().out
    assert "converts it twice" in said and "coriolis has nothing to draw" in said
    assert "coriolis" in rig.empty_overlays(roots()[0])
    ops.show_overlay(overlay="coriolis", show=False)
    assert "coriolis" not in rig.empty_overlays(roots()[0])
