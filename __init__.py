"""Centrode: animated mechanisms, as a Python package and as a Blender extension."""

from .addon.api import render, save_blend
from .kinematics_core import (
    CentrodeError,
    InputError,
    Mechanism,
    Motion,
    MotionError,
    analyze,
    build,
    examples,
    explain,
    figure,
    load,
    loads,
    solve,
)

__all__ = [
    "CentrodeError",
    "InputError",
    "Mechanism",
    "Motion",
    "MotionError",
    "analyze",
    "build",
    "examples",
    "explain",
    "figure",
    "load",
    "loads",
    "register",
    "render",
    "save_blend",
    "solve",
    "unregister",
]


_commands: list[object] = []


def register() -> None:
    """Called by Blender. The interface is imported only now, so that the rest needs no `bpy`."""
    import bpy

    from .addon import ui
    from .cli.main import main

    ui.register()
    _commands.append(bpy.utils.register_cli_command("centrode", main))


def unregister() -> None:
    import bpy

    from .addon import ui

    bpy.utils.unregister_cli_command(_commands.pop())
    ui.unregister()
