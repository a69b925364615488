"""Lines along the axes of pins and centres, which join what is drawn there at different depths."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..maths import space
from ..maths.arrays import Array, Values
from ..maths.plane import dot
from .context import Context
from .items import FarCentre
from .primitives import THIN, Arrow, Drawn, Line, Marker
from .tolerances import TINY, UNSEEN

Mark = Drawn | FarCentre

# In heights of the picture: a shorter leader would be lost in the pin's head.
_SHORTEST = 0.012
# Shares of the cycle, none a round one. Places are the same if they agree at most of them, since a
# centre is anywhere while its link rests.
_MOMENTS = (np.arange(7) + 0.37) / 7


@dataclass(eq=False)
class Axis:
    """The line square to the plane through a `point`, or through a marker that is at none. Some
    `marks` stand or end on it, and some lines are only `passing` through it."""

    key: str
    place: Values
    point: str = ""
    marks: list[Mark] = field(default_factory=list)
    passing: list[Mark] = field(default_factory=list)


def axes_of(context: Context, marks: Sequence[Mark]) -> list[Axis]:
    """The marks are in the plane. The points' axes come first."""
    frames = (_MOMENTS * context.samples).astype(int)
    axes = [Axis(f"leader:{p}", context.place(p), p) for p in context.mechanism.material_points]
    markers = [mark for mark in marks if isinstance(mark, Marker | FarCentre)]
    known = np.zeros((len(axes) + len(markers), len(frames)), complex)
    known[: len(axes)] = [axis.place[frames] for axis in axes]
    points = known[: len(axes)]

    def matching(offsets: Array) -> list[Axis]:
        agrees = np.abs(offsets) < UNSEEN * context.extent
        return [axes[k] for k in np.flatnonzero(2 * agrees.sum(1) > len(frames))]

    for marker in markers:
        place = space.of_frames(marker.place, frames)
        if not (found := matching(known[: len(axes)] - place)):
            known[len(axes)] = place
            axes.append(Axis(f"leader:{marker.key}", marker.place))
        (found or axes[-1:])[0].marks.append(marker)
    for line in (mark for mark in marks if isinstance(mark, Line | Arrow)):
        start, end = (space.of_frames(place, frames) for place in line.places())
        for place in start, end:
            for axis in matching(known[: len(axes)] - place)[:1]:
                axis.marks.append(line)
        if isinstance(line, Line):
            for axis in matching(points - start - _share(points, start, end) * (end - start)):
                # A perpendicular always points at the crank's pivot, but need not reach it.
                share = _share(axis.place, *line.places())
                reaches = np.abs(share - 0.5) < 0.5 + UNSEEN
                axis.passing.append(line.changed(shown=line.shown & reaches))
    return axes


def _share(places: Values, start: Values, end: Values) -> Values:
    """How far along a line the feet of places are: 0 at its start, and 1 at its end."""
    return dot(places - start, end - start) / np.maximum(dot(end - start, end - start), TINY)


def leader(axis: Axis, depths: Sequence[tuple[Values, Values]], extent: float) -> Iterator[Line]:
    """`depths` are those that it must join, each with the frames in which it is shown."""
    if len(depths) < 2:
        return
    rows = np.broadcast_arrays(*(np.where(shown, z, np.nan) for z, shown in depths))
    back, front = np.nan_to_num(np.fmin.reduce(rows)), np.nan_to_num(np.fmax.reduce(rows))
    if np.any(shown := front - back > _SHORTEST * extent):
        ends = space.lifted(axis.place, back), space.lifted(axis.place, front)
        yield Line(axis.key, "text", *ends, THIN, shown=shown)
