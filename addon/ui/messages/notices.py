"""All that there is to say of a mechanism. `card.py` shows it, and no panel does.

A new kind of notice is a function from a context and a root to notices, entered in `_SOURCES`.
They are asked whenever the viewport is drawn, so one that computes must cache.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple

from ....kinematics_core.definitions import AnyMechanism
from ....kinematics_core.errors import CentrodeError
from ....kinematics_core.figures.shortcomings import interfering, misdrawn, nothing_to_draw
from ....kinematics_core.messages import message
from ....kinematics_core.solved import cycle_of
from ....kinematics_core.view import DEFAULT_OVERLAYS
from ...scene import following, rig, scene_setup
from ...scene.tags import root_of
from . import mending, remarks
from .remarks import caution, refusal, state_of
from .unfinished import moving_mechanism


class Level(IntEnum):
    """The most urgent comes first."""

    REFUSAL = 0
    LACK = 1
    WARNING = 2
    NOTE = 3


class Notice(NamedTuple):
    level: Level
    text: str
    # The id of an operator that mends it, whose button the sidebar then offers.
    mend: str = ""


def _remarks(context: Any, root: Any) -> Iterator[Notice]:
    yield Notice(Level.REFUSAL, refusal(context, root))
    yield Notice(Level.WARNING, caution(context, root))
    yield Notice(Level.NOTE, remarks.note(context, root))


@lru_cache(maxsize=16)
def _of_its_motion(mechanism: AnyMechanism) -> list[Notice]:
    warnings = (*mechanism.warnings, *misdrawn(mechanism))
    return [
        *(Notice(Level.WARNING, warning) for warning in warnings),
        Notice(Level.NOTE, cycle_of(mechanism).note),
    ]


def _motion(context: Any, root: Any) -> Iterator[Notice]:
    """Or else why it stands still."""
    try:
        yield from _of_its_motion(moving_mechanism(root))
    except CentrodeError as error:
        yield Notice(Level.LACK, error.message, "centrode.revert" * bool(rig.last_moved(root)))


def _picture(context: Any, root: Any) -> Iterator[Notice]:
    view = rig.draft_of(root).view
    for clash in interfering(rig.interferences(root), view.is_spatial):
        yield Notice(Level.WARNING, clash)
    is_choosing = context.window_manager.centrode_sidebar.tab == "OVERLAYS"
    for name in rig.empty_overlays(root):
        # Nobody asked for one that is on from the start.
        if name in DEFAULT_OVERLAYS and not view.show.get(name) and not is_choosing:
            continue
        yield Notice(Level.NOTE, nothing_to_draw(name, view.show.get(name, ()), view.is_spatial))


def _camera(context: Any, root: Any) -> Iterator[Notice]:
    leader = root_of(context.scene.camera)
    if following.other_camera(context, root):
        said = message("The scene has another camera; Set Up Scene makes it use this one.")
        yield Notice(Level.NOTE, said, "centrode.present")
    elif rig.lacks(root):
        return
    elif leader != root and (leader or not scene_setup.key_of(context.scene)):
        said = message(
            "F12 does not use this mechanism's camera and light yet. Press Move to Own Scene, or "
            "else Set Up Scene, which changes this scene."
        )
        yield Notice(Level.NOTE, said, "centrode.move_to_scene")


def _in_blender(context: Any, root: Any) -> Iterator[Notice]:
    yield from (Notice(Level.WARNING, *fault) for fault in mending.faults(context, root))
    yield Notice(Level.NOTE, *mending.link_note(context, root))


# In seconds: how long what they gave is taken to hold during a playback.
_WHILE_PLAYING = 0.5
_latest: dict[tuple[int, str, int], list[Notice]] = {}
_SOURCES = (_motion, _picture, _in_blender, _camera)


# The warnings and notes that the user has read, and wants off the card.
_put_away: set[str] = set()


def put_away(read: list[Notice]) -> None:
    """All others come back."""
    _put_away.clear()
    _put_away.update(notice.text for notice in read)


def is_put_away(notice: Notice) -> bool:
    return notice.level >= Level.WARNING and notice.text in _put_away


def _of_its_state(context: Any, root: Any) -> list[Notice]:
    found = []
    for source in _SOURCES:
        try:
            found += list(source(context, root))
        except CentrodeError:
            # A definition that cannot be read is what `_motion` tells of.
            continue
    return found


def _lately(context: Any, root: Any) -> list[Notice]:
    """Some sources look through all the objects, which is too slow for each frame of a playback."""
    is_playing = context.screen and context.screen.is_animation_playing
    key = *state_of(root), int(time.monotonic() / _WHILE_PLAYING)
    if not is_playing or key not in _latest:
        _latest.clear()
        _latest[key] = _of_its_state(context, root)
    return _latest[key]


def notices(context: Any, root: Any) -> list[Notice]:
    """Each sentence once, the most urgent first."""
    found = [*_remarks(context, root), *_lately(context, root)]
    unique: dict[str, Notice] = {}
    for notice in sorted(found, key=lambda notice: notice.level):
        if notice.text:
            first = unique.setdefault(notice.text, notice)
            unique[notice.text] = first._replace(mend=first.mend or notice.mend)
    return list(unique.values())
