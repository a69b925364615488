"""`[[universal]]`: Hooke's joint, without its cross as a link."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...maths import space
from ...maths.arrays import Array
from ...messages import Message, message
from ...reading.fields import Table
from ...reading.roles import Role
from ..constraints import measures
from ..constraints.conditions import numbers, together
from ..constraints.equations import Equation, Sites
from ..model.link import Link
from ..model.pair import Freedom, Joint, Pair
from .parts import PARALLEL, Parts
from .table import PairTable


@dataclass(frozen=True, eq=False)
class Universal(Pair):
    """Each link holds its one of the `axes`."""

    point: str
    axes: tuple[Array, Array]

    kind, mobility = "universal", 2

    @property
    def shared_point(self) -> str:
        return self.point

    def equations(self, sites: Sites) -> list[Equation]:
        """a₁·a₂ stays as drawn."""
        first, second = map(sites.direction, self.links, self.axes)
        cosine = partial(measures.cosine, first, second)
        drawn = float(self.axes[0] @ self.axes[1])
        angle = Equation(cosine, numbers(sites, self.links), self._askew, 1, True, drawn)
        return [together(sites, self.links, self.point), angle]

    def _askew(self, gap: str) -> Message:
        return message("the pair at {point} is askew by {gap}", point=self.point, gap=gap)

    def joint(self, links: Mapping[str, Link]) -> Joint:
        first, second = (links[name].shape[self.point] for name in self.links)
        return Joint((first, second), tuple(Freedom(axis, True) for axis in self.axes[::-1]))


def _read(keys: Table, parts: Parts) -> Universal:
    if "links" not in keys:
        raise keys.field.fault(message("give 'links', to say which link holds which of the axes"))
    first, second = parts.two_directions(keys["axes"])
    if space.length(np.cross(first, second)) < PARALLEL:
        raise keys["axes"].fault(message("the two axes are parallel, which makes it a [[hinge]]"))
    return Universal(*parts.meeting(keys), (first, second))


TABLE = PairTable("universal", _read, {"at": Role.POINT, "links": Role.LINK, "axes": Role.AXIS})
