"""A face: a shoe that lies on a plate."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from .....spatial.pairs.face import Face
from ..kit import Design, Joint, Port, round_part
from ..site import Site
from ..sizes import PAD_FACE, PITCH, PLAY
from ..stock import ENAMEL
from ..vectors import Line, norm
from .plates import plates

_SHOE, _SOLE, _NEAR = 2.2, 0.2, 8.0
# How far under the link's point the plate may lie. Only the plane's direction matters.
_DEPTHS = _SOLE + PAD_FACE, *(k * PITCH + PAD_FACE + _SOLE + 0.05 for k in (1, 2, 3))


def joints(site: Site) -> Iterator[Joint]:
    for pair in site.mechanism.pairs:
        if isinstance(pair, Face):
            link, carrier = pair.links
            place = site.points[link][pair.point]
            path = site.path(link, place, carrier)
            yield Joint({link: place, carrier: path.mean(0)}, list(_designs(site, pair)))


def _designs(site: Site, pair: Face) -> Iterator[Design]:
    link, carrier = pair.links
    place = site.points[link][pair.point]
    path = site.path(link, place, carrier)
    # The plate lies under the link's nearer points too.
    near = [at for at in site.points[link].values() if norm(at - place) < _NEAR]
    paths = np.vstack([site.path(link, at, carrier) for at in near])
    for sense, depth in product((1, -1), _DEPTHS):
        normal = sense * pair.normal
        line, face = Line(place - depth * normal, normal), Line(path[0] - depth * normal, normal)
        top = _SOLE + 2 * PAD_FACE
        shoe = (
            round_part(link, line, (PLAY, _SOLE + 0.1), _SHOE - 0.08, "brass", pair),
            round_part(link, line, (_SOLE, top - 0.03), _SHOE, ENAMEL, pair),
        )
        port = Port(line.at(_SOLE + PAD_FACE), normal, _SHOE, (1,))
        cost = 0.3 * (depth - _DEPTHS[0]) + 0.5 * (sense < 0) - 2 * normal[2]
        for extra, plate, ports in plates(site, carrier, face, paths, _SHOE + 0.8, pair):
            yield Design(
                cost + extra + 2, {link: [port], carrier: ports}, partial(tuple, (*shoe, plate))
            )
