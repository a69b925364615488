"""The installed extension in the Blender application, on a virtual screen.

`pytest -m window` runs these. With CENTRODE_PICTURES set to a folder, the screenshots go there.
"""

import io
import json
import os
import shlex
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from babel.messages.pofile import read_po
from PIL import ImageGrab

from support.catalogue import compiled, pseudo_translation
from support.extension import extension_zip
from support.language import untranslated

pytestmark = pytest.mark.window
WIDTH, HEIGHT = 1600, 900
HERE = Path(__file__).parent
SESSIONS = {path.stem for path in (HERE / "sessions").glob("*.py")}
SIGNS_OF_ERROR = "Traceback", "rna_uiItem", "property not found", "unknown operator", "Python: "


@pytest.fixture(scope="module")
def blender():
    command = os.environ.get("BLENDER") or shutil.which("blender")
    assert command, "set BLENDER to the Blender application, or put it on the PATH"
    return [command] if Path(command).is_file() else shlex.split(command)


@pytest.fixture(scope="module")
def display():
    command = [
        "Xvfb",
        "-displayfd",
        "1",
        "-screen",
        "0",
        f"{WIDTH}x{HEIGHT}x24",
        "-nolisten",
        "tcp",
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as server:
        yield f":{server.stdout.readline().strip()}"
        server.terminate()


def write_made_up_language(folder):
    """As gettext reads it, and as a list for Blender, which knows no plurals."""
    po = pseudo_translation()
    (folder / "language.mo").write_bytes(compiled(po))
    entries = (each for each in read_po(io.StringIO(po)) if each.id and not each.pluralizable)
    listed = [(each.context or "", each.id, each.string) for each in entries]
    (folder / "entries.json").write_text(json.dumps(listed))


@pytest.fixture(scope="module")
def environment(blender, display, tmp_path_factory):
    """With a profile into which Blender has installed the zip."""
    folder = tmp_path_factory.mktemp("installed")
    (folder / "profile").mkdir()
    settings = {**os.environ, "DISPLAY": display, "BLENDER_USER_RESOURCES": str(folder / "profile")}
    settings.pop("PYTHONDONTWRITEBYTECODE", None)
    # Without a graphics card, smoothing takes most of a session's time.
    smoothing = "8" if "CENTRODE_PICTURES" in os.environ else "OFF"
    script = f"""import bpy
bpy.context.preferences.view.show_splash = False
bpy.context.preferences.view.smooth_view = 0
bpy.context.preferences.system.viewport_aa = {smoothing!r}
bpy.ops.extensions.package_install_files(
    filepath={str(extension_zip(folder))!r}, repo="user_default", enable_on_install=True)
bpy.ops.wm.save_userpref()"""
    command = [*blender, "--background", "--python-exit-code", "1", "--python-expr", script]
    subprocess.run(command, env=settings, check=True, capture_output=True, timeout=200)
    return settings


@pytest.fixture
def run_session(blender, environment, tmp_path):
    """Runs a file of `sessions` from Blender's start-up scene, to its end and without an error."""

    def run(name):
        pictures = Path(os.environ.get("CENTRODE_PICTURES", tmp_path))
        script = f"import runpy, sys; sys.path.append({str(HERE)!r}); "
        script += f"runpy.run_path({str(HERE / 'sessions' / f'{name}.py')!r})"
        command = [*blender, "--enable-event-simulate", "-p", "0", "0", str(WIDTH), str(HEIGHT)]
        command += ["--python-exit-code", "1", "--python-expr", script]
        settings = {**environment, "CENTRODE_TEST_FOLDER": str(tmp_path)}
        deadline = time.monotonic() + 500
        with (
            (tmp_path / "log").open("w") as log,
            subprocess.Popen(command, env=settings, stdout=log, stderr=log) as process,
        ):
            while process.poll() is None and time.monotonic() < deadline:
                time.sleep(0.05)
                for request in tmp_path.glob("*.wanted"):
                    time.sleep(0.5)
                    screen = ImageGrab.grab(xdisplay=settings["DISPLAY"])
                    screen.save(pictures / f"window-{request.stem}.png", compress_level=1)
                    request.unlink()
            process.kill()
        printed = (tmp_path / "log").read_text()
        assert (tmp_path / "finished").exists(), printed
        assert not [sign for sign in SIGNS_OF_ERROR if sign in printed], printed

    return run


@pytest.mark.parametrize("name", sorted(SESSIONS - {"panels"}))
def test_a_lecturers_session(name, run_session):
    run_session(name)


def test_one_catalogue_translates_every_panel_and_menu(run_session, tmp_path):
    write_made_up_language(tmp_path)
    run_session("panels")
    drawn = json.loads((tmp_path / "drawn.json").read_text())
    # Names, the keys and overlays of files, and a dyad's letters.
    names = [
        "Centrode Offset slider-crank rod piston omega",
        "points drive start coriolis paths view ride RRP",
    ]
    assert {"card", "hints", "tooltips", "CENTRODE_PT_gallery", "CENTRODE_MT_add"} < set(drawn)
    assert [name for name, texts in drawn.items() if not texts] == []
    left = {name: untranslated(" ".join(texts), names) for name, texts in drawn.items()}
    assert {name: words for name, words in left.items() if words} == {}
    # Blender has a Ukrainian word of its own for the first, and units are too short to be noticed.
    assert "⟦Wheel⟧" in drawn["CENTRODE_PT_parts"][0]
    assert "⟦cm⟧⟦/s²⟧" in drawn["CENTRODE_PT_inspect"][0]


def test_blender_offers_the_command_line(blender, environment, tmp_path):
    def centrode(*arguments):
        return subprocess.run(
            [*blender, "--command", "centrode", *arguments],
            env=environment,
            capture_output=True,
            text=True,
            timeout=200,
        )

    printed = centrode("analyze", "offset-slider-crank", "--json").stdout
    report, _ = json.JSONDecoder().raw_decode(printed[printed.index("{") :])
    assert report["states"][0]["links"]["rod"]["omega"] == pytest.approx(-1.38, abs=0.005)
    done = centrode(
        "render", "ladder", "--size", "320x180", "--frames", "3", "-o", str(tmp_path / "ladder.mp4")
    )
    assert done.returncode == 0, done.stderr
    assert "Cycles" not in done.stderr
    assert (tmp_path / "ladder.mp4").stat().st_size > 1000
    assert centrode("analyze", "no-such-example").returncode == 2
