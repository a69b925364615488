"""What a row of a Denavit–Hartenberg table adds to its pair. The motion does not depend on it."""

from __future__ import annotations

from dataclasses import dataclass

from ...maths.arrays import Array
from .pair import AxialPair


@dataclass(frozen=True, eq=False)
class DhJoint:
    """`theta`, in radians, and `d` are as drawn. They grow as the pair's first link turns about its
    axis and travels along it. The row's `link` holds a frame, drawn at `origin` with `axes`."""

    pair: AxialPair
    theta: float
    d: float
    link: str
    origin: Array
    axes: Array
