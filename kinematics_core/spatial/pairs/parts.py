"""The points, links and directions that pairs and drives refer to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...maths import space
from ...maths.arrays import Array
from ...messages import listing, message
from ...reading.directions import read_direction
from ...reading.fields import Field, Table
from ...reading.parts import NamedParts
from ..model.link import Link
from ..model.pair import AxialPair, Pair

# As a sine. Directions that are nearer were meant to be the same, however they were rounded.
PARALLEL = 5e-3


@dataclass(frozen=True)
class Parts(NamedParts[Link, Array]):
    # Those that have been read so far.
    pairs: tuple[Pair, ...] = ()

    def direction(self, field: Field) -> Array:
        return read_direction(field, self.sketch)

    def two_directions(self, field: Field) -> tuple[Array, Array]:
        if not isinstance(field.value, list | tuple) or len(field.value) != 2:
            raise field.fault(
                message('give a direction for each of the two links, as in ["z", [1, 2, 0]]')
            )
        first, second = map(self.direction, field.items())
        return first, second

    def rider(self, keys: Table) -> tuple[tuple[str, str], str]:
        """A table's `link` and `on`, and the first point of the former."""
        link = self.link(keys["link"])
        if not link.shape:
            raise keys["link"].fault(message("{link} has no point to be guided by", link=link.name))
        return (link.name, self.carrier(keys, link).name), link.points[0]

    def meeting(self, keys: Table) -> tuple[tuple[str, str], str]:
        """A table's `links`, or else the only two that hold its point `at`; and that point."""
        point = keys["at"].choice("point", self.sketch)
        if "links" in keys:
            first, second = self.two_links(keys["links"])
            for link in (first, second):
                self.point_of(link, keys["at"])
            return (first.name, second.name), point
        holders = list(dict.fromkeys(k.name for k in self.links.values() if point in k.shape))
        if not holders:
            raise keys["at"].fault(message("{point} belongs to no link", point=point))
        if len(holders) < 2:
            raise keys["at"].fault(
                message(
                    "only {link} holds {point}; add that point to the link that it is joined to",
                    link=holders[0],
                    point=point,
                )
            )
        if len(holders) > 2:
            raise keys.field.fault(
                message(
                    "{links} meet at {point}; name the two that this pair joins, with 'links'",
                    links=listing(holders),
                    point=point,
                )
            )
        return (holders[1], holders[0]), point

    def axis_through(self, link: Link, centre: str, field: Field, key: str) -> Array:
        """That of the link's bearing which runs through a wheel's centre. Hinges come before
        sleeves and screws, and one at that very point first. `key` would give it otherwise."""
        bearings = [
            pair
            for pair in self.pairs
            if isinstance(pair, AxialPair) and pair.turns and link.name in pair.links
        ]
        through = [pair for pair in bearings if self._passes(pair, link, centre)]
        if not through:
            raise field.fault(
                message(
                    "no hinge of {link} runs through {point}; move that point onto its axis, or "
                    "give '{key}'",
                    link=link.name,
                    point=centre,
                    key=key,
                )
            )
        hinges = [pair for pair in through if not pair.slides] or through
        first, *others = [pair for pair in hinges if pair.point == centre] or hinges
        if any(space.length(np.cross(first.axis, other.axis)) > PARALLEL for other in others):
            raise field.fault(
                message(
                    "several axes of {link} run through {point}; choose one with '{key}'",
                    link=link.name,
                    point=centre,
                    key=key,
                )
            )
        return first.axis

    def _passes(self, pair: AxialPair, link: Link, centre: str) -> bool:
        arm = link.shape[centre] - link.shape.get(pair.point, self.sketch[pair.point])
        return bool(space.length(np.cross(arm, pair.axis)) <= PARALLEL * space.length(arm))
