"""What the figure may ask about the drawing of a pair."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from ...maths.arrays import Array
from ...planar.model.pair import Pair
from ..context import Context
from ..items import Item
from ..primitives import BOLD, Line, Marker
from ..solids.builder import PartsBuilder

_Pair = TypeVar("_Pair", bound=Pair)


@dataclass(frozen=True)
class PairDrawing(ABC, Generic[_Pair]):
    """A kind of pair needs only `add_parts`."""

    pair: _Pair

    @abstractmethod
    def add_parts(self, builder: PartsBuilder) -> None:
        """Bars, pins and pedestals are added afterwards, round what all the pairs have added."""

    def reserve_room(self, builder: PartsBuilder) -> None:
        """Before any pair adds its parts."""

    @property
    def rims(self) -> list[tuple[str, float]]:
        """Points, and how far its parts reach about them. Bars are sized to suit."""
        return [(wheel.centre, wheel.radius) for wheel in self.pair.wheels]

    def marks(self, context: Context) -> Iterable[Item]:
        """What shows its motion, whichever overlays are on."""
        return ()

    def equivalent_linkage(self, context: Context) -> Iterable[Item]:
        """For the overlay `equivalent`: the lower pairs that move as it does for the moment."""
        return ()


def linkage(key: str, *joints: Array) -> Iterator[Item]:
    """Bars from each joint to the next."""
    for number, joint in enumerate(joints):
        yield Marker(f"{key}:joint:{number}", "accent", "ring", joint)
        if number:
            yield Line(f"{key}:bar:{number}", "accent", joints[number - 1], joint, BOLD * 0.85)
