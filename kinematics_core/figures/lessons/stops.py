"""Where a presentation waits for the lecturer's next click. Stops are a timeline's moments."""

from __future__ import annotations

import numpy as np

from ...maths.arrays import Array
from ..timeline import Timeline

# Into how many equal parts a cycle may be divided, the best first.
_DIVISIONS = (12, 8, 10, 6, 9, 15, 16)


def stops(timeline: Timeline) -> Array:
    """The start, and the end of each step of a lesson. Without one, evenly spaced positions."""
    found = _step_ends(timeline) if timeline.marks else _even_positions(timeline)
    ends = [0] if timeline.loops else [0, len(timeline.times) - 1]
    return np.union1d(found, ends).astype(int)


def _step_ends(timeline: Timeline) -> Array:
    """A step that rests ends there: a swing of the camera after that leads to the next."""
    firsts = np.searchsorted(timeline.starts, [frame for frame, _ in timeline.marks])
    steps = (step for step in np.split(np.arange(len(timeline.times)), firsts)[1:] if len(step))
    return np.array([max(step[timeline.held[step]], default=step[-1]) for step in steps])


def _even_positions(timeline: Timeline) -> Array:
    """If it can be, their number divides the cycle's frames, so that each is exactly baked."""
    # An orbit holds several cycles.
    cycles = 1 + int((np.diff(timeline.times) < 0).sum())
    length = timeline.length // cycles
    count = cycles * next((n for n in _DIVISIONS if length % n == 0), _DIVISIONS[0])
    frames = np.arange(count) * timeline.length // count
    return np.searchsorted(timeline.starts, frames)


def next_stop(timeline: Timeline, moment: int) -> int:
    """In a loop, the one after the last is the first of the next lap, which is counted on."""
    last = len(timeline.times) - (not timeline.loops)
    return int(min((stop for stop in stops(timeline) if stop > moment), default=last))


def previous_stop(timeline: Timeline, moment: int) -> int:
    every = stops(timeline)
    return int(max(every[every < moment], default=every[-1] if timeline.loops else 0))
