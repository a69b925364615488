"""What is said of the user's last action, and cannot be found again from the definition.

It is kept here and not in Blender's data, so that it is neither saved nor undone.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import bpy

from ..common import redraw


class _Remark(NamedTuple):
    about: tuple[int, str]
    text: str


_last: dict[str, _Remark] = {}
_HANDLERS = ("undo_post", "redo_post", "load_post")


def state_of(root: Any) -> tuple[int, str]:
    """A remark holds for one mechanism, until its definition changes."""
    return root.session_uid, root.get("centrode_definition", "")


def _read(kind: str, root: Any) -> str:
    remark = _last.get(kind)
    return remark.text if remark and remark.about == state_of(root) else ""


def refuse(context: Any, root: Any, reason: str) -> None:
    """Say why a change was not made; or with no reason, that the last one was."""
    _last["refusal"] = _Remark(state_of(root), reason)
    redraw(context)


def refusal(context: Any, root: Any) -> str:
    return _read("refusal", root)


def warn(context: Any, root: Any, text: str) -> None:
    """A warning that stands until the next change."""
    _last["caution"] = _Remark(state_of(root), text)
    redraw(context)


def caution(context: Any, root: Any) -> str:
    return _read("caution", root)


def inform(context: Any, root: Any, text: str) -> None:
    """A note that stands until the next change."""
    _last["note"] = _Remark(state_of(root), text)
    redraw(context)


def note(context: Any, root: Any) -> str:
    return _read("note", root)


def say_in_passing(context: Any, text: str) -> None:
    """During a drag, in place of all notices. An empty text brings those back."""
    if text != passing():
        _last["passing"] = _Remark((0, ""), text)
        redraw(context)


def passing() -> str:
    return _last["passing"].text if "passing" in _last else ""


@bpy.app.handlers.persistent  # type: ignore[untyped-decorator]
def _forget(*_: Any) -> None:
    _last.clear()


def register() -> None:
    for name in _HANDLERS:
        getattr(bpy.app.handlers, name).append(_forget)


def unregister() -> None:
    for name in _HANDLERS:
        getattr(bpy.app.handlers, name).remove(_forget)
    _forget()
