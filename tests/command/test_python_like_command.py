"""The Python functions give what the command gives, and leave the caller's Blender alone."""

import html
import json
import os
import signal
import subprocess
import sys
import time

import av
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter
from PIL import Image

import centrode
from centrode.kinematics_core.messages import Message
from support.command import run
from support.extension import extension_zip, run_python

SMALL = {"size": (320, 180), "progress": False}


def pixels(path):
    return np.array(Image.open(path), int)


def test_analyze():
    options = "--set", "crank=25", "--assembly", 2, "--ground", "coupler", "--time", 0, 0.2
    printed = run("analyze", "crank-rocker", *options, "--json").stdout
    mechanism = centrode.load("crank-rocker", {"crank": 25}, assembly=2, ground="coupler")
    assert centrode.analyze(mechanism, [0, 0.2]) == json.loads(printed)


@pytest.mark.parametrize(
    ("function", "name", "flags", "options"),
    [
        ("figure", "x.svg", "", {}),
        (
            "figure",
            "x.svg",
            "--at 75 --show acceleration,paths:C --hide values --theme dark --size 900x900",
            {"at": 75, "show": ["acceleration", "paths:C"], "hide": "values",
             "view": {"theme": "dark"}, "size": (900, 900)},
        ),
        ("figure", "x.svg", "--frame 3 --frames 12", {"frame": 3, "frames": 12}),
        (
            "explain",
            "x.html",
            "--time 0.1 --notation w,comma",
            {"time": 0.1, "view": {"notation": ["w", "comma"]}},
        ),
    ],
)  # fmt: skip
def test_figure_and_explain(tmp_path, function, name, flags, options):
    run(function, "offset-slider-crank", "--set", "h=20", *flags.split(), "-o", tmp_path / name)
    mechanism, ours = centrode.load("offset-slider-crank", {"h": 20}), tmp_path / f"our-{name}"
    text = getattr(centrode, function)(mechanism, ours, **options)
    assert text == (tmp_path / name).read_text("utf-8") == ours.read_text("utf-8")


