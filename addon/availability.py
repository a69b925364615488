"""Whether Blender's Python module is here, and how to get it."""

from __future__ import annotations

import importlib
import sys
from typing import Any

from ..kinematics_core.errors import CentrodeError
from ..kinematics_core.messages import Message, listing, message

# Each version of Python that has bpy, with its releases.
_BPY = {
    (3, 11): message("3.11 (Blender 4.2 to 5.0)"),
    (3, 13): message("3.13 (Blender 5.1 and later)"),
}
_INSTALL = 'pip install ".[blender]"'


def how_to_get_blender(python: tuple[int, int], function: str = "") -> Message:
    """For the user of a Python `function`, or else of the command."""
    remedy = message("In Centrode's folder, run: {command}", command=_INSTALL)
    if python not in _BPY:
        remedy = message(
            "It exists only for Python {versions}, and this is Python {version}. "
            "With one of those, run in Centrode's folder: {command}",
            versions=listing(_BPY.values()),
            version=f"{python[0]}.{python[1]}",
            command=_INSTALL,
        )
    if function:
        return message(
            "{function} needs Blender's Python module, bpy. {remedy}",
            function=function,
            remedy=remedy,
        )
    return message(
        "this command needs Blender's Python module, bpy. {remedy}. "
        "Or install the extension in Blender and run: blender --command centrode ...",
        remedy=remedy,
    )


def require_blender(function: str = "") -> Any:
    """The module `bpy`, for a Python `function` or else for the command."""
    try:
        bpy = importlib.import_module("bpy")
    except ModuleNotFoundError:
        raise CentrodeError(how_to_get_blender(sys.version_info[:2], function)) from None
    except ImportError as error:
        raise CentrodeError(
            message(
                "Blender's module bpy is installed but does not load: {cause}. On Debian or "
                "Ubuntu, scripts/system-packages installs the libraries that it needs",
                cause=str(error),
            )
        ) from None
    if bpy.app.version < (4, 2):
        raise CentrodeError(
            message(
                "Blender 4.2 or later is needed, and this is {version}",
                version=bpy.app.version_string,
            )
        )
    return bpy
