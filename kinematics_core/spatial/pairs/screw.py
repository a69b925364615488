"""`[[screw]]`: a sleeve that advances as it turns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ...maths.arrays import TURN
from ...messages import Message, message, template
from ...reading.fields import Table
from ...reading.roles import Role
from ..constraints.body import Bodies
from ..constraints.conditions import numbers, travel_along, turn_about
from ..constraints.equations import Equation, Sites
from ..constraints.jets import Series, difference, scaled
from ..model.link import Link
from ..model.pair import Freedom, Joint
from .guided import GUIDE_KEYS, GuidedPair, read_guide
from .table import PairTable


@dataclass(frozen=True, eq=False)
class Screw(GuidedPair):
    """It advances by `lead` in a turn. A negative one is left-handed."""

    lead: float

    kind, mobility, turns, returns = "screw", 1, True, False

    def equations(self, sites: Sites) -> list[Equation]:
        """s − θ·lead/2π = 0 but for whole leads, for the travel s and the turn θ."""
        travel = travel_along(sites, self.links, self.point, self.origin, self.axis)
        turn, lead = turn_about(sites, self.links, self.axis), self.lead / sites.scale

        def ahead(bodies: Bodies) -> Series:
            return difference(travel(bodies), scaled(turn(bodies), lead / TURN))

        thread = Equation(ahead, numbers(sites, self.links), self._out_by, period=abs(lead))
        return [*super().equations(sites), thread]

    def _out_by(self, gap: str) -> Message:
        return message("the thread of {link} is out by {gap}", link=self.links[0], gap=gap)

    def joint(self, links: Mapping[str, Link]) -> Joint:
        return Joint(self.ends(links), (Freedom(self.axis, True, self.lead / TURN),))


def read_lead(keys: Table) -> float:
    if not (lead := keys["lead"].number()):
        raise keys["lead"].fault(message("cannot be zero; a screw with no lead is a [[hinge]]"))
    return lead


TABLE = PairTable(
    "screw",
    lambda keys, parts: Screw(*read_guide(keys, parts), read_lead(keys)),
    {**GUIDE_KEYS, "lead": Role.LENGTH},
    # Translators: how far a screw advances in one turn.
    labels={"lead": template("{name} lead")},
)
