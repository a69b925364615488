"""The extension as Blender installs it, and saved files in a Blender that has no add-on."""

import json
import re
import shutil
import tomllib
import zipfile
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import centrode
from centrode.kinematics_core.version import VERSION
from support.command import run
from support.extension import ROOT, extension_zip, repository_zip, run_python, tracked_files
from support.mechanisms import z

FIXTURES = Path(__file__).parents[1] / "fixtures"

INSTALL = """
    import os, sys, bpy
    sys.modules["centrode"] = None  # Nothing may come from the checkout.
    repository = sys.argv[2]
    if repository != "user_default":
        bpy.context.preferences.extensions.repos.new(
            name=repository, module=repository, custom_directory=os.path.abspath("my add-ons")
        )
    bpy.ops.extensions.package_install_files(
        filepath=sys.argv[1], repo=repository, enable_on_install=True
    )
    bpy.ops.centrode.add_example(example="offset-slider-crank")
    bpy.context.scene.centrode_output.size = "640x360"
    bpy.context.view_layer.objects.active.centrode_view.frames = 3
    bpy.ops.centrode.render(filepath="video.mp4")
    bpy.ops.preferences.addon_disable(module=f"bl_ext.{repository}.centrode")
    assert not hasattr(bpy.types, "CENTRODE_PT_gallery")
    bpy.context.scene.frame_set(2)
    pin = next(obj for obj in bpy.data.objects if obj.get("centrode") == "point:A")
    print("A is at", *pin.location[:2])
    bpy.ops.preferences.addon_enable(module=f"bl_ext.{repository}.centrode")
    bpy.ops.centrode.rebuild()
"""


@pytest.mark.parametrize(
    ("make", "repository"), [(extension_zip, "user_default"), (repository_zip, "lectures")]
)
def test_the_zip_installs_renders_and_can_be_disabled(tmp_path, make, repository):
    printed = run_python(INSTALL, tmp_path, make(tmp_path), repository)
    assert "Cycles" not in printed
    x, y = map(float, printed.split("A is at")[1].split()[:2])
    assert complex(x, y) == pytest.approx(30 * np.exp(1j * np.radians(30)), abs=1e-4)
    assert (tmp_path / "video.mp4").read_bytes()[4:8] == b"ftyp"


def test_the_extension_holds_the_product_and_nothing_else(tmp_path):
    names = zipfile.ZipFile(extension_zip(tmp_path)).namelist()
    assert {name.split("/")[0] for name in names} == {
        "LICENSE",
        "README.md",
        "__init__.py",
        "__main__.py",
        "addon",
        "blender_manifest.toml",
        "cli",
        "kinematics_core",
        "py.typed",
    }
    assert {f"addon/ui/thumbnails/{name}.png" for name in centrode.examples()} == {
        name for name in names if name.endswith(".png")
    }
    manifest = tomllib.loads((ROOT / "blender_manifest.toml").read_text())
    assert (manifest["id"], manifest["version"]) == ("centrode", VERSION)
    assert "SPDX:CC0-1.0" in manifest["license"]


def test_the_extension_leaves_pythons_modules_and_path_alone():
    sources = [
        name for name in tracked_files() if re.match(r"(addon|cli|kinematics_core)/.*py$", name)
    ]
    meddling = re.compile(r"sys\.path|sys\.modules(?!\.items)")
    assert sources
    assert [name for name in sources if meddling.search((ROOT / name).read_text("utf-8"))] == []


@pytest.mark.parametrize(
    ("look", "engine", "size"), [("flat", "workbench", "480x270"), ("3d", "cycles", "160x90")]
)
@pytest.mark.slow
def test_a_range_rendered_by_blender_alone_matches_ours(tmp_path, look, engine, size):
    """With the engine that a file of that look is saved with."""
    options = (
        "shaper",
        "--view",
        look,
        "--frames",
        "12",
        "--size",
        size,
        "--show",
        "centrodes:block",
    )
    run("build", *options, "-o", tmp_path / "job.blend")
    run("render", *options, "--engine", engine, "--range", "4-5", "-o", tmp_path / "ours-##.png")
    script = """
        import sys, bpy
        sys.modules["centrode"] = None
        bpy.ops.wm.open_mainfile(filepath=sys.argv[1])
        scene = bpy.context.scene
        scene.frame_start, scene.frame_end, scene.render.filepath = 4, 5, "//farm-##"
        bpy.ops.render.render(animation=True)
    """
    run_python(script, tmp_path, tmp_path / "job.blend")
    ours, farm = (
        [
            np.array(Image.open(tmp_path / f"{who}-0{frame}.png").convert("RGB"), int)
            for frame in (4, 5)
        ]
        for who in ("ours", "farm")
    )
    assert np.abs(np.subtract(ours, farm)).max() <= 1
    assert np.abs(ours[0] - ours[1]).max() > 100


def test_a_blend_file_of_format_1_plays_and_can_be_edited(scene, tmp_path):
    import bpy

    from support.scenes import place, vertices

    expected = json.loads((FIXTURES / "format-1.json").read_text("utf-8"))
    bpy.ops.wm.open_mainfile(filepath=str(shutil.copy(FIXTURES / "format-1.blend", tmp_path)))
    for _ in ("as saved", "rebuilt"):
        bpy.context.scene.frame_set(4)
        for point, (x, y) in expected["a quarter of the way"].items():
            assert place(f"point:{point}") == pytest.approx(complex(x, y), abs=1e-3)
        assert 20 < len(vertices("value:velocity:B")) < 600
        bpy.ops.centrode.rebuild()
    bpy.ops.centrode.set_dimension(name="r", value=25)
    assert abs(place("point:A")) == pytest.approx(25)


def test_a_mechanism_file_of_format_1_gives_the_same_motion():
    expected = json.loads((FIXTURES / "format-1.json").read_text("utf-8"))
    motion = centrode.solve(centrode.load(FIXTURES / "format-1.toml"), frames=4)
    for point, (x, y) in expected["a quarter of the way"].items():
        assert z(motion.position(point))[1] == pytest.approx(complex(x, y), abs=1e-6)
