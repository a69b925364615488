"""Settings that are made for a while, and taken back exactly."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import bpy

Steps = list[Callable[[], object]]


def known(block: Any) -> Callable[[], Any]:
    """A way to find an object, a world or a scene again, or None if it is gone."""
    if block is None:
        return lambda: None
    kind, uid = f"{block.id_type.lower()}s", block.session_uid
    return lambda: next((b for b in getattr(bpy.data, kind) if b.session_uid == uid), None)


class Recorded:
    """Stands for Blender data, and notes how to take back each setting that is made through it."""

    def __init__(self, find: Callable[[], Any], undo: Steps) -> None:
        vars(self).update(_find=find, _undo=undo)

    def __getattr__(self, name: str) -> Any:
        value = getattr(self._find(), name)
        if isinstance(value, bpy.types.bpy_struct) and not isinstance(value, bpy.types.ID):
            return Recorded(lambda: getattr(self._find(), name), self._undo)
        return value

    def __setattr__(self, name: str, value: Any) -> None:
        if getattr(self._find(), name) != value:
            self.keep(name)
            setattr(self._find(), name, value)

    def keep(self, name: str) -> None:
        """Note a setting's present value, whoever is to change it."""
        old = getattr(self._find(), name)
        if isinstance(old, bpy.types.ID):
            find_old = known(old)
            self._undo.append(lambda: setattr(self._find(), name, find_old()))
        else:
            old = old[:] if hasattr(old, "__len__") else old
            self._undo.append(lambda: setattr(self._find(), name, old))


def take_back(steps: Steps) -> None:
    while steps:
        # What is gone, as a closed window is, needs no restoring, and must not keep the rest from
        # it.
        with suppress(AttributeError, RuntimeError):
            steps.pop()()
