"""Centrode: animated planar mechanisms, as a Python package and as a Blender extension."""

from .kinematics_core import (
    CentrodeError,
    InputError,
    Mechanism,
    Motion,
    MotionError,
    build,
    examples,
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
    "build",
    "examples",
    "load",
    "loads",
    "register",
    "solve",
    "unregister",
]


def register() -> None:
    """Called by Blender. The add-on is imported only now, so that the rest needs no `bpy`."""
    from .addon import ui

    ui.register()


def unregister() -> None:
    from .addon import ui

    ui.unregister()
