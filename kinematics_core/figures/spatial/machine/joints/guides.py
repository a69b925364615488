"""What sliders, sleeves and screws have in common: a rod on one link, in a block on the other."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from .....maths.arrays import Array
from .....spatial.pairs.guided import GuidedPair
from ....shells import Shell
from ..envelopes import drum
from ..kit import Design, Joint, Part, Port, round_part
from ..site import Site
from ..sizes import PITCH, SLIGHT
from ..stock import ENAMEL
from ..vectors import Line
from .axles import Span, span_of
from .marks import marked

PairType = TypeVar("PairType", bound=GuidedPair)

# Half the length of a block and of a collar, and the rod that is to spare at the end of a stroke.
_BLOCK, _COLLAR, _SPARE = 1.8, 0.7, 0.7
# From a joint on the axis to where a rod or a barrel may begin.
_STAND_OFFS = 3.3, 5.2
_SHIFTS, _EXTENSIONS = (2 * PITCH, 4 * PITCH, 7 * PITCH), (2.5, 5.0, 8.0, 12.0)
_MOST_DESIGNS = 220


def stroke(site: Site, pair: GuidedPair, link: str) -> Span:
    """The stations on one of its links that the other's origin passes."""
    other, line = pair.links[link == pair.links[0]], site.line(pair, link)
    travel = (site.path(other, site.line(pair, other).origin, link) - line.origin) @ line.axis
    return float(travel.min()), float(travel.max())


class _Layout(NamedTuple):
    """`held` says at which ends the frame holds a rod of its own."""

    cost: float
    owner: str
    offset: Array
    rod: Span
    block: Span
    held: tuple[int, ...] = (0, 1)


