"""A slot: a ball that runs between two rails, or against a plate."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from .....maths.arrays import TURN, Array
from .....spatial.pairs.slot import Slot
from ..envelopes import capsules, globe
from ..kit import Design, Joint, Part, Port, alone, round_part
from ..site import Site
from ..sizes import BALL, NECK, PLAY
from ..stock import ENAMEL, oblong, slab, sphere
from ..vectors import Line, frame
from .plates import plates
from .studs import Stud, studs

_RAIL = 0.42
# Half the length of the block at each end of the rails.
_END = 0.7
Track = tuple[float, tuple[Part, ...], list[Port]]


def joints(site: Site) -> Iterator[Joint]:
    for pair in site.mechanism.pairs:
        if isinstance(pair, Slot):
            link, carrier = pair.links
            place = site.points[link][pair.point]
            path = site.path(link, place, carrier)
            tracks = list((_planes if pair.is_plane else _rails)(site, pair, path))
            # A stud clears the track best if it is square to that.
            x, y, z = frame(pair.direction) @ site.pose(carrier, link)[1].mean(0)
            ways = (z, -z) if pair.is_plane else (x, -x, y, -y)
            designs = [
                Design(
                    cost + stud.cost,
                    {link: [stud.port], carrier: ports},
                    partial(_parts, pair, stud, parts),
                )
                for (cost, parts, ports), stud in product(tracks, studs(site, link, place, *ways))
            ]
            yield Joint({link: place, carrier: path.mean(0)}, designs)


def _parts(pair: Slot, stud: Stud, track: tuple[Part, ...]) -> Iterator[Part]:
    centre, axis = stud.line
    ball = partial(sphere, centre, BALL, "metal", axis)
    yield Part(stud.link, globe(centre, BALL), lambda: [ball()], (pair,))
    yield from stud.parts(BALL / 2, NECK, stud.link)
    yield from track


def _planes(site: Site, pair: Slot, path: Array) -> Iterator[Track]:
    for sense in (1, -1):
        normal, carrier = sense * pair.direction, pair.links[1]
        face = Line(path[0] - (BALL + PLAY) * normal, normal)
        for cost, plate, ports in plates(site, carrier, face, path, BALL + 0.8, pair):
            yield 2 + cost - normal[2], (plate,), ports


def _rails(site: Site, pair: Slot, path: Array) -> Iterator[Track]:
    carrier, line = pair.links[1], Line(path[0], pair.direction)
    travel, apart = (path - line.origin) @ line.axis, BALL + _RAIL + PLAY
    x, y, z = frame(line.axis)
    for turn, spare in product((2, 0, 1, 3), (BALL + 1.2, BALL + 4)):
        side = np.cos(turn * TURN / 8) * x + np.sin(turn * TURN / 8) * y
        span = float(travel.min()) - spare, float(travel.max()) + spare
        parts = [
            round_part(
                carrier, Line(line.origin + way * apart * side, z), span, _RAIL, "metal", pair
            )
            for way in (-1, 1)
        ]
        for end in map(line.at, span):
            block = partial(
                slab, end, frame(z, side), oblong(apart + 0.8, 0.85, 0.7), (-_END, _END), ENAMEL
            )
            drums = capsules(end - apart * side, end + apart * side, 1.0)
            parts.append(Part(carrier, drums, partial(alone, block)))
        ends = [Port(line.at(at), z, 0.9, (s,)) for at, s in zip(span, (-1, 1), strict=True)]
        cost = 0.3 * (turn != 2) + 0.3 * (turn % 2) + 0.2 * spare
        yield cost, tuple(parts), ends
        for port in ends if carrier == site.ground else ():
            yield cost + 3, tuple(parts), [port]
