"""A pin with the bosses of several links on it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .....spatial.model.pair import Pair
from .....spatial.pairs.hinge import Hinge
from ....shells import Shell
from ...wheels.wheel import Wheel
from ..envelopes import drum
from ..kit import Design, Part, Port, round_part
from ..site import Hold, Site
from ..sizes import (
    ALIGNED,
    BOSS,
    BUSH,
    FACE,
    HAIR,
    HEAD,
    HEAD_HEIGHT,
    HOUSING,
    PIN,
    PITCH,
    PLAY,
    SLIGHT,
    THREAD,
)
from ..stock import ENAMEL, cylinder, turned
from ..vectors import Line, norm

# Half the length of a bearing in the frame.
BEARING = 1.3
# The radius of a boss within a yoke.
_SHOULDER = 1.15
# Nearer to a centre than this, a point does not say how large a yoke should be.
CENTRAL = 2.5
_HOLLOW_WALL, _CAP = 0.4, 0.8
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

    def elsewhere(self, link: str) -> list[Hold]:
        return [hold for hold in self.site.holds[link] if hold.pair not in self.hinges]

    def crossings(self, link: str) -> list[tuple[float, float]]:
        """The stations at which the link's other hinges' axes cross squarely, each with that
        hinge's distance."""
        line, found = self.lines[link], []
        for pair, place, other in self.elsewhere(link):
            is_square = isinstance(pair, Hinge) and abs(pair.axis @ line.axis) < 5 * ALIGNED
            if other and is_square and (station := line.meets(other)) is not None:
                found.append((station, line.distance(place)))
        return found

    def is_free(self, seats: tuple[Seat, ...]) -> bool:
        """Hubs that the file puts into each other are no fault of the seats."""
        return all(
            a[0] == b[0] or b[1][0] - a[1][1] > 0.3 or (a in self.hubs and b in self.hubs)
            for a, b in pairwise(self.spans(seats))
        )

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
        ends = [
            (link, Line(self.lines[link].at(span[side > 0]), side * self.lines[link].axis))
            for side, (link, span) in ((-1, spans[0]), (1, spans[-1]))
        ]
        for seat in seats:
            line, is_fast = self.lines[seat.link], seat.link == owner and not through
            senses = tuple(
                sense
                for sense, (link, (low, high)) in ((-1, spans[0]), (1, spans[-1]))
                if is_fast and link == owner and low < seat.station < high and not seat.spread
            )
            bore = 0.0 if is_fast else BUSH + 0.03 + growth
            radius = self._radius(seat, owner) + growth
            is_paired = sum(each.link == seat.link for each in seats) > 1
            port = Port(
                line.at(seat.station), line.axis, radius, senses, bore, seat.spread, is_paired
            )
            ports.setdefault(seat.link, []).append(port)
        for link, span in self.hubs:
            line = self.lines[link]
            ports.setdefault(link, [Port(line.at(sum(span) / 2), line.axis, 0, (-1, 1))])
        parts = partial(self._parts, seats, owner, pin, through)
        return Design(cost, ports, parts, ends=() if through else ends)

    def stepped(self, design: Design) -> Iterator[Design]:
        """With its lowest bearing closed below, if a pedestal could stand under that."""
        ground = self.site.ground
        for link, face in design.ends:
            if link == ground and face.axis[2] < -1 + ALIGNED**2:
                bearing = min(design.ports[ground], key=lambda port: norm(port.place - face.origin))
                if norm(bearing.place - face.origin) < BEARING + SLIGHT:
                    under = Port(face.at(_CAP - 0.1), face.axis, 0.0, (1,))
                    ports = [under if port is bearing else port for port in design.ports[ground]]
                    yield replace(
                        design,
                        ports={**design.ports, ground: ports},
                        make=partial(_capped, design, ground, face),
                    )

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
        # It is thinner than any round rod of its own link that it may lie in.
        rods = [
            (hold.pair, owner)
            for hold in self.site.holds[owner]
            if not through
            and hold.line
            and hold.pair.kind != "slider"
            and hold.line.coincides(line)
        ]
        return Part(owner, drums, shells, (self, *self.wheels, *through, *rods))


def _capped(design: Design, ground: str, face: Line) -> tuple[Part, ...]:
    radii = np.array([1.0, HOUSING - 0.1, HOUSING - 0.1, 0, 0, 1.0])
    profile = radii + 1j * np.array([-0.2, -0.2, _CAP, _CAP, 0.4, 0.4])
    drums = drum(face, 0.45, _CAP, HOUSING - 0.1)
    return *design.make(), Part(ground, drums, lambda: [turned(face, profile, ENAMEL)])


def span_of(wheel: Wheel, line: Line, own: Span) -> Span:
    """A range along a wheel's axis, as stations of a line on that."""
    low, high = sorted(line.station(wheel.centre + z * wheel.axis) for z in own)
    return low, high
