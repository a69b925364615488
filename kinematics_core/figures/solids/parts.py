"""The flat parts that links are made of, before they are given a depth."""

from __future__ import annotations

from dataclasses import dataclass, field

from ...maths.arrays import Array
from .regions import Region

# In half-widths of a bar.
PIN = 0.52
BLOCK_LENGTH, BLOCK_HEIGHT = 2.3, 1.45
DETAIL = 0.6


@dataclass(frozen=True)
class Paint:
    """A flat coat on a part's face. An ink that starts with '.' is a variant of the part's."""

    contours: tuple[Array, ...]
    ink: str


@dataclass(eq=False)
class Part:
    """One flat piece of a link, in the link's own frame."""

    link: str
    region: Region
    # The points whose pins pass through it.
    points: list[str] = field(default_factory=list)
    # Its true outline, where the region is only its envelope.
    contours: tuple[Array, ...] | None = None
    paints: list[Paint] = field(default_factory=list)
    # A sleeve is thicker than the bar that runs through it.
    is_sleeve: bool = False
    outline: float = 1.0
    # In place of its link's ink.
    ink: str = ""


@dataclass(eq=False)
class Shaft:
    """Something that runs across the layers between some parts: a pin, a post or a block's shoe.
    It stands at `place` in the frame of `link`."""

    link: str
    place: complex
    radius: float
    parts: list[Part]
    point: str = ""
    # The pieces of ground that it reaches back to.
    supports: list[Part] = field(default_factory=list)
    is_shoe: bool = False


@dataclass
class Kit:
    """Everything to be stacked. Parts in one of `ties` touch, so they share a layer."""

    parts: list[Part] = field(default_factory=list)
    shafts: list[Shaft] = field(default_factory=list)
    ties: list[tuple[Part, Part]] = field(default_factory=list)
