"""A pin with the bosses of several links on it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from .....spatial.model.pair import Pair
from .....spatial.pairs.hinge import Hinge
from ....shells import Shell
from ...wheels.wheel import Wheel
from ..envelopes import drum
from ..kit import Design, Part, Port, round_part
from ..site import Site
from ..sizes import BOSS, BUSH, FACE, HAIR, HEAD, HEAD_HEIGHT, HOUSING, PIN, PITCH, PLAY, THREAD
from ..stock import ENAMEL, cylinder
from ..vectors import Line

# Half the length of a bearing in the frame.
BEARING = 1.3
# The radius of a boss within a yoke.
_SHOULDER = 1.15
_HOLLOW_WALL = 0.4
Span = tuple[float, float]


class Seat(NamedTuple):
    """Where on the pin a link has a boss. With a `spread` it has two, so far to either side."""

    link: str
    station: float
    spread: float = 0.0

    @property
    def stations(self) -> tuple[float, ...]:
        if self.spread:
            return self.station - self.spread, self.station + self.spread
        return (self.station,)


@dataclass(frozen=True, eq=False)
class Axle:
    """Hinges on one line. On each link, stations count from the same place of it."""

    site: Site
    hinges: tuple[Hinge, ...]
    lines: Mapping[str, Line]

    @cached_property
    def wheels(self) -> list[Wheel]:
        return [w for link, line in self.lines.items() for w in self.site.wheels_on(link, line)]

    @cached_property
    def hubs(self) -> list[tuple[str, Span]]:
        return [
            (wheel.link, span_of(wheel, self.lines[wheel.link], wheel.hub)) for wheel in self.wheels
        ]

    def homes(self, link: str) -> list[float]:
        """The stations of its hinges' points."""
        points = (self.site.points[link][h.point] for h in self.hinges if link in h.links)
        return [self.lines[link].station(place) for place in points]

    def half(self, link: str) -> float:
        return BEARING if link == self.site.ground else FACE

    def spans(self, seats: tuple[Seat, ...]) -> list[tuple[str, Span]]:
        """Of all bosses and hubs, in their order along the pin."""
        bosses = [
            (seat.link, (at - self.half(seat.link), at + self.half(seat.link)))
            for seat in seats
            for at in seat.stations
        ]
        return sorted(bosses + self.hubs, key=lambda each: each[1])

    def design(
        self, cost: float, seats: tuple[Seat, ...], owner: str, through: tuple[Pair, ...] = ()
    ) -> Design:
        """The pin is fast in its `owner`. It is a tube if the rod of some pairs runs `through`."""
        spans, ports = self.spans(seats), dict[str, list[Port]]()
        pin = THREAD + 0.12 + _HOLLOW_WALL if through else PIN
        pin = min([pin, *(wheel.bore - PLAY for wheel in self.wheels if not through)])
        growth = max(pin - PIN, 0.0)
        for seat in seats:
            line, is_owner = self.lines[seat.link], seat.link == owner
            senses = tuple(
                sense
                for sense, (link, (low, high)) in ((-1, spans[0]), (1, spans[-1]))
                if is_owner and link == owner and low < seat.station < high and not seat.spread
            )
            bore = 0.0 if is_owner and not through else BUSH + 0.03 + growth
            radius = self._radius(seat, owner) + growth
            port = Port(
                line.at(seat.station), line.axis, radius, senses * (not through), bore, seat.spread
            )
            ports.setdefault(seat.link, []).append(port)
        for link, span in self.hubs:
            ports.setdefault(
                link, [Port(self.lines[link].at(sum(span) / 2), self.lines[link].axis, 0, (-1, 1))]
            )
        return Design(cost, ports, lambda: self._parts(seats, owner, pin, through))

    def _radius(self, seat: Seat, owner: str) -> float:
        if seat.link == self.site.ground:
            return HOUSING
        return _SHOULDER if seat.spread and seat.link == owner else BOSS

    def _parts(
        self, seats: tuple[Seat, ...], owner: str, pin: float, through: tuple[Pair, ...]
    ) -> Iterator[Part]:
        spans, growth = self.spans(seats), max(pin - PIN, 0.0)
        for seat in seats:
            for station in seat.stations:
                radius = self._radius(seat, owner) + growth
                yield self._boss(seat.link, station, radius, pin, seat.link == owner, bool(through))
        is_parted = any(seat.spread and seat.link == owner for seat in seats)
        for run in (spans[:2], spans[2:]) if is_parted else (spans,):
            yield self._pin(owner, run, pin, through)
        for link, line in self.lines.items():
            own = [span for name, span in spans if name == link]
            if link not in (owner, self.site.ground) and any(w.link == link for w in self.wheels):
                for (_, start), (end, _) in pairwise(own):
                    tube = start - 0.1, end + 0.1
                    yield round_part(
                        link,
                        line,
                        tube,
                        pin + 0.45,
                        ENAMEL,
                        self,
                        *self.wheels,
                        bore=pin + 2 * PLAY,
                    )
        for wheel, (link, (low, high)) in zip(self.wheels, self.hubs, strict=True):
            if wheel.bore > pin + 2 * PLAY and not through:
                bush, line = (low - 0.04, high + 0.04), self.lines[link]
                yield round_part(
                    link, line, bush, wheel.bore + 0.1, "brass", self, wheel, bore=pin + PLAY
                )

    def _boss(
        self, link: str, station: float, radius: float, pin: float, is_fast: bool, is_hollow: bool
    ) -> Part:
        line, half = self.lines[link], self.half(link)
        low, high, bush = station - half, station + half, BUSH + max(pin - PIN, 0.0)

        def shells() -> Iterator[Shell]:
            if is_fast:
                yield cylinder(line, low, high, radius, ENAMEL, (pin - 0.1) * is_hollow)
            else:
                yield cylinder(line, low, high, radius, ENAMEL, bush - 0.1)
                yield cylinder(line, low - 0.04, high + 0.04, bush, "brass", pin + PLAY)

        return Part(link, drum(line, low, high, radius, pin * is_hollow), shells, (self,))

    def _pin(
        self, owner: str, spans: list[tuple[str, Span]], radius: float, through: tuple[Pair, ...]
    ) -> Part:
        """With a head on each end, and a washer between neighbours."""
        line, bore = self.lines[owner], (radius - _HOLLOW_WALL) * bool(through)
        low, high = spans[0][1][0], max(span[1] for _, span in spans)
        head = radius + HEAD - PIN

        def shells() -> Iterator[Shell]:
            yield cylinder(line, low - 0.1, high + 0.1, radius, "metal", bore)
            for end, sense, link in ((low, -1, spans[0][0]), (high, 1, spans[-1][0])):
                under = end + sense * (-0.05 if link == owner else 0.05)
                yield cylinder(
                    line,
                    under,
                    end + sense * (HEAD_HEIGHT + 0.04),
                    head,
                    "metal",
                    bore and bore + HAIR,
                )
            for (one, (_, start)), (other, (end, _)) in pairwise(spans):
                if one != other and 0.25 < end - start < PITCH / 2:
                    yield cylinder(
                        line, start + 0.06, end - 0.06, head + 0.06, "metal", bore and bore + HAIR
                    )

        drums = drum(line, low - HEAD_HEIGHT, high + HEAD_HEIGHT, radius + 0.08, bore)
        return Part(owner, drums, shells, (self, *self.wheels, *through))


def span_of(wheel: Wheel, line: Line, own: Span) -> Span:
    """A range along a wheel's axis, as stations of a line on that."""
    low, high = sorted(line.station(wheel.centre + z * wheel.axis) for z in own)
    return low, high
