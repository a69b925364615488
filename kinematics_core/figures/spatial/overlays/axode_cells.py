"""Of an axode that would be a tangle if it were whole, the part that the axis is passing."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ....maths.arrays import Array
from ...primitives import NORMAL, THIN, Curve
from ..context import Context

RULING_WEIGHT, EDGE_WEIGHT = THIN * 0.85, NORMAL * 1.2
# In lengths of a ruling: the way from one to the next, and how much is seen to each side of the
# axis.
_CELL, _SEEN = 0.16, 1.1
# Each cell is an object of its own.
_MOST_CELLS = 90


class Stretch(NamedTuple):
    """Part of both surfaces, as rulings[link, moment, end, xyz], each in its link's own frame."""

    rulings: Array
    # How far the axis has come along them, and when.
    way: Array
    times: Array


def passing_cells(
    context: Context, key: str, ink: str, stretches: Sequence[Stretch], side: int, length: float
) -> Iterator[Curve]:
    """Each is a ruling with the edges that lead to the next, and shows while the axis is near."""
    step = max(_CELL * length, float(stretches[-1].way[-1]) / _MOST_CELLS)
    reach = max(_SEEN * length, 3 * step)
    # While the axis is away, it leaves one stretch behind before it nears the next.
    stretches = [each._replace(way=each.way + k * reach) for k, each in enumerate(stretches)]
    times = np.concatenate([each.times for each in stretches])
    way = np.concatenate([each.way for each in stretches])
    cycle, whole, now = context.cycle, float(way[-1]), context.motion.times
    now = np.interp(np.where(now > cycle.duration, now % cycle.duration, now), times, way)
    goes_on = cycle.kind != "once" and times[0] == 0 and np.isclose(times[-1], cycle.duration)
    for number, each in enumerate(stretches):
        count = max(round(float(np.ptp(each.way)) / step), 1)
        marks = np.linspace(each.way[0], each.way[-1], count + 1)
        for cell, (first, last) in enumerate(itertools.pairwise(marks)):
            inner = each.way[(each.way > first) & (each.way < last)]
            columns = each.rulings[side].reshape(-1, 6).T
            ends = [np.interp([first, *inner, last], each.way, column) for column in columns]
            one, other = np.reshape(ends, (2, 3, -1)).swapaxes(1, 2)
            apart = np.abs(now - (first + last) / 2)
            apart = np.minimum(apart, whole - apart) if goes_on else apart
            shown, own = apart < reach, f"{key}:{number}:{cell}"
            ruling = np.array([one[0], other[0]])
            yield Curve(own, ink, (ruling,), RULING_WEIGHT, shown=shown)
            yield Curve(f"{own}:edges", ink, (one, other), EDGE_WEIGHT, shown=shown)
