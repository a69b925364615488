"""Run one of Centrode's functions in a Blender process of its own.

This file is also the script that the child starts with, so its imports are absolute. The child
has factory settings, and imports the package by the name that it has here: an extension through
Blender's own list of repositories, and a plain package as it is installed.
"""

from __future__ import annotations

import importlib
import os
import subprocess
import sys
from pathlib import Path
from typing import IO, Any

import bpy


def start(module: str, arguments: list[str], output: IO[bytes], folder: Path | None = None) -> Any:
    """The process that calls `main(arguments)` of the module with this full name, in the working
    `folder` or else in this one. Raises OSError."""
    script, environment = Path(__file__).absolute(), dict(os.environ)
    # A package that was found on the search path may have been put there only in this process.
    package = script.parents[2]
    is_on_path = package.name == str(__package__).partition(".")[0]
    if is_on_path:
        others = environment.get("PYTHONPATH")
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, [str(package.parent), others]))
    program = [sys.executable, "-P"]
    if bpy.app.binary_path:
        program = [bpy.app.binary_path, "--background", "--factory-startup"]
        program += ["--python-use-system-env"] * is_on_path
        program += ["--python-exit-code", "1", "--python"]
    return subprocess.Popen(
        [*program, str(script), "--", module, *arguments],
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=subprocess.STDOUT,
        cwd=folder,
        env=environment,
    )


def _know_repository(name: str) -> None:
    """Factory settings have only the usual repositories, in their usual places."""
    preferences: Any = bpy.context.preferences
    repositories = preferences.extensions.repos
    for repository in [each for each in repositories if each.module == name]:
        repositories.remove(repository)
    repositories.new(name=name, module=name, custom_directory=str(Path(__file__).parents[3]))


def _run() -> int:
    module, *arguments = sys.argv[sys.argv.index("--") + 1 :]
    if module.startswith("bl_ext."):
        _know_repository(module.split(".")[1])
    return int(importlib.import_module(module).main(arguments))


if __name__ == "__main__":
    sys.exit(_run())
