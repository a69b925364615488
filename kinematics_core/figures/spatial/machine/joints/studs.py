"""How a link holds something at one of its points: on a stalk, or on a stud that stands on a
pad."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from .....maths.arrays import Array
from ..envelopes import capsules, drum
from ..kit import Part, Port, round_part, stacked
from ..site import FRONT, Site
from ..sizes import NECK, PAD, PAD_FACE, PITCH
from ..stock import ENAMEL, cylinder, hexagon
from ..vectors import Line, distinct, norm, unit

# From the point to where a stalk's rod begins.
_STALK = 2.9
# Links shorter than this have no room for a stalk.
_SHORT = 4.5


class Stud(NamedTuple):
    """It leads from a point of a link along a `line`, for a `length`."""

    link: str
    line: Line
    length: float
    has_pad: bool
    cost: float

    @property
    def port(self) -> Port:
        if self.has_pad:
            return Port(self.line.at(self.length), self.line.axis, PAD, (1,))
        return Port(self.line.at(self.length), self.line.axis, 0.0, (1,))

    def parts(self, start: float, radius: float, fit: Hashable) -> Iterator[Part]:
        """With a neck of some radius from a station on."""
        link, line, length = self.link, self.line, self.length
        foot = length - (PAD_FACE if self.has_pad else 0.6)
        if foot > start:
            drums = capsules(line.at(min(start + radius, foot)), line.at(foot), radius)
            yield Part(
                link, drums, lambda: [cylinder(line, start, length, radius, "metal")], (fit,)
            )
        if self.has_pad:
            pad = round_part(link, line, (foot, length + PAD_FACE), PAD, ENAMEL)
            top = length + PAD_FACE + 0.2
            nut = hexagon(line, length, top, 0.6, "metal")
            drums = stacked(pad.drums, drum(line, length, top, 0.6))
            yield Part(link, drums, lambda: [*pad.shells(), nut], ((fit, PAD),))
        else:
            yield round_part(link, line, (foot, length + 0.2), NECK + 0.36, "metal", fit)


def studs(site: Site, link: str, place: Array, *wishes: Array) -> list[Stud]:
    """The ways to hold a point: straight from the rest of the link, or square to it, or along some
    other directions that are wished for."""
    others = [] if link == site.ground else site.others(link, place)
    # What is free to spin must be round.
    if (way := unit(others[0] - place) if site.is_rod(link) else site.strut(link)) is not None:
        return [Stud(link, Line(place, way), _STALK, False, 0.0)]
    found = [
        Stud(link, Line(place, straight), _STALK, False, 0.0)
        for straight in distinct(each - place for each in others[:1] if norm(each - place) > _SHORT)
    ]
    grain = site.grain(link)
    if len(others) > 1:
        found = [stud._replace(cost=1.0) for stud in found]
    for number, way in enumerate(distinct([*grain, *wishes])):
        # A pad before the point would hide it.
        cost = 0.4 + 0.02 * number + 1.5 * (number >= len(grain)) + 0.2 * float(way @ FRONT)
        found += [Stud(link, Line(place, way), k * PITCH, True, cost + k - 1) for k in (1, 2)]
    return found
