"""Which parts ever meet during the cycle, as seen along the pins."""

from __future__ import annotations

import numpy as np

from ...maths.arrays import TURN, Array
from ...planar.solver.motion import Motion
from .parts import Part

# Most parts that meet are found in every so many of the looks.
_COARSE = 8


class Sweeps:
    """It takes so many `looks` for each turn of the fastest link, up to four turns."""

    def __init__(self, motion: Motion, width: float, looks: int = 90) -> None:
        self.width = width
        self.poses = {}
        turns = max(np.abs(np.diff(motion.of_link(n).turn)).sum() for n in motion.mechanism.links)
        every = max(len(motion.times) // int(looks * np.clip(turns / TURN, 1, 4)), 1)
        for name in motion.mechanism.links:
            link = motion.of_link(name)
            rotation = link.rotation[::every]
            self.poses[name] = link.base[0][::every] - rotation * link.anchor, rotation

    def _circle(self, part: Part) -> tuple[complex, float]:
        middle, reach = part.region.bounding_circle
        return middle, reach + self.width

    def seen(self, link: str, places: Array, observer: str | None = None) -> Array:
        """A link's own places as [look, place], in the frame of another link or the world's."""
        shift, rotation = self.poses[link]
        if observer is not None:
            own_shift, own_rotation = self.poses[observer]
            shift, rotation = (shift - own_shift) / own_rotation, rotation / own_rotation
        return shift[:, None] + rotation[:, None] * places

    def touches(self, part: Part, link: str, places: Array, clearance: float) -> bool:
        """Whether any of a link's places ever comes near the part."""
        seen = self.seen(link, places, part.link)[: 1 if link == part.link else None]
        centre, radius = self._circle(part)
        near = seen[np.abs(seen - centre) < radius + clearance]
        tries = (near[::_COARSE], near) if len(near) > 500 else (near,)
        return any(each.size and part.region.distance(each).min() < clearance for each in tries)

    def collide(self, a: Part, b: Part, clearance: float, both_ways: bool = False) -> bool:
        (first, near), (second, far) = self._circle(a), self._circle(b)
        if np.abs(self.seen(a.link, np.array([first]), b.link) - second).min() > near + far:
            return False
        small, large = (a, b) if near < far else (b, a)
        ways = ((small, large), (large, small))[: 1 + both_ways]
        return any(self.touches(q, p.link, p.region.samples, clearance) for p, q in ways)

    def covered_share(self, part: Part, cover: Part, depth: float) -> float:
        """How much of a part's edge lies so deep within another part, on average."""
        seen = self.seen(part.link, part.region.samples, cover.link)[::_COARSE]
        return float((cover.region.distance(seen) < -depth).mean())
