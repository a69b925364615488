"""A slot: a ball that runs between two rails, in an open groove, or against a plate."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from .....maths import space
from .....maths.arrays import TURN, Array
from .....spatial.pairs.slot import Slot
from ....shells import Shell
from ..envelopes import capsules, globe, sheet
from ..kit import Design, Joint, Part, Port, alone, round_part
from ..site import FRONT, Site
from ..sizes import BALL, HAIR, NECK, PAD, PLATE, PLAY, SLIGHT
from ..stock import ENAMEL, oblong, slab, sphere
from ..vectors import UP, Line, across, distinct, frame, norm, unit
from .plates import plates
from .studs import Stud, studs

_RAIL = 0.42
# Half the length of the block at each end of the rails.
_END = 0.7
# The cost of rails that are open at one end, and of a groove that turns its back on the viewer.
_FORK, _HIDDEN = 3.5, 8.0
# Against a plate, the ball is larger than the pad of its stud, which may pass along that.
# The difference is well within the clearance, so the envelopes leave it out.
_ROLLER = PAD + 0.02
# Half the width of a groove's plate, the radius of its lips, and a length that needs two legs.
_STRIP, _LIP, _LONG = 2.6, 0.3, 16.0
# Half the width of one that is seen from behind, and would hide its ball.
_NARROW = 1.35
# The costs of a groove for a rod that leans on it and for anything else, against about 0.5 for
# rails.
_LEANING, _OPEN = 0.0, 2.5
Track = tuple[float, tuple[Part, ...], list[Port]]


def joints(site: Site) -> Iterator[Joint]:
    for pair in site.mechanism.pairs:
        if isinstance(pair, Slot):
            link, carrier = pair.links
            place = site.points[link][pair.point]
            path = site.path(link, place, carrier)
            tracks = list((_planes if pair.is_plane else _rails)(site, pair, path))
            tracks += [] if pair.is_plane else _grooves(site, pair, path)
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
    radius = _ROLLER if pair.is_plane else BALL
    ball = partial(sphere, centre, radius, "metal", axis)
    yield Part(stud.link, globe(centre, BALL), lambda: [ball()], (pair,))
    yield from stud.parts(BALL / 2, NECK, stud.link)
    yield from track


def _planes(site: Site, pair: Slot, path: Array) -> Iterator[Track]:
    for sense in (1, -1):
        normal, carrier = sense * pair.direction, pair.links[1]
        face = Line(path[0] - (BALL + PLAY) * normal, normal)
        for cost, plate, ports in plates(site, carrier, face, path, BALL + 0.8, pair):
            shells = partial(_shifted, plate, (BALL - _ROLLER) * normal)
            yield 2 + cost - normal[2], (replace(plate, shells=shells),), ports


def _shifted(part: Part, step: Array) -> list[Shell]:
    return [shell.placed(step, np.eye(3)) for shell in part.shells()]


def _far_ends(site: Site, pair: Slot) -> list[Array]:
    """The path on the carrier of the link's next joint, if it has one."""
    link, carrier = pair.links
    others = site.others(link, site.points[link][pair.point])
    return [site.path(link, place, carrier) for place in others[:1]]


def _rails(site: Site, pair: Slot, path: Array) -> Iterator[Track]:
    carrier, line = pair.links[1], Line(path[0], pair.direction)
    travel, apart = (path - line.origin) @ line.axis, BALL + _RAIL + PLAY
    x, y, z = frame(line.axis)
    eighths = np.arange(0, 4, 0.125)
    sides = np.outer(np.cos(eighths * TURN / 8), x) + np.outer(np.sin(eighths * TURN / 8), y)
    # Last, the rails are turned so that the link swings least towards them.
    fitted = [
        eighths[np.abs(space.unit(far - path) @ sides.T).max(0).round(4).argmin()]
        for far in _far_ends(site, pair)
    ]
    for turn, spare in product(dict.fromkeys((2, 0, 1, 3, *fitted)), (BALL + 1.2, BALL + 4)):
        side = sides[round(8 * turn)]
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
        cost = 0.3 * (turn != 2) + 0.3 * bool(turn % 2) + 0.2 * spare
        yield cost, tuple(parts), ends
        for port in ends if carrier == site.ground else ():
            yield cost + 3, tuple(parts), [port]
        # A fork: the link may lie along the rails, and out of their open end.
        for port, block_part in zip(ends, parts[2:], strict=True):
            yield cost + _FORK, (*parts[:2], block_part), [port]


