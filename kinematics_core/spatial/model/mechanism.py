"""A mechanism that moves in space."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ... import model
from ...maths.arrays import Array
from ...messages import joined, message
from .dh_joint import DhJoint
from .link import Link
from .pair import AxialPair, Pair


@dataclass(frozen=True, eq=False, kw_only=True)
class Drive(model.Drive):
    """The angle of `link` against `on` about an `axis`, or its travel along that, in their `pair`.
    Without one, it is a point's travel. Each is 0 as drawn."""

    axis: Array
    pair: AxialPair | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Mechanism(model.Mechanism):
    sketch: Mapping[str, Array] = field(repr=False)
    links: Mapping[str, Link] = field(repr=False)
    pairs: tuple[Pair, ...] = field(repr=False)
    drives: tuple[Drive, ...] = field(repr=False)
    dh_joints: tuple[DhJoint, ...] = field(default=(), repr=False)

    @cached_property
    def size(self) -> float:
        places = [place for link in self.links.values() for place in link.shape.values()]
        diagonal = float(np.linalg.norm(np.ptp(places, axis=0)))
        return max([diagonal, *(pair.size for pair in self.pairs)]) or 1.0

    def title(self, drive: model.Drive) -> str:
        """A point that is moved in several directions has them said, and a link that is driven
        against several others has those."""
        assert isinstance(drive, Drive)
        if sum((each.name, each.kind) == (drive.name, drive.kind) for each in self.drives) < 2:
            return drive.name
        if drive.kind != "move":
            return message("{link} on {carrier}", link=drive.link, carrier=drive.on)
        return message("{point} along {direction}", point=drive.point, direction=_said(drive.axis))

    def pairs_of(self, link: str) -> tuple[Pair, ...]:
        return tuple(pair for pair in self.pairs if link in pair.links)


def _said(direction: Array) -> str:
    parts = direction.round(3) + 0.0
    if np.count_nonzero(parts) == 1:
        return "−" * int(parts.sum() < 0) + "xyz"[int(np.abs(parts).argmax())]
    numbers = (message("{number:g}", number=part) for part in parts.tolist())
    return message("({components})", components=joined(", ", numbers))
