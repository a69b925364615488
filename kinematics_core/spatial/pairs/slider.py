"""`[[slider]]`: a link travels along an axis, and does not turn."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...maths import space
from ..constraints.conditions import parallel
from ..constraints.equations import Equation, Sites
from ..model.link import Link
from ..model.pair import Freedom, Joint
from .guided import GUIDE_KEYS, GuidedPair, read_guide
from .table import PairTable


@dataclass(frozen=True, eq=False)
class Slider(GuidedPair):
    kind, mobility, turns = "slider", 1, False

    def equations(self, sites: Sites) -> list[Equation]:
        across = space.axes_about(self.axis)[0]
        return [*super().equations(sites), parallel(sites, self.links, across, self.point, 1)]

    def joint(self, links: Mapping[str, Link]) -> Joint:
        return Joint(self.ends(links), (Freedom(self.axis, False),))


TABLE = PairTable("slider", lambda keys, parts: Slider(*read_guide(keys, parts)), GUIDE_KEYS)