def test_a_still(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    flags = "--set h=20 --frames 12 --frame 4 --view 3d --size 320x180 --transparent --show mesh"
    said = run("render", "offset-slider-crank", *flags.split(), "-o", "command.png").stderr
    with pytest.warns(UserWarning) as caught:
        path = centrode.render(
            centrode.load("offset-slider-crank", {"h": 20}), "моє.png", frames=12, frame=4,
            view={"camera": "3d"}, size=(320, 180), transparent=True, show="mesh",
        )  # fmt: skip
    assert np.abs(pixels(path) - pixels("command.png")).max() <= 1
    assert [(f"warning: {w.message}" in said, w.filename) for w in caught] == [(True, __file__)]
    assert "1/1" in capsys.readouterr().err


def test_the_command_finishes_a_video_that_the_function_began(tmp_path, capfd):
    video, options = tmp_path / "x.mp4", {"frames": 4, "fps": 10, **SMALL}
    with pytest.warns(UserWarning, match="2 other frames are still missing"):
        assert centrode.render("shaper", video, frame_range=(1, 2), **options) is None
    assert capfd.readouterr() == ("", "")
    said = run("render", "shaper", "--frames", 4, "--fps", 10, "--size", "320x180", "-o", video)
    assert "2 of 4 frames are finished already" in said.stderr
    with av.open(str(video)) as file:
        assert (file.streams.video[0].average_rate, len(list(file.decode(video=0)))) == (10, 4)


def test_an_error_comes_back_from_the_second_blender_with_its_class_and_fields(tmp_path):
    with pytest.raises(centrode.InputError, match="at most 20,000 frames") as caught:
        centrode.save_blend("shaper", tmp_path / "x.blend", frames=20_001)
    assert isinstance(caught.value.message, Message)
    assert not list(tmp_path.iterdir())


OWN_WORK = """
    import bpy, centrode
    from centrode.addon.scene import rig, tags

    def contents():
        kinds = [p.identifier for p in bpy.data.bl_rna.properties if p.type == "COLLECTION"]
        scene = bpy.context.scene
        return (
            {kind: [(x.name, x.as_pointer()) for x in getattr(bpy.data, kind)] for kind in kinds},
            (bpy.data.filepath, scene.frame_current, scene.render.engine, scene.render.fps),
        )

    def saved(name):
        bpy.ops.wm.open_mainfile(filepath=name)
        scene = bpy.context.scene
        scene.frame_set(3)
        places = {obj.name: tuple(obj.matrix_world.translation) for obj in scene.objects}
        return rig.definition_of(tags.roots(scene)[0]), scene.frame_end, scene.render.fps, places

    bpy.ops.mesh.primitive_monkey_add(location=(1, 2, 3))
    monkey = bpy.context.object
    bpy.context.scene.frame_set(7)
    before = contents()
    mechanism = centrode.load("offset-slider-crank", {"h": 20})
    view = {"lesson": "velocity-plan", "at": "60"}
    centrode.save_blend(mechanism, "ours.blend", frames=8, fps=5, view=view)
    centrode.render(mechanism, "x.png", frames=2, size=(160, 90))
    assert contents() == before and tuple(monkey.location) == (1, 2, 3)
    ours = saved("ours.blend")
    assert ours == saved("command.blend")
    assert centrode.loads(ours[0]).parameters["h"] == 20
"""


def test_a_blend_file_is_the_commands_and_the_callers_data_stay(tmp_path):
    flags = "--set h=20 --frames 8 --fps 5 --lesson velocity-plan --at 60"
    run("build", "offset-slider-crank", *flags.split(), "-o", tmp_path / "command.blend")
    run_python(OWN_WORK, tmp_path)
    assert pixels(tmp_path / "x.png").shape == (90, 160, 3)


def test_the_installed_extension_has_the_functions_too(tmp_path):
    script = """
        import sys, bpy
        sys.modules["centrode"] = None
        bpy.ops.extensions.package_install_files(filepath=sys.argv[1], repo="user_default")
        from bl_ext.user_default import centrode
        centrode.render("shaper", "x.png", frames=2, size=(160, 90))
    """
    run_python(script, tmp_path, extension_zip(tmp_path))
    assert np.ptp(pixels(tmp_path / "x.png")) > 100


@pytest.mark.skipif(os.name == "nt", reason="signals and process groups")
def test_an_interruption_stops_the_second_blender_and_keeps_its_frames(tmp_path):
    script = (
        "import signal, centrode; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "centrode.render('shaper', 'x.mp4', frames=2000, size=(160, 90))"
    )
    (scratch := tmp_path / "scratch").mkdir()
    with subprocess.Popen(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env={**os.environ, "TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as caller:
        while not list(tmp_path.glob("x.mp4.frames/frame-*.png")):
            assert caller.poll() is None, caller.stderr.read()
            time.sleep(0.1)
        caller.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in caller.communicate()[1]
    # Nothing is left in the caller's process group; if anything is, this ends it.
    with pytest.raises(ProcessLookupError):
        os.killpg(caller.pid, signal.SIGKILL)
    assert 0 < len(list(tmp_path.glob("x.mp4.frames/frame-*.png"))) < 2000
    assert not list(scratch.glob("centrode-*"))


def test_ipython_shows_a_mechanism_a_figure_and_a_solution(capsys):
    mechanism = centrode.load("shaper")
    page = centrode.explain(mechanism)
    shown = [DisplayFormatter().format(x)[0] for x in (mechanism, centrode.figure(mechanism), page)]
    assert [sorted(each) for each in shown] == [
        ["image/svg+xml", "text/plain"],
        ["image/svg+xml", "text/plain"],
        ["text/html", "text/plain"],
    ]
    assert all(len(each["text/plain"]) < 500 for each in shown)
    # The page's style sheet must not reach the notebook.
    frame = shown[2]["text/html"]
    assert "<style" in page and "<style" not in frame
    assert html.unescape(frame.split('srcdoc="')[1].split('"')[0]) == page
    assert capsys.readouterr() == ("", "")
