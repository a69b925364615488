"""`[[roll]]`: a wheel's rim does not slip along itself on a plane."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np

from ...maths import space
from ...maths.arrays import Array
from ...messages import Message, message, template
from ...reading.fields import Table
from ...reading.roles import Role
from ..constraints import measures
from ..constraints.conditions import numbers
from ..constraints.equations import Equation, Sites
from ..model.pair import Pair
from .parts import PARALLEL, Parts
from .table import PairTable


@dataclass(frozen=True, eq=False)
class Roll(Pair):
    """The wheel is the first link. The plane is fixed in the second, and its `normal` points at the
    wheel."""

    centre: str
    radius: float
    axis: Array
    normal: Array

    kind, mobility = "roll", 5

    @property
    def size(self) -> float:
        return 2 * self.radius

    def equations(self, sites: Sites) -> list[Equation]:
        wheel, plane = self.links
        slip = partial(
            measures.slip,
            sites.point(wheel, self.centre),
            sites.direction(wheel, self.axis),
            self.radius / sites.scale,
            sites.direction(plane, self.normal),
        )
        return [Equation(slip, numbers(sites, self.links), self._slips, is_rate=True)]

    def _slips(self, gap: str) -> Message:
        return message("{link} slips by {gap}", link=self.links[0], gap=gap)


def _read(keys: Table, parts: Parts) -> Roll:
    wheel = parts.link(keys["link"])
    links = wheel.name, parts.carrier(keys, wheel).name
    centre, normal = parts.point_of(wheel, keys["centre"]), parts.direction(keys["normal"])
    if "axis" in keys:
        axis = parts.direction(keys["axis"])
    else:
        axis = parts.axis_through(wheel, centre, keys["centre"], "axis")
    if space.length(np.cross(axis, normal)) < PARALLEL:
        raise keys["normal"].fault(
            message(
                "is along the wheel's axis, so the wheel lies flat on the plane and cannot roll"
            )
        )
    return Roll(links, centre, keys["radius"].positive(), axis, normal)


TABLE = PairTable(
    "roll",
    _read,
    {
        "link": Role.LINK,
        "centre": Role.POINT,
        "radius": Role.LENGTH,
        "axis": Role.AXIS,
        "on": Role.LINK,
        "normal": Role.AXIS,
    },
    labels={"radius": template("{name} radius")},
)
