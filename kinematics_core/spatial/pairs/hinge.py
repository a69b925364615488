"""`[[hinge]]`: two links turn about an axis through a point that they share."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...reading.fields import Table
from ...reading.roles import Role
from ..constraints.conditions import parallel, together
from ..constraints.equations import Equation, Sites
from ..model.link import Link
from ..model.pair import AxialPair, Freedom, Joint
from .parts import Parts
from .table import PairTable


@dataclass(frozen=True, eq=False)
class Hinge(AxialPair):
    kind, mobility, turns, slides = "hinge", 1, True, False

    @property
    def shared_point(self) -> str:
        return self.point

    def equations(self, sites: Sites) -> list[Equation]:
        return [
            together(sites, self.links, self.point),
            parallel(sites, self.links, self.axis, self.point),
        ]

    def joint(self, links: Mapping[str, Link]) -> Joint:
        first, second = (links[name].shape[self.point] for name in self.links)
        return Joint((first, second), (Freedom(self.axis, True),))


def _read(keys: Table, parts: Parts) -> Hinge:
    return Hinge(*parts.meeting(keys), parts.direction(keys["axis"]))


TABLE = PairTable("hinge", _read, {"at": Role.POINT, "axis": Role.AXIS, "links": Role.LINK})
