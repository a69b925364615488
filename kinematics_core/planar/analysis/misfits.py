"""Where a mechanism's dimensions keep it from closing."""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...maths.plane import cross
from ...messages import Message, amount, message
from ..model.guided import StraightGuide, guided_pairs
from ..model.mechanism import Mechanism
from ..solver.trials import Groups

# Relative: lengths that differ by less agree, as closely as the solver closes its loops.
_EXACT = 1e-9
# Positions of the drive in a turn, or in two sizes of travel.
_POSITIONS = 120
# A search for the shortest way round costs the square of the number of points.
_MOST_POINTS = 100


class Side(NamedTuple):
    link: str
    start: str
    end: str
    length: float

    @property
    def name(self) -> str:
        return f"{self.start}–{self.end}"


@dataclass(frozen=True)
class Shortfall:
    """The sides of a `chain`, laid end to end, are shorter than what they must `span`: a side of
    their loop or, if it `is_to_guide`, the way from its start to the guide that its end rides."""

    span: Side
    chain: tuple[Side, ...]
    is_to_guide: bool = False

    @property
    def reach(self) -> float:
        return sum(side.length for side in self.chain)

    @property
    def gap(self) -> float:
        return self.span.length - self.reach

    def spelled(self, length: float, unit: str) -> Message:
        """With as many digits as it takes for the gap to show."""
        return amount(length, unit, max(4, 2 + math.ceil(math.log10(length / self.gap or 1))))

    def sentence(self, unit: str) -> Message:
        span, chain = self.span, "–".join([self.span.start, *(side.end for side in self.chain)])
        length, reach, gap = (
            self.spelled(each, unit) for each in (span.length, self.reach, self.gap)
        )
        if self.is_to_guide:
            return message(
                "{point} cannot reach its guide: that is {length} from {datum}, but {chain} is "
                "only {reach} long, so the offset must shrink or the links grow by over {gap}",
                point=span.end, datum=span.start, chain=chain, length=length, reach=reach, gap=gap,
            )  # fmt: skip
        return message(
            "{side} is {length} long, but the other way round, {chain}, is only {reach}: to close, "
            "the one must shrink or the other grow by over {gap}",
            side=span.name, chain=chain, length=length, reach=reach, gap=gap,
        )  # fmt: skip


def shortfall(mechanism: Mechanism) -> Shortfall | None:
    """No side of a polygon is longer than the others together. Of the loops of pins that break
    that rule, this is the one with the fewest sides."""
    if len(mechanism.sketch) > _MOST_POINTS:
        return None
    sides = list(_sides(mechanism))
    found = [
        Shortfall(span, chain, is_to_guide)
        for spans, is_to_guide in ((sides, False), (_ways_to_guides(mechanism), True))
        for span in spans
        if (chain := _shorter_way(sides, span))
    ]
    return min(found, key=lambda each: (len(each.chain), -each.gap), default=None)


def _sides(mechanism: Mechanism) -> Iterator[Side]:
    for name, link in mechanism.links.items():
        for a, b in itertools.combinations(link.points, 2):
            if not link.unmet:
                yield Side(name, a, b, abs(link.shape[a] - link.shape[b]))
            elif length := link.unmet.get((a, b)) or link.unmet.get((b, a)):
                yield Side(name, a, b, length)


def _ways_to_guides(mechanism: Mechanism) -> Iterator[Side]:
    for pair in guided_pairs(mechanism.pairs):
        guide, carrier = pair.guide, mechanism.links[pair.carrier]
        if isinstance(guide, StraightGuide) and pair.rider != "wheel" and not carrier.unmet:
            for point, place in carrier.shape.items():
                away = abs(float(cross(guide.direction, guide.origin - place)))
                yield Side(carrier.name, point, pair.point, away)


def _shorter_way(sides: list[Side], span: Side) -> tuple[Side, ...]:
    """The shortest between its ends (Dijkstra), if that is shorter than it is."""
    queue: list[tuple[float, str, tuple[Side, ...]]] = [(0.0, span.start, ())]
    seen = set()
    while queue:
        length, point, way = heapq.heappop(queue)
        if length >= span.length * (1 - _EXACT):
            break
        if point == span.end:
            return way
        if point not in seen:
            seen.add(point)
            for link, a, b, step in sides:
                if point in (a, b):
                    side = Side(link, point, b if point == a else a, step)
                    heapq.heappush(queue, (length + step, side.end, (*way, side)))
    return ()


def unclosed_links(mechanism: Mechanism) -> tuple[str, ...]:
    """Those of the first group that closes at no position of the first drive, if there is one."""
    if unmet := tuple(name for name, link in mechanism.links.items() if link.unmet):
        return unmet
    if not mechanism.drives:
        return ()
    groups = Groups.of(mechanism)
    inputs = np.repeat(groups.system.drawn_inputs()[None], _POSITIONS, 0)
    reach = math.pi if mechanism.drives[0].turns else 1
    inputs[:, 0] += np.linspace(-reach, reach, _POSITIONS, endpoint=False)
    closed = int(groups.tried(inputs, {}).closed.max())
    return groups.names(groups.groups[closed]) if closed < len(groups.groups) else ()
