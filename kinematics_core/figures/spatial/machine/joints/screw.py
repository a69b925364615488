"""A screw: a thread of the true lead and hand, in a nut."""

from __future__ import annotations

from collections.abc import Iterator

from .....spatial.pairs.hinge import Hinge
from .....spatial.pairs.screw import Screw
from ....shells import Shell
from ...wheels.threads import nut, thread
from ..kit import Joint
from ..site import Site
from ..sizes import THREAD
from ..stock import ENAMEL, cylinder
from ..vectors import Line
from .axles import Span
from .guides import Guide

# A thread's radius is this share of its lead, up to a limit, so that a steep one can be read.
_STOUTNESS, _STOUTEST = 0.7, 1.8
_WALL = 1.0


class _Screw(Guide[Screw]):
    # It would hide the thread.
    barrel_cost = 12.0

    @property
    def lead(self) -> float:
        return self.pair.lead / self.site.width

    @property
    def radii(self) -> tuple[float, float]:
        site, link = self.site, self._other(self.site.threaded(self.pair))
        line, radius = self._line(link), min(max(_STOUTNESS * abs(self.lead), THREAD), _STOUTEST)
        for pair, _, axis in site.holds[link] if link != site.ground else ():
            if isinstance(pair, Hinge) and axis and axis.coincides(line):
                # It passes through that hinge's hollow pin.
                radius = THREAD
        radius = min([radius, *(wheel.bore - 0.1 for wheel in site.wheels_on(link, line))])
        return radius, radius + _WALL

    def reluctance(self, owner: str) -> float:
        return 15.0 * (owner != self.site.threaded(self.pair))

    def rod(self, line: Line, span: Span) -> tuple[Shell, ...]:
        return thread(*line, self.radii[0], self.lead, span, "metal")

    def block(self, line: Line, span: Span, hub: float) -> Iterator[Shell]:
        (low, high), (radius, outer) = span, self.radii
        yield from nut(*line, radius, self.lead, (low - 0.08, high + 0.08), radius + 0.4, "brass")
        if not hub:
            yield cylinder(line, low, high, outer, ENAMEL, radius + 0.3)


def joints(site: Site) -> list[Joint]:
    return [_Screw(site, p).joint() for p in site.mechanism.pairs if isinstance(p, Screw)]
