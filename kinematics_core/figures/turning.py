"""Turning a mechanism by hand: the search along its motion for the pose that a pointer asks for.

A path is where one material point is in the picture, in pixels, at each of a run of moments.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..maths.arrays import Array, wrapped
from .timeline import Timeline

# In pixels: less is the rounding of single precision.
NOISE = 2e-3
# Of a path's extent: a dead centre this near is passed by the flywheel's momentum, and a shorter
# retreat is a tremble of the hand, not a change of sense.
_COASTING = 0.04


def extent(path: Array) -> float:
    """The diagonal of the box round a path."""
    return float(np.hypot(np.ptp(path.real), np.ptp(path.imag)))


def surround(starts: Array, ends: Array) -> bool:
    """Whether every ray from the origin meets one of these segments."""
    low, high = np.sort(np.angle([starts, ends]), axis=0)
    # Those that cross the negative x axis cover the angles outside their ends.
    crosses = high - low > np.pi
    if not crosses.any():
        return False
    order = np.argsort(low[~crosses])
    begins = np.append(low[~crosses][order], high[crosses].min())
    covered = np.maximum.accumulate(np.append(low[crosses].max(), high[~crosses][order]))
    return bool((np.minimum(begins, begins[-1]) <= covered).all())


@dataclass
class Follower:
    """A point that is pulled along its path. `at` counts moments, and runs on past the ends of a
    path that `loops`. `sense` is 1 while it is turned forward, and −1 while backward."""

    path: Array
    loops: bool
    at: int
    sense: int = 1

    def __post_init__(self) -> None:
        self._slack, self._furthest = _COASTING * extent(self.path), self.at

    def place(self, at: int) -> complex:
        return complex(self.path[at % len(self.path)])

    def pull(self, pointer: complex) -> int:
        """Go downhill in the distance to the pointer, so never to another part of the cycle. At a
        dead centre both ways lead downhill, and the present sense is kept unless the other
        way comes clearly nearer."""
        back, onward = (self._downhill(self.at, way, pointer) for way in (-self.sense, self.sense))
        if back != self.at:
            onward = self._past_dead_centre(pointer, back) if onward == self.at else onward
            # The moments of the way back fall between those of the way out.
            step = abs(self.place(onward) - self.place(onward - self.sense))
            loss = abs(self.place(onward) - pointer) - abs(self.place(back) - pointer)
            onward = onward if onward != self.at and loss <= max(self._slack, step) else back
        self.at = onward
        if (self.at - self._furthest) * self.sense >= 0:
            self._furthest = self.at
        elif self._retreat() > self._slack:
            self.sense, self._furthest = -self.sense, self.at
        return self.at

    def _ahead(self, start: int, sense: int) -> Array:
        """The places from `start` on, for one lap or to the path's end."""
        if not self.loops:
            return self.path[start::sense]
        return self.path.take(start + sense * np.arange(len(self.path)), mode="wrap")

    def _downhill(self, start: int, sense: int, pointer: complex) -> int:
        """The first of the nearest moments before the distance rises. A dwell is level ground."""
        gaps = np.abs(self._ahead(start, sense) - pointer)
        gaps = gaps[: _first(gaps > np.minimum.accumulate(gaps) + NOISE)]
        return start + sense * _first(gaps <= gaps.min() + NOISE)

    def _past_dead_centre(self, pointer: complex, back: int) -> int:
        """Where it comes to if the path just ahead turns round towards `back`; or else here."""
        ahead = self._ahead(self.at, self.sense)
        near = ahead[: _first(np.abs(ahead - ahead[0]) > self._slack) + 1]
        tip = int((near * np.conj(ahead[0] - self.place(back))).real.argmax())
        if tip == len(near) - 1:
            return self.at
        start = self.at + self.sense * tip
        beyond = self._downhill(start, self.sense, pointer)
        return self.at if beyond == start else beyond

    def _retreat(self) -> float:
        """The length of path between here and the furthest moment that was reached."""
        passed = self._ahead(self.at, self.sense)[: abs(self._furthest - self.at) + 1]
        return float(np.abs(np.diff(passed)).sum())


def _first(flags: Array) -> int:
    """Their number, if none is true."""
    return int(flags.argmax()) if flags.any() else len(flags)


class Reach(NamedTuple):
    """The moments of a timeline that a hand moves through, and which of them it starts from."""

    moments: Array
    loops: bool
    start: int


def reach(timeline: Timeline, moment: int, period: float) -> Reach | None:
    """In a lesson the hand keeps to one stretch in which the mechanism plays, and goes round in it
    if that holds a whole cycle. From a rest it takes the same pose in such a stretch, if there is
    one. `period` is the cycle's duration, or 0 if the motion does not repeat."""
    if timeline.loops:
        return Reach(np.arange(len(timeline.times)), True, moment)
    found = [_reach_in(run, timeline.times, moment, period) for run in _playing(timeline)]
    return min(
        filter(None, found),
        key=lambda each: (
            moment not in each.moments,
            not each.loops,
            abs(each.moments[each.start] - moment),
        ),
        default=None,
    )


def _playing(timeline: Timeline) -> list[Array]:
    """The runs of moments in which time goes on."""
    goes_on = np.diff(timeline.times) != 0
    moments = np.flatnonzero(np.append(goes_on, goes_on[-1:].any()) & ~timeline.held)
    runs = np.split(moments, np.flatnonzero(np.diff(moments) > 1) + 1)
    return [run for run in runs if len(run) > 1]


def _reach_in(run: Array, times: Array, moment: int, period: float) -> Reach | None:
    """None if the run does not pass through the moment's pose."""
    steps, gaps = np.diff(times[run]), times[run] - times[moment]
    if period:
        steps, gaps = steps % period, wrapped(gaps, period)
    step = float(np.median(steps))
    # A run stops one step short of the rest that follows it.
    alike = np.flatnonzero(np.abs(gaps) < 1.5 * step)
    if not len(alike):
        return None
    start = int(moment - run[0] if moment in run else alike[np.abs(gaps[alike]).argmin()])
    count = round(period / step)
    if not 1 < count <= len(run):
        return Reach(run, False, start)
    first = min(start - start % count, len(run) - count)
    return Reach(run[first : first + count], True, start - first)


def within_range(frame: float, length: int, first: int, last: int) -> float:
    """A frame that shows the same in a loop of this length, from `first` to `last` if they hold a
    whole loop. It changes only on leaving them, so that all else in the scene moves on smoothly."""
    if first <= frame < last + 1:
        return frame
    return first + (frame - first) % (length * max((last + 1 - first) // length, 1))
