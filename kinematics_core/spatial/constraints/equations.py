"""An equation of a pair or a drive, and the sites that it is written in."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from ...maths.arrays import Array, wrapped
from ...messages import Message
from .body import Bodies, Site
from .jets import Series, difference


@dataclass(frozen=True, eq=False)
class Equation:
    """measure = constant, plus a drive's coordinate if it has one.

    A vector measure has three rows, of which only `count` need be independent. `wording` says
    how far out it is, given that as a length or an angle.
    """

    measure: Callable[[Bodies], Series]
    links: tuple[int, ...]
    wording: Callable[[str], Message]
    count: int = 1
    is_angle: bool = False
    constant: float = 0.0
    drive: int | None = None
    # For an angle that is known only but for so much.
    period: float = 0.0
    # Whether its constant is whatever the assembled pose makes it, as for teeth in mesh.
    is_phase: bool = False
    # Whether it ties only velocities, so that the pose is an integral over the motion.
    is_rate: bool = False
    # In place of `wording` for a residual below 0, where the sign tells something.
    wording_below: Callable[[str], Message] | None = None

    def residual(self, bodies: Bodies, inputs: Sequence[Series]) -> Series:
        """`inputs` are the drives' coordinates, with as many derivatives as the bodies have."""
        jet = self.measure(bodies)
        if self.drive is not None:
            jet = difference(jet, inputs[self.drive])
        value = jet[0] - self.constant if self.constant else jet[0]
        return wrapped(value, self.period) if self.period else value, *jet[1:]


class Sites(Protocol):
    """Lengths are divided by `scale` for the solver."""

    scale: float

    def number(self, link: str) -> int: ...

    def place(self, link: str, own: Array) -> Site: ...

    def point(self, link: str, point: str) -> Site: ...

    def direction(self, link: str, own: Array) -> Site: ...
