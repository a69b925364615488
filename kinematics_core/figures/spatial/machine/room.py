"""What is in a new part's way, over the whole motion."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence

import numpy as np

from ....maths.arrays import Array
from .envelopes import gaps
from .kit import Part
from .site import Site
from .sizes import CLEARANCE

# What a clash costs, against about 1 for a bend in a bar.
CLASH = 40.0
# Poses of one link against another are taken as one if its far corners differ by less than this.
_CELL = 1.5
# So many distances are found at once.
_AT_ONCE = 40_000


class Room:
    """The parts so far, in groups by a key. A part is tested in its own link's frame, against the
    drums of all the others in up to `most` poses each."""

    def __init__(self, site: Site, most: int) -> None:
        self._site, self._most = site, most
        self.groups: dict[Hashable, Sequence[Part]] = {}
        self._poses: dict[tuple[str, str], tuple[Array, Array]] = {}
        self._sweeps: dict[tuple[Part, str], tuple[Array, Array, Array]] = {}
        self._gaps: dict[tuple[Part, Part], float] = {}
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
        others = [
            other
            for other in self.parts
            if other.link != part.link and not any(fit in other.fits for fit in part.fits)
        ]
        known = self._gaps
        if new := [other for other in others if (part, other) not in known]:
            self._measure(part, new)
        return [(other, gap) for other in others if (gap := known[part, other]) < CLEARANCE]

    def _measure(self, part: Part, others: list[Part]) -> None:
        self.tests += 1
        sweeps = [self._sweep(other, part.link) for other in others]
        drums, lows, highs = (np.concatenate(each, axis=1) for each in zip(*sweeps, strict=True))
        owners = np.repeat(np.arange(len(others)), [each[0].shape[1] for each in sweeps])
        low, high = part.box
        close = np.flatnonzero(((lows < high[:, None]) & (highs > low[:, None])).all(0))
        least = np.full(len(others), np.inf)
        step = max(_AT_ONCE // len(part.beads), 16)
        for start in range(0, len(close), step):
            rows = close[start : start + step]
            found = gaps(drums[:, rows].T, part.beads)
            is_near = found < CLEARANCE
            np.minimum.at(least, owners[rows[is_near]], found[is_near])
        for other, gap in zip(others, least.tolist(), strict=True):
            self._gaps[part, other] = gap
            self._gaps.setdefault((other, part), gap)

    def _sweep(self, part: Part, link: str) -> tuple[Array, Array, Array]:
        """A part's drums in all poses as columns, and the corners of their boxes."""
        if (part, link) not in self._sweeps:
            origin, axes = self._relative(part.link, link)
            own = part.drums.astype(np.float32)
            drums = np.empty((10, len(own), len(origin)), np.float32)
            drums[:3], drums[3:6] = own[:, :3] @ axes + origin.T[:, None], own[:, 3:6] @ axes
            drums[6:] = own.T[6:, :, None]
            flat = drums.reshape(10, -1)
            along = np.abs(flat[3:6])
            reach = along * flat[6] + np.sqrt(np.abs(1 - along**2)) * flat[8] + flat[9] + CLEARANCE
            self._sweeps[part, link] = flat, flat[:3] - reach, flat[:3] + reach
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


def price(gap: float) -> float:
    """It rises steeply through the clearance, and on with the depth of a clash."""
    return CLASH * (min(1 - gap / CLEARANCE, 1) ** 2 + 0.5 * max(-gap, 0))
