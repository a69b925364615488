"""The frame rate for which an earlier release lettered a pace. It did not store that, but a label's
tag is a digest of its words, so the usual rates can be tried."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from typing import Any

from ...kinematics_core.definitions import AnyMechanism
from ...kinematics_core.figures.sheet import backing, header
from ...kinematics_core.figures.sheet.cards import words
from ...kinematics_core.figures.text import text
from ...kinematics_core.figures.timeline import still
from ...kinematics_core.solved import cycle_of
from . import rig
from .models import flat_model
from .tags import members, tag_of

# Blender's own rate comes first, and then the command's.
_USUAL = (24, 30, 25, 60, 50, 12, 120)


def other_rate(root: Any, fps: float) -> float:
    """A rate at which its pace is true, if it is not at `fps`; else, or if none is found, 0."""
    label, timeline = members(root).get("pace"), rig.timeline_of(root)
    if not label or len(timeline.times) < 2:
        return 0
    step = float(
        (timeline.times[1] - timeline.times[0]) / (timeline.starts[1] - timeline.starts[0])
    )
    digest, mechanism = tag_of(label.data).rpartition(":")[2], rig.mechanism_of(root)
    rates = (rate for rate in (fps, *_USUAL) if digest in _digests(mechanism, step * rate))
    found = next(rates, fps) if step > 0 else fps
    return 0 if found == fps else found


@lru_cache(maxsize=32)
def _digests(mechanism: AnyMechanism, speed: float) -> set[str]:
    """`speed` is the real time that a second of video shows."""
    timeline = replace(still(0.0), slowdown=1 / speed)
    said = header.pace(cycle_of(mechanism), timeline, mechanism.view.point)
    label = words("pace", "muted", text(said), 0j)
    return {flat_model(each, 1.0).signature for each in (label, *backing.haloed([label]))}
