"""Run one of Centrode's functions in a Blender process of its own.

This file is also the script that the child starts with, so its imports are absolute.
"""

from __future__ import annotations

import importlib
import importlib.util
import sys
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[2]


def command(module: str, *arguments: str) -> list[str]:
    """The command line that calls `main(arguments)` of a module of this package."""
    import bpy

    call = [str(Path(__file__).resolve()), "--", module, *arguments]
    if bpy.app.binary_path:
        return [
            bpy.app.binary_path,
            "--background",
            "--factory-startup",
            "--python-exit-code",
            "1",
            "--python",
            *call,
        ]
    return [sys.executable, "-P", *call]


def _run() -> int:
    # By its path, since an extension's package has another name in every installation.
    spec = importlib.util.spec_from_file_location("centrode", _PACKAGE / "__init__.py")
    assert spec and spec.loader
    sys.modules["centrode"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["centrode"])
    module, *arguments = sys.argv[sys.argv.index("--") + 1 :]
    return int(importlib.import_module(f"centrode.{module}").main(arguments))


if __name__ == "__main__":
    sys.exit(_run())
