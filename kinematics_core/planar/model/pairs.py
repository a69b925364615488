"""Pairs other than pins. Places are in the carrying link's own frame; see `Link`."""

from __future__ import annotations

from dataclasses import dataclass

from ..geometry.cams import Profile
from ..geometry.curves import Curve


@dataclass(frozen=True)
class Guide:
    """A straight line fixed in a link."""

    carrier: str
    origin: complex
    direction: complex


@dataclass(frozen=True)
class Slider:
    """`link` keeps its angle to the carrier while its `point` rides the guide."""

    link: str
    point: str
    guide: Guide

    @property
    def links(self) -> tuple[str, str]:
        return self.link, self.guide.carrier


@dataclass(frozen=True)
class Slot:
    """`point`, of `link` and of any others pinned there, rides a straight slot."""

    link: str
    point: str
    guide: Guide

    @property
    def links(self) -> tuple[str, str]:
        return self.link, self.guide.carrier


@dataclass(frozen=True)
class ArcSlot:
    """`point` rides a circular slot about the carrier's point `around`."""

    link: str
    point: str
    carrier: str
    around: str
    radius: float

    @property
    def links(self) -> tuple[str, str]:
        return self.link, self.carrier


@dataclass(frozen=True)
class LineRoll:
    """A wheel rolls without slip on the left of a straight track."""

    link: str
    centre: str
    radius: float
    guide: Guide

    @property
    def links(self) -> tuple[str, str]:
        return self.link, self.guide.carrier


@dataclass(frozen=True)
class CircleRoll:
    """A wheel rolls without slip outside or inside a circle of the carrier."""

    link: str
    centre: str
    radius: float
    carrier: str
    around: str
    track_radius: float
    inside: bool

    @property
    def links(self) -> tuple[str, str]:
        return self.link, self.carrier


@dataclass(frozen=True)
class Cutter:
    """How teeth are cut. Without a module, they take the one that fits their centres."""

    module: float | None
    pressure_angle: float
    shifts: tuple[float, float]
    backlash: float


@dataclass(frozen=True)
class Gear:
    """Two gears in mesh; with `internal`, the second is the ring. It ties the turning only."""

    links: tuple[str, str]
    centres: tuple[str, str]
    teeth: tuple[int, int]
    internal: bool
    # Between the centres, as drawn or as the link that holds both has it.
    distance: float
    cutter: Cutter
    # A flank of the first gear, in place of the involute.
    profile: Curve | None

    @property
    def radii(self) -> tuple[float, float]:
        """Of the circles that roll on each other."""
        first, second = self.teeth
        share = self.distance / (second - first if self.internal else second + first)
        return first * share, second * share


@dataclass(frozen=True)
class Rack:
    """A pinion on the left of a rack's pitch line. Like a gear, it ties the turning only."""

    link: str
    centre: str
    teeth: int
    radius: float
    guide: Guide
    cutter: Cutter

    @property
    def links(self) -> tuple[str, str]:
        return self.link, self.guide.carrier


@dataclass(frozen=True)
class Belt:
    """Two pulleys whose centres are both on the link `frame`."""

    links: tuple[str, str]
    centres: tuple[str, str]
    radii: tuple[float, float]
    crossed: bool
    frame: str


@dataclass(frozen=True)
class Ellipses:
    """Two equal ellipses that roll on each other, each turning about a focus. `axis` is the
    direction from the first's pivot to its other focus."""

    links: tuple[str, str]
    centres: tuple[str, str]
    eccentricity: float
    distance: float
    axis: float


@dataclass(frozen=True)
class Cam:
    """The follower's `point` is a knife-edge, a roller's centre, or a point of a flat face whose
    normal, away from the cam, is `face`."""

    link: str
    centre: str
    follower: str
    point: str
    profile: Profile
    roller: float
    face: complex | None

    @property
    def links(self) -> tuple[str, str]:
        return self.link, self.follower


Pair = Slider | Slot | ArcSlot | LineRoll | CircleRoll | Gear | Rack | Belt | Ellipses | Cam
