"""A sleeve: a bushed tube on a round rod."""

from __future__ import annotations

from collections.abc import Iterator

from .....spatial.pairs.guided import GuidedPair
from .....spatial.pairs.sleeve import Sleeve
from ....shells import Shell
from ..kit import Joint
from ..site import Site
from ..sizes import BOSS, PIN, PLAY
from ..stock import ENAMEL, cylinder
from ..vectors import Line
from .axles import Span
from .guides import Guide


class RoundGuide(Guide[GuidedPair]):
    @property
    def radii(self) -> tuple[float, float]:
        bores = [w.bore for n in self.pair.links for w in self.site.wheels_on(n, self._line(n))]
        return min([PIN + 0.08, *(bore - PLAY for bore in bores)]), BOSS

    def rod(self, line: Line, span: Span) -> Iterator[Shell]:
        yield cylinder(line, *span, self.radii[0], "metal")

    def block(self, line: Line, span: Span, hub: float) -> Iterator[Shell]:
        (low, high), bore = span, self.radii[0] + PLAY
        if not hub:
            yield cylinder(line, low, high, BOSS, ENAMEL, bore + 0.15)
        yield cylinder(
            line, low - 0.08, high + 0.08, max(bore + 0.25, hub + 0.1), "brass", bore + 0.003
        )


def joints(site: Site) -> list[Joint]:
    return [RoundGuide(site, p).joint() for p in site.mechanism.pairs if isinstance(p, Sleeve)]
