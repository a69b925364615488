"""Where a link's bar ends on another of its own, as in a T."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations

from ..kit import Design, Joint, Port, round_part
from ..site import Site
from ..sizes import PAD, PITCH
from ..stock import ENAMEL
from ..vectors import Line, norm, unit

# Of its distance from the third joint: a longer crossbar makes a triangle instead.
_CROSSBAR = 0.6
_SHORTEST = 5.5


def junctions(site: Site, joints: Sequence[Joint]) -> Iterator[Joint]:
    for link in site.mechanism.moving_links:
        places = [j.places[link] for j in joints if link in j.places and not j.is_leaf]
        if len(places) != 3:
            continue
        a, b = min(combinations(places, 2), key=lambda pair: round(norm(pair[0] - pair[1]), 3))
        third, length = next(p for p in places if p is not a and p is not b), norm(b - a)
        if length < _SHORTEST:
            continue
        line = Line((a + b) / 2, unit(b - a))
        if abs(line.station(third)) < 0.1 * length < 0.1 * _CROSSBAR * line.distance(third):
            stations = [k * PITCH / 2 for k in (0, -1, 1)]
            designs = [
                Design(
                    abs(at),
                    {link: [Port(line.at(at), line.axis, PAD, (-1, 1))]},
                    partial(tuple, [round_part(link, line, (at - 0.8, at + 0.8), PAD, ENAMEL)]),
                )
                for at in stations
            ]
            yield Joint({link: line.origin}, designs)
