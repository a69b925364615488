"""`[[slider]]`: a block on a straight guide."""

from __future__ import annotations

from dataclasses import dataclass

from ...messages import Message, message
from ...reading.fields import Table
from ...reading.roles import Role
from ..constraints.equations import Equation
from ..constraints.sites import Sites
from ..model.guided import GuidedPair, StraightGuide
from ..model.pair import PairCount
from .parts import Parts
from .table import PairTable
from .values import STRAIGHT_GUIDE_KEYS


@dataclass(frozen=True)
class Slider(GuidedPair[StraightGuide]):
    rider = "block"
    count = PairCount(lower=1)

    def equations(self, sites: Sites) -> list[Equation]:
        """(p − o)·n = 0 and θ₁ − θ₂ = 0: the point p stays on the line through o whose normal is
        n, and the block turns as its carrier does."""
        across = self.guide.across(sites, sites.point(self.link, self.point))
        turns = (1, sites.angle(self.link)), (-1, sites.angle(self.carrier))
        return [
            Equation(self._out_by, ((1, across),)),
            Equation(self._out_by, turns, is_angle=True),
        ]

    def _out_by(self, gap: str) -> Message:
        return message("the guide of {link} is out by {gap}", link=self.link, gap=gap)


def _read(keys: Table, parts: Parts) -> Slider:
    link = parts.link(keys["link"])
    carrier = parts.carrier(keys, link)
    if not link.points:
        raise keys["link"].fault(message("{link} has no point to ride the guide", link=link.name))
    point = link.points[0]
    return Slider((link.name, carrier.name), point, parts.guide(keys, carrier, parts.sketch[point]))


TABLE = PairTable("slider", _read, {"link": Role.LINK, **STRAIGHT_GUIDE_KEYS})
