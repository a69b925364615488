"""What is in a new part's way, over the whole motion."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from ....maths.arrays import Array
from .envelopes import distances, gaps
from .kit import Part
from .site import Site
from .sizes import CLEARANCE

# What a clash costs, against about 1 for a bend in a bar.
CLASH = 40.0
# Poses of one link against another are taken as one if its far corners differ by less than this.
_CELL = 1.5
# So many distances are found at once.
_AT_ONCE = 40_000
# A part with more beads, such as a large wheel, is tested cluster by cluster.
_MANY_BEADS = 1000


class _Sweep(NamedTuple):
    """A part's drums in all poses as columns, the corners of their boxes, and those of the
    whole."""

    drums: Array
    lows: Array
    highs: Array
    box: Array


class Room:
    """The parts so far, in groups by a key. A part is tested in its own link's frame, against the
    drums of all the others in up to `most` poses each."""

    def __init__(self, site: Site, most: int) -> None:
        self._site, self._most = site, most
        self.groups: dict[Hashable, Sequence[Part]] = {}
        self._poses: dict[tuple[str, str], tuple[Array, Array]] = {}
        self._sweeps: dict[tuple[Part, str], _Sweep] = {}
        # For each part, those that it has been tested against, and those that came near.
        self._known: dict[Part, set[Part]] = defaultdict(set)
        self._near: dict[Part, dict[Part, float]] = defaultdict(dict)
        # How many parts have been tested: the measure of the search's effort.
        self.tests = 0

    @property
    def parts(self) -> Iterator[Part]:
        return (part for group in self.groups.values() for part in group)

    def cost(self, parts: Iterable[Part], bound: float = np.inf) -> float:
        """Of adding some parts. It stops counting at the bound."""
        total = 0.0
        for part in parts:
            total += sum(price(gap) for _, gap in self.near(part))
            if total >= bound:
                break
        return total

    def near(self, part: Part) -> list[tuple[Part, float]]:
        """The parts that come within the clearance of one, with their least distance from it."""
        present = set().union(*self.groups.values())
        if new := present - self._known[part]:
            self._known[part] |= new
            fits = set(part.fits)
            if new := {
                each for each in new if each.link != part.link and fits.isdisjoint(each.fits)
            }:
                self._measure(part, [each for each in self.parts if each in new])
        return [(other, gap) for other, gap in self._near[part].items() if other in present]

    def _measure(self, part: Part, others: list[Part]) -> None:
        self.tests += 1
        low, high = part.box
        for other in others:
            self._known[other].add(part)
        whole = np.array([self._sweep(other, part.link).box for other in others])
        is_close = ((whole[:, 0] < high) & (whole[:, 1] > low)).all(1)
        if not (others := list(compress(others, np.asarray(is_close).tolist()))):
            return
        sweeps = [self._sweep(other, part.link)[:3] for other in others]
        drums, lows, highs = (np.concatenate(each, axis=1) for each in zip(*sweeps, strict=True))
        owners = np.repeat(np.arange(len(others)), [each[0].shape[1] for each in sweeps])
        close = np.flatnonzero(((lows < high[:, None]) & (highs > low[:, None])).all(0))
        least = np.full(len(others), np.inf)
        for rows, beads in _batches(part, drums, close):
            found = gaps(drums[:, rows].T, beads)
            is_near = found < CLEARANCE
            np.minimum.at(least, owners[rows[is_near]], found[is_near])
        for other, gap in zip(others, least.tolist(), strict=True):
            if gap < CLEARANCE:
                self._near[part][other] = self._near[other][part] = gap

    def _sweep(self, part: Part, link: str) -> _Sweep:
        if (part, link) not in self._sweeps:
            origin, axes = self._relative(part.link, link)
            own = part.drums.astype(np.float32)
            drums = np.empty((10, len(own), len(origin)), np.float32)
            drums[:3], drums[3:6] = own[:, :3] @ axes + origin.T[:, None], own[:, 3:6] @ axes
            drums[6:] = own.T[6:, :, None]
            flat = drums.reshape(10, -1)
            along = np.abs(flat[3:6])
            reach = along * flat[6] + np.sqrt(np.abs(1 - along**2)) * flat[8] + flat[9] + CLEARANCE
            lows, highs = flat[:3] - reach, flat[:3] + reach
            box = np.array([lows.min(1), highs.max(1)])
            self._sweeps[part, link] = _Sweep(flat, lows, highs, box)
        return self._sweeps[part, link]

    def _relative(self, link: str, seen_from: str) -> tuple[Array, Array]:
        """The poses that differ, with their axes as [xyz, axis, pose]."""
        if (link, seen_from) not in self._poses:
            site = self._site
            origin, axes = site.pose(link, seen_from)
            middle, radius = site.reach(seen_from if link == site.ground else link)
            corners = (origin + middle @ axes)[:, None] + (radius + 5) * axes
            corners = (corners - corners[0]).reshape(-1, 9)
            weights, cell = 1009.0 ** (np.arange(9) / 2), _CELL * min(120 / self._most, 1)
            while len(kept := np.unique(np.rint(corners / cell) @ weights, True)[1]) > self._most:
                cell *= 1.25
            self._poses[link, seen_from] = (
                origin[kept].astype(np.float32),
                np.ascontiguousarray(axes[kept].T, np.float32),
            )
        return self._poses[link, seen_from]


def _batches(part: Part, drums: Array, close: Array) -> Iterator[tuple[Array, Array]]:
    """Some of the `close` columns of drums, with those of a part's beads that may be near them."""
    if len(part.beads) < _MANY_BEADS:
        step = max(_AT_ONCE // len(part.beads), 16)
        for start in range(0, len(close), step):
            yield close[start : start + step], part.beads
        return
    spheres, clusters = part.clusters
    for rows in np.array_split(close, 1 + len(close) // _MANY_BEADS) if len(close) else ():
        is_near = distances(drums[:, rows].T, spheres) - drums[9, rows] < 2 * CLEARANCE
        for number in np.flatnonzero(is_near.any(1)):
            yield rows[is_near[number]], clusters[number]


def price(gap: float) -> float:
    """It rises steeply through the clearance, and on with the depth of a clash."""
    return CLASH * (min(1 - gap / CLEARANCE, 1) ** 2 + 0.5 * max(-gap, 0))
