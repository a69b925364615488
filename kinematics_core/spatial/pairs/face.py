"""`[[face]]`: a link lies on a plane."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...maths import space
from ...maths.arrays import Array
from ...reading.fields import Table
from ...reading.roles import Role
from ..constraints.conditions import in_plane, parallel
from ..constraints.equations import Equation, Sites
from ..model.link import Link
from ..model.pair import Freedom, Joint, Pair
from .parts import Parts
from .table import PairTable


@dataclass(frozen=True, eq=False)
class Face(Pair):
    """The plane passes through `origin`, where the link's first `point` is drawn."""

    point: str
    normal: Array
    origin: Array

    kind, mobility = "face", 3

    def equations(self, sites: Sites) -> list[Equation]:
        return [
            in_plane(sites, self.links, self.point, self.origin, self.normal),
            parallel(sites, self.links, self.normal, self.point),
        ]

    def joint(self, links: Mapping[str, Link]) -> Joint:
        x, y, z = space.axes_about(self.normal)
        ends = links[self.links[0]].shape[self.point], self.origin
        return Joint(ends, (Freedom(x, False), Freedom(y, False), Freedom(z, True)))


def _read(keys: Table, parts: Parts) -> Face:
    links, point = parts.rider(keys)
    return Face(links, point, parts.direction(keys["normal"]), parts.sketch[point])


TABLE = PairTable("face", _read, {"link": Role.LINK, "on": Role.LINK, "normal": Role.AXIS})