@dataclass(frozen=True, eq=False)
class Guide(ABC, Generic[PairType]):
    site: Site
    pair: PairType

    barrel_cost: ClassVar[float] = -1.0

    @property
    @abstractmethod
    def radii(self) -> tuple[float, float]:
        """Those that hold the rod and the block."""

    @abstractmethod
    def rod(self, line: Line, span: Span) -> Iterable[Shell]: ...

    @abstractmethod
    def block(self, line: Line, span: Span, hub: float) -> Iterable[Shell]:
        """If it lies in the `hub` of a wheel, that is the radius of its hole."""

    def reluctance(self, owner: str) -> float:
        """The cost of giving the rod to a link."""
        low, high = self._stroke(owner)
        return (1.2 + 0.25 * (high - low)) * (owner == self.pair.links[0])

    def offsets(self) -> Iterable[tuple[Array, float]]:
        """Where the rod may lie from the pair's axis, each with its cost."""
        return [(np.zeros(3), 0.0)]

    def joint(self) -> Joint:
        layouts = [each for owner in self.pair.links for each in self._layouts(owner)]
        layouts = sorted(layouts, key=lambda each: round(each.cost, 4))[:_MOST_DESIGNS]
        designs = [design for owner in self.pair.links for design in self._barrels(owner)]
        places = {link: self._line(link).origin for link in self.pair.links}
        return Joint(places, designs + [self._design(layout) for layout in layouts])

    def _line(self, link: str, offset: Array | float = 0.0) -> Line:
        origin, axis = self.site.line(self.pair, link)
        return Line(origin + offset, axis)

    def _other(self, link: str) -> str:
        return self.pair.links[link == self.pair.links[0]]

    def _stroke(self, link: str) -> Span:
        return stroke(self.site, self.pair, link)

    def _feet(self, link: str) -> list[tuple[float, float]]:
        """The stations of what else a moving link has, each with its distance from the axis."""
        site, line = self.site, self._line(link)
        places = [hold.place for hold in site.holds[link] if hold.pair is not self.pair]
        places += [at for at in site.points[link].values() if line.distance(at) > 1]
        return [(line.station(at), line.distance(at)) for at in places if link != site.ground]

    def _hubs(self, owner: str) -> list[float]:
        """The stations of the ends of the hubs that nothing but a link's own rod would hold."""
        site, line = self.site, self._line(owner)
        pins = [hold.line for hold in site.holds[owner] if hold.pair.kind == "hinge"]
        if owner != self.pair.links[0] or any(pin and pin.coincides(line) for pin in pins):
            return []
        return [at for each in site.wheels_on(owner, line) for at in span_of(each, line, each.hub)]

    def _blocks(self, owner: str) -> list[tuple[Span, float]]:
        """Where the other link might have its block, each with its cost."""
        link = self._other(owner)
        if wheels := self.site.wheels_on(link, self._line(link)):
            return [(span_of(wheels[0], self._line(link), wheels[0].hub), 0.0)]
        low, high = self._stroke(link)
        home = 0.0 if link == self.pair.links[0] else (low + high) / 2
        found = [(home, 0.0), *((home + s * far, 0.25 * far) for far in _SHIFTS for s in (-1, 1))]
        found += [(at, 0.5) for at, off in self._feet(link) if off > 1]
        clear = _BLOCK + _SPARE + 2 * _COLLAR
        for at, off in self._feet(owner):
            # So that the rod ends short of that, or at it if it is to one side.
            room = clear + (_STAND_OFFS[0] if off < 2 else -_COLLAR)
            found += [(high + at + room, 0.6), (low + at - room, 0.6)]
        for pair, place, _ in self.site.holds[owner]:
            if isinstance(pair, GuidedPair) and pair is not self.pair and owner != self.site.ground:
                # So that the rod begins where the link's other one ends.
                ends = stroke(self.site, pair, owner)
                at, room = self._line(owner).station(place), 2 * clear - _COLLAR
                found += [(high + at + ends[1] + room, 0.8), (low + at + ends[0] - room, 0.8)]
        unique = {round(at, 1): (at, cost) for at, cost in sorted(found, key=lambda e: -e[1])}
        return [((at - _BLOCK, at + _BLOCK), cost) for at, cost in unique.values()]

    def _layouts(self, owner: str) -> Iterator[_Layout]:
        low, high = self._stroke(owner)
        is_fixed, margin = owner == self.site.ground, _SPARE + _COLLAR
        other, line = self._other(owner), self._line(owner)
        # A rod may have to reach past other things, on the frame or round its own block.
        is_crowded = any(
            hold.pair is not self.pair and hold.line and hold.line.coincides(self._line(other))
            for hold in self.site.holds[other]
        )
        extensions = _EXTENSIONS if is_fixed else _EXTENSIONS[: 2 * is_crowded]
        tips = [
            line.station(at) for at in marked(self.site, owner).values() if line.distance(at) < 1
        ]
        hubs = self._hubs(owner)
        has_wheels = hubs or self.site.wheels_on(other, self._line(other))
        for (offset, aside), (block, shifted) in product(self.offsets(), self._blocks(owner)):
            if offset.any() and has_wheels:
                continue
            start = min([low + block[0] - margin, *hubs])
            end = max([high + block[1] + margin, *hubs])
            spans = [((start, end), 0.0)]
            for more in extensions if not (aside and shifted) else ():
                spans += [((start - more, end), 0.15 * more), ((start, end + more), 0.15 * more)]
                spans += [((start - more, end + more), 0.25 * more)]
            for at, off in self._feet(owner):
                if off > 1 and not start - SLIGHT < at < end + SLIGHT:
                    spans += [((min(start, at), max(end, at)), 0.1 * max(start - at, at - end))]
            for at in (each for each in tips if not (start < each < end or aside)):
                spans += [((min(a, at), max(b, at)), cost - 1) for (a, b), cost in spans]
            for rod, longer in spans:
                cost = self.reluctance(owner) + aside + shifted + longer
                yield _Layout(cost, owner, offset, rod, block)
                for side in (0, 1) if is_fixed and not longer else ():
                    is_upright = self.pair.axis[2] * (1 - 2 * side) > 0.9
                    overhang = 0.0 if is_upright else 0.25 * (end - start)
                    yield _Layout(cost + overhang, owner, offset, rod, block, (side,))

    def _design(self, layout: _Layout) -> Design:
        cost, owner, offset, rod, block, held = layout
        link, (thick, wide) = self._other(owner), self.radii
        line, other = self._line(owner, offset), self._line(link, offset)
        collar = max(thick + 0.35, 1.45 if owner == self.site.ground else 1.15)
        ends = [Port(line.at(rod[n]), line.axis, collar, (2 * n - 1,)) for n in held]
        bore = (thick + wide) / 2 - 0.1
        ports = {owner: ends, link: [Port(other.at(sum(block) / 2), other.axis, wide, (), bore)]}

        def parts() -> Iterator[Part]:
            yield from self._rod_and_block(owner, offset, rod, block)
            for side, at in enumerate(rod):
                half, radius = (_COLLAR, collar) if side in held else (0.25, thick + 0.2)
                half += 0.2 * (owner == self.site.ground and side in held)
                yield round_part(owner, line, (at - half, at + half), radius, ENAMEL)

        return Design(cost, ports, parts)

    def _rod_and_block(self, owner: str, offset: Array, rod: Span, block: Span) -> Iterator[Part]:
        link, (thick, wide) = self._other(owner), self.radii
        line, other = self._line(owner, offset), self._line(link, offset)
        wheels = self.site.wheels_on(link, other)
        hub = wheels[0].bore if wheels else 0.0
        yield Part(
            owner, drum(line, *rod, thick), partial(self.rod, line, rod), (self.pair, *wheels)
        )
        drums = drum(other, *block, hub or wide)
        yield Part(
            link,
            drums,
            partial(self.block, other, block, hub),
            (self.pair, (self.pair, owner), *wheels),
        )

    def _barrels(self, owner: str) -> Iterator[Design]:
        """A strut between two joints on its axis: the rod runs in a barrel with a closed end."""
        link = self._other(owner)
        tips, bases = ([at for at, off in self._feet(n) if off < SLIGHT] for n in (owner, link))
        low, high = self._stroke(link)
        for tip, base, near, far in product(tips[:1], bases[:1], _STAND_OFFS, _STAND_OFFS):
            sense = 1 if tip + low > base else -1
            shortest, longest = sorted(sense * (tip + each - base) for each in (low, high))
            stroke = longest - shortest
            length = min(
                shortest - near - far - 0.6, max(stroke + 3, 0.55 * (shortest - near - far))
            )
            if length < stroke + 2:
                continue
            start, head = base + sense * near, tip - sense * far
            tail = tip - sense * (shortest - near - 0.9)
            barrel, rod = (
                sorted((start + 0.3 * sense, start + sense * length)),
                sorted((head, tail)),
            )
            line, other = self._line(owner), self._line(link)
            ports = {
                owner: [Port(line.at(head), line.axis, 0.0, (sense,))],
                link: [Port(other.at(start), other.axis, 0.0, (-sense,))],
            }
            cap = round_part(
                link,
                other,
                (start - 0.1 * sense, start + 0.6 * sense),
                self.radii[1] + 0.05,
                ENAMEL,
                self.pair,
            )
            parts = (
                *self._rod_and_block(owner, np.zeros(3), (rod[0], rod[1]), (barrel[0], barrel[1])),
                cap,
            )
            # The barrel is best at the end that moves less.
            is_low = any(self.site.ground in hold.pair.links for hold in self.site.holds[link])
            yield Design(self.barrel_cost - is_low, ports, partial(tuple, parts))
