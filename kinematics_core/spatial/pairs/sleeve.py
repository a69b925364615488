"""`[[sleeve]]`: a link travels along an axis, and turns about it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ..model.link import Link
from ..model.pair import Freedom, Joint
from .guided import GUIDE_KEYS, GuidedPair, read_guide
from .table import PairTable


@dataclass(frozen=True, eq=False)
class Sleeve(GuidedPair):
    kind, mobility, turns = "sleeve", 2, True

    def joint(self, links: Mapping[str, Link]) -> Joint:
        return Joint(self.ends(links), (Freedom(self.axis, False), Freedom(self.axis, True)))


TABLE = PairTable("sleeve", lambda keys, parts: Sleeve(*read_guide(keys, parts)), GUIDE_KEYS)
