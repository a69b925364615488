"""How stout a mechanism's parts are."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ....spatial.pairs.face import Face
from ....spatial.pairs.gear import Gear
from ....spatial.pairs.slot import Slot
from ....spatial.solver.motion import Motion

# How many widths a mechanism's size is, at the least and at the most.
_STOUT, _SLENDER = 32.0, 72.0
# In widths: the least length of its usual link, and the least distance between two balls of one.
_LEAST_LINK, _LEAST_BALLS = 5.0, 8.0


def width_of(sweep: Motion) -> float:
    mechanism, size = sweep.mechanism, _size(sweep)
    shortest, balls = [], [size]
    for name, link in mechanism.links.items():
        held = {pair.pivots[name] for pair in mechanism.pairs_of(name) if name in pair.pivots}
        spans = {
            (a, b): float(space.length(link.shape[a] - link.shape[b]))
            for a, b in combinations(link.shape, 2)
        }
        balls += [span for ends, span in spans.items() if held.issuperset(ends)]
        if name != mechanism.ground:
            shortest += sorted(span for span in spans.values() if span > size / _SLENDER)[:1]
    usual = float(np.median(shortest or [size]))
    return max(min(size / _STOUT, usual / _LEAST_LINK, min(balls) / _LEAST_BALLS), size / _SLENDER)


def _size(sweep: Motion) -> float:
    """As it will look: with its travel, its wheels and its plates."""
    mechanism = sweep.mechanism
    paths = np.vstack([sweep.position(point) for point in mechanism.sketch])
    sizes = [mechanism.size, 0.6 * _diagonal(paths)]
    for pair in mechanism.pairs:
        sizes.append((2.3 if isinstance(pair, Gear) else 1.7) * pair.size)
        if isinstance(pair, Face | Slot):
            path = sweep.of_link(pair.links[1]).own(sweep.position(pair.point))
            sizes.append(0.8 * _diagonal(path))
    return max(sizes)


def _diagonal(places: Array) -> float:
    return float(space.length(np.ptp(places, axis=0)))
