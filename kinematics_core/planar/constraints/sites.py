"""How a pair, which knows links and points by name, finds them in the solver's terms."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from .measures import Angle, Site


@dataclass(frozen=True)
class Sites:
    """The solver counts lengths from `origin` in units of `scale`, and links by `index`."""

    index: Mapping[str, int]
    shapes: Sequence[Mapping[str, complex]]
    origin: complex
    scale: float
    # A point, on whichever of the links that are pinned there is at hand.
    pin: Callable[[str], Site]

    def angle(self, link: str) -> Angle:
        return Angle(self.index[link])

    def point(self, link: str, point: str) -> Site:
        return Site(self.index[link], self.shapes[self.index[link]][point])

    def place(self, link: str, place: complex) -> Site:
        """A place in the link's own frame, given in the file's unit."""
        return Site(self.index[link], (place - self.origin) / self.scale)