def _grooves(site: Site, pair: Slot, path: Array) -> Iterator[Track]:
    """A strip of wall or floor with two lips. A link may lie flat along it, as a ladder does, where
    it would strike the ends of rails."""
    (link, carrier), line = pair.links, Line(path[0], pair.direction)
    if not (ends := _far_ends(site, pair)):
        return
    far = ends[0]
    ways = space.unit(far - path)
    aside = ways - np.outer(ways @ line.axis, line.axis)
    mean, (x, y, _) = aside.mean(0), frame(line.axis)
    # A level floor or an upright wall comes first, if the link keeps to one side of it.
    square = sorted((x, -x, y, -y), key=lambda way: -round(way @ (mean + 0.5 * UP), 4))
    normals = distinct([*square, *([across(line.axis, mean)] if norm(mean) > SLIGHT else [])])
    normals = [each for each in normals if (aside @ each).min() > -SLIGHT][:2]
    cost = _LEANING if site.is_rod(link) and carrier == site.ground else _OPEN
    travel, spare = (path - line.origin) @ line.axis, BALL + 1.2
    span = float(travel.min()) - spare, float(travel.max()) + spare
    feet = (far - line.origin) @ line.axis
    if cost == _LEANING and np.ptp(feet) < SLIGHT:
        # The other end keeps to a square wall or floor, and the two meet in a corner.
        corner, behind = float(feet[0]), BALL + PLAY + PLATE
        span = min(span[0], corner - behind), max(span[1], corner + behind)
    for number, normal in enumerate(normals):
        hidden = max(-float(normal @ unit(FRONT + UP / 2)), 0.0) * (carrier == site.ground)
        part, ports = _groove(site, pair, line, span, normal, _NARROW if hidden > 0.1 else _STRIP)
        yield cost + 0.2 * number + _HIDDEN * hidden, part, ports


def _groove(
    site: Site, pair: Slot, line: Line, span: tuple[float, float], normal: Array, wide: float
) -> tuple[tuple[Part, ...], list[Port]]:
    """Its lips stand on the plate and touch the ball: with their radius r and the ball's R, they
    are √((R + r)² − (R − h)²) to either side at the height h."""
    carrier, axes = pair.links[1], frame(normal, line.axis)
    half, middle, is_fixed = (span[1] - span[0]) / 2, sum(span) / 2, carrier == site.ground
    top = line.at(middle) - (BALL + PLAY) * normal
    wide -= HAIR * (site.mechanism.pairs.index(pair) % 5)
    centre, outline = top - PLATE * normal, oblong(half, wide, 0.3)
    ink, height = "bedplate" if is_fixed else ENAMEL, _LIP / 2
    shells = partial(alone, partial(slab, centre, axes, outline, (-PLATE, PLATE), ink))
    parts = [Part(carrier, sheet(centre, axes, outline, PLATE), shells, (pair,))]
    apart = np.sqrt((BALL + PLAY + _LIP) ** 2 - (BALL + PLAY - height) ** 2)
    for side in (-apart, apart):
        lip = Line(top + side * axes[1] + height * normal, line.axis)
        parts.append(round_part(carrier, lip, (0.3 - half, half - 0.3), _LIP, "metal", pair))
    ends = [Port(centre + s * (half - 0.5) * line.axis, line.axis, 0.0, (s,)) for s in (-1, 1)]
    if is_fixed and abs(line.axis @ UP) > 0.9:
        return tuple(parts), [min(ends, key=lambda port: port.place[2])]
    shares = (-0.6, 0.6) if is_fixed and half > _LONG / 2 else (0.0,)
    under = [Port(centre - 0.2 * normal + s * half * line.axis, normal, 0.0, (-1,)) for s in shares]
    return tuple(parts), under if is_fixed else under + ends
