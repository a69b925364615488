"""A lesson's steps as markers on the timeline, which shows those of one lesson at a time.

Markers hold no properties, so ours are known by the frames and names that we gave them.
"""

from __future__ import annotations

import json
from typing import Any

from .tags import is_linked, roots

Step = tuple[int, str]

# All of a lesson's steps, and those of them that are on the timeline.
_STEPS, _SHOWN = "centrode_steps", "centrode_markers"


def _read(root: Any, key: str) -> list[Step]:
    return [(frame, name) for frame, name in json.loads(root.get(key, "[]"))]


def steps_of(root: Any) -> list[Step]:
    return _read(root, _STEPS if _STEPS in root else _SHOWN)


def shown_by(root: Any) -> list[Step]:
    return _read(root, _SHOWN)


def set_steps(scene: Any, root: Any, steps: list[Step]) -> None:
    """The lesson that was built last has the timeline."""
    had_timeline = bool(shown_by(root))
    withdraw(scene, root)
    root[_STEPS] = json.dumps(steps)
    if steps:
        show(scene, root)
    elif had_timeline:
        hand_on(scene)


def show(scene: Any, root: Any) -> None:
    for each in _local_roots(scene):
        withdraw(scene, each)
    made = [scene.timeline_markers.new(name, frame=frame) for frame, name in steps_of(root)]
    for marker in made:
        marker.select = False
    root[_SHOWN] = json.dumps([[marker.frame, marker.name] for marker in made])


def withdraw(scene: Any, root: Any) -> None:
    if shown := shown_by(root):
        root[_STEPS], root[_SHOWN] = json.dumps(steps_of(root)), "[]"
        erase(scene, shown)


def erase(scene: Any, steps: list[Step]) -> None:
    left = list(steps)
    for marker in list(scene.timeline_markers):
        if (marker.frame, marker.name) in left:
            left.remove((marker.frame, marker.name))
            scene.timeline_markers.remove(marker)


def hand_on(scene: Any) -> None:
    """Give a free timeline to another lesson of the scene."""
    lessons = [root for root in _local_roots(scene) if steps_of(root)]
    if lessons and not any(map(shown_by, lessons)):
        show(scene, lessons[0])


def _local_roots(scene: Any) -> list[Any]:
    return [root for root in roots(scene) if not is_linked(root)]
