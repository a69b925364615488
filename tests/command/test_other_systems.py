"""What Windows and other Pythons do differently, with stand-ins for their streams and folders."""

import errno
import os
import subprocess
import sys

import pytest

import centrode
from centrode.addon.availability import how_to_get_blender
from centrode.kinematics_core.export.saving import check_output
from centrode.kinematics_core.sources import example_source
from support.command import COMMAND, run

# Windows writes to a console by its handle, and fails if the descriptor no longer leads there.
WINDOWS_CONSOLE = """
import io, os, sys

class Console(io.RawIOBase):
    def __init__(self, number):
        self.number, self.own = number, os.fstat(number)
    def writable(self):
        return True
    def write(self, data):
        if not os.path.samestat(os.fstat(self.number), self.own):
            raise OSError(9, "The handle is invalid")
        return os.write(self.number, data)

sys.stdout, sys.stderr = (io.TextIOWrapper(io.BufferedWriter(Console(n))) for n in (1, 2))
import bpy
bpy.app.handlers.save_pre.append(bpy.app.handlers.persistent(lambda *_: print("Saving")))
from centrode.cli.main import main
status = main(sys.argv[1:])
# Before 5.0, Blender's module crashes at exit if a handler is left.
bpy.app.handlers.save_pre.clear()
sys.exit(status)
"""


def test_blender_is_silenced_without_breaking_a_windows_console(tmp_path):
    arguments = "build", "shaper", "--frames", "2", "-o", tmp_path / "x.blend"
    done = subprocess.run(
        [sys.executable, "-c", WINDOWS_CONSOLE, *arguments], capture_output=True, text=True
    )
    assert (done.returncode, "Wrote" in done.stderr, "Saving" in done.stdout) == (0, True, False)


def test_a_folder_that_refuses_new_files_is_asked_once(tmp_path, monkeypatch):
    asked = []

    def refuse(path, *_, **__):
        asked.append(path)
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(os, "open", refuse)
    with pytest.raises(centrode.CentrodeError, match="Access is denied"):
        check_output(tmp_path / "x.csv")
    assert len(asked) == 1


@pytest.mark.parametrize("code_page", ["cp1251", "cp1252", "ascii"])
def test_a_redirected_example_is_utf_8_whatever_the_code_page(tmp_path, code_page):
    name = next(name for name in centrode.examples() if "°" in example_source(name).text)
    with open(tmp_path / "mine.toml", "wb") as file:
        environment = {**os.environ, "PYTHONIOENCODING": code_page}
        subprocess.run([*COMMAND, "examples", name], stdout=file, env=environment, check=True)
    run("examples", name, "-o", tmp_path / "saved.toml")
    for each in ("mine.toml", "saved.toml"):
        assert (tmp_path / each).read_text("utf-8") == example_source(name).text


def test_a_redirected_report_is_utf_8_in_any_locale():
    plain = {"PYTHONIOENCODING": "", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert "Grübler" in run("analyze", "ladder", environment=plain).stdout


def test_a_python_without_bpy_is_told_which_ones_have_it():
    assert "only for Python 3.11 (Blender 4.2 to 5.0) and 3.13" in how_to_get_blender((3, 12))
    assert "only for" not in how_to_get_blender((3, 11))


def test_a_blend_file_comes_with_word_of_the_blenders_that_cannot_open_it(tmp_path):
    import bpy

    said = run(
        "build", "shaper", "--frames", 2, "--show", "mesh", "-o", tmp_path / "x.blend"
    ).stderr
    assert ('"bpy==4.2.*"' in said) == (bpy.app.version >= (5, 0))
    assert "mesh has nothing to draw" in said
