"""What a construction may ask for besides primitives. Each becomes primitives once the frame
is known."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ..plane import Array, Values
from .primitives import Drawn
from .text import Text


@dataclass(frozen=True, eq=False)
class Beacon:
    """A centre that may be far away. Off the stage it becomes a pointer at the edge, seen from
    `source`. Where it is not `finite`, `place` is only a far place in the right direction."""

    key: str
    ink: str
    text: Text
    place: Array
    finite: Array
    source: Array
    glyph: str = "centre"
    shown: Values = True
    step: str = ""
    # Markers, such as a turning arrow, that go with it while it is on the stage.
    escort: tuple[Drawn, ...] = ()
    points_the_way: bool = True


@dataclass(frozen=True, eq=False)
class Readout:
    """A line in the table of live values."""

    key: str
    ink: str
    symbol: Text
    values: Array
    unit: str
    # Readouts of one family are written with the same digits.
    family: str
    step: str = ""


@dataclass(frozen=True)
class Legend:
    """A sample and its meaning, at the foot of the frame."""

    ink: str
    sample: Literal["line", "dashes", "swatch", "arrow", "centre", "ring", "diamond", "dot"]
    text: Text


@dataclass(frozen=True)
class ScaleBar:
    """An arrow one unit of length long stands for `scale` of `unit`."""

    key: str
    ink: str
    scale: float
    unit: str


Item = Drawn | Beacon | Readout | Legend | ScaleBar
