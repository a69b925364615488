"""The repository as a zip, and running a script in a Blender of its own."""

import os
import subprocess
import sys
import textwrap
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def tracked_files():
    listed = subprocess.run(
        ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"],
        cwd=ROOT,
        capture_output=True,
        check=True,
    )
    return [name for name in listed.stdout.decode().split("\0") if (ROOT / name).is_file()]


def repository_zip(folder):
    """As a code host offers it: everything, inside one folder."""
    path = folder / "centrode-main.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for name in tracked_files():
            archive.write(ROOT / name, f"centrode-main/{name}")
    return path


def extension_zip(folder):
    """The one that CI has built, or else one made here by Blender's own tool."""
    if built := os.environ.get("CENTRODE_ZIP"):
        return Path(built).resolve()
    subprocess.run(
        [sys.executable, ROOT / "scripts" / "extension.py", folder], check=True, capture_output=True
    )
    return next(folder.glob("centrode-*.zip"))


def run_python(script, folder, *arguments, **environment):
    """Run a script, with a Blender profile of its own, and return what it printed."""
    file = folder / "script.py"
    file.write_text(textwrap.dedent(script), "utf-8")
    settings = {**os.environ, "BLENDER_USER_RESOURCES": str(folder / "profile"), **environment}
    (folder / "profile").mkdir(exist_ok=True)
    done = subprocess.run(
        [sys.executable, file, *map(str, arguments)],
        cwd=folder,
        env=settings,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr, done.stdout + done.stderr
    return done.stdout
