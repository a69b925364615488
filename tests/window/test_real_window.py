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
def session(blender, display, tmp_path_factory):
    """Runs session.py, and returns its folder, its environment and all that Blender printed."""
    folder = tmp_path_factory.mktemp("window")
    pictures = Path(os.environ.get("CENTRODE_PICTURES", folder))
    (folder / "profile").mkdir()
    write_made_up_language(folder)
    environment = {
        **os.environ, "DISPLAY": display, "BLENDER_USER_RESOURCES": str(folder / "profile"),
        "CENTRODE_TEST_FOLDER": str(folder), "CENTRODE_ZIP": str(extension_zip(folder)),
    }  # fmt: skip
    script = Path(__file__).with_name("session.py")
    command = [
        *blender,
        "--enable-event-simulate",
        "-p",
        "0",
        "0",
        str(WIDTH),
        str(HEIGHT),
        "--python",
        script,
    ]
    deadline = time.monotonic() + 500
    with (
        (folder / "log").open("w") as log,
        subprocess.Popen(command, env=environment, stdout=log, stderr=log) as process,
    ):
        while process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.1)
            for request in folder.glob("*.wanted"):
                time.sleep(0.7)
                ImageGrab.grab(xdisplay=display).save(pictures / f"window-{request.stem}.png")
                request.unlink()
        process.kill()
    return folder, environment, (folder / "log").read_text()


def test_a_lecturer_draws_drags_undoes_and_renders(session):
    folder, _, log = session
    assert (folder / "finished").exists(), log


def test_no_panel_or_tool_raised_an_error(session):
    log = session[2]
    for sign in ("Traceback", "rna_uiItem", "property not found", "unknown operator", "Python: "):
        assert sign not in log, log


def test_one_catalogue_translates_every_panel_and_menu(session):
    drawn = json.loads((session[0] / "drawn.json").read_text())
    # Names, the keys and overlays of files, and a dyad's letters.
    names = [
        "Centrode Offset slider-crank rod piston omega",
        "points drive start coriolis paths RRP",
    ]
    assert {"hints", "tooltips", "CENTRODE_PT_gallery", "CENTRODE_MT_add"} < set(drawn)
    assert [name for name, texts in drawn.items() if not texts] == []
    left = {name: untranslated(" ".join(texts), names) for name, texts in drawn.items()}
    assert {name: words for name, words in left.items() if words} == {}
    # Blender has a Ukrainian word of its own for the first, and units are too short to be noticed.
    assert "⟦Wheel⟧" in drawn["CENTRODE_PT_parts"][0]
    assert "⟦cm⟧⟦/s²⟧" in drawn["CENTRODE_PT_inspect"][0]


def test_blender_offers_the_command_line(blender, session):
    folder, environment, _ = session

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
        "render", "ladder", "--size", "320x180", "--frames", "3", "-o", str(folder / "ladder.mp4")
    )
    assert done.returncode == 0, done.stderr
    assert "Cycles" not in done.stderr
    assert (folder / "ladder.mp4").stat().st_size > 1000
    assert centrode("analyze", "no-such-example").returncode == 2
