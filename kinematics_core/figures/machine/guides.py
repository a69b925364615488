"""Blocks in channels, slotted levers, sleeves on bars, and slots for pins."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...maths.arrays import Array
from ...maths.plane import cross, dot, unit
from ..polylines import runs
from ..solids.bars import spine
from ..solids.parts import BLOCK_HEIGHT, BLOCK_LENGTH, Part
from ..solids.shapes import Band, Plate, Shape, rectangle
from .kit import Mount
from .sizes import BAR, BEVEL, BOSS, FACE, HAIR, PLAY
from .stock import ENAMEL, laid_along, slab
from .workshop import PinSlot, Slideway, Workshop

# In half-widths of a bar: half the length and height of a block in a lever, the wall beside it, the
# thickness of a fixed rail, and a sleeve's wall.
_LEVER_BLOCK, _WALL, _RAIL, SLEEVE_WALL = (1.9, 1.15), 0.8, 0.85, 0.6
# A slot may come this near to a point of its own link.
_LEAST_BOSS = 1.0
# Of a link's span: a point that is nearer than this to a line is on it.
_IN_LINE = 1e-7


class _Channel(NamedTuple):
    block: Part
    start: complex
    end: complex

    def way(self, half_width: float) -> Plate:
        return rectangle(self.start, self.end, half_width)


def add_guides(shop: Workshop) -> None:
    fixed = []
    for way in shop.slideways:
        if way.guide.carrier == shop.ground:
            fixed.append(_Channel(*_block(shop, way, BLOCK_LENGTH, BLOCK_HEIGHT)))
        elif _takes_sleeve(shop, way):
            block, start, end = _block(shop, way, BLOCK_LENGTH, 1 + SLEEVE_WALL)
            as_sleeve(block, way.guide.direction, BLOCK_LENGTH, ENAMEL, shop.width)
            shop.limbs[way.guide.carrier].append(Plate((start, end), shop.width))
            shop.riders[way.guide.carrier].append(block)
        else:
            _slotted_lever(shop, way)
    for group in _junctions(shop, fixed):
        _channels(shop, group)
    for slot in shop.slots:
        _pin_slot(shop, slot)


def _block(
    shop: Workshop, way: Slideway, length: float, height: float
) -> tuple[Part, complex, complex]:
    """With the ends of the stretch that it runs over. Its half-sizes are in half-widths."""
    width, along = shop.width, way.guide.direction
    aside = shop.up_the_stem(way.link, way.point, along)
    centre, half = shop.shape(way.link)[way.point] + aside, length * width * along
    plate = rectangle(centre - half, centre + half, (height - PLAY) * width, 0.3 * width)
    block = shop.add(Part(way.link, shop.region(plate), [] if aside else [way.point]))
    shop.mount(block, Plate((centre,), width))
    start, end = shop.travel(way.guide, way.point, length + 0.5)
    return block, start + aside, end + aside


def as_sleeve(part: Part, along: complex, half_length: float, ink: str, width: float) -> None:
    """Make a block one that a bar runs through."""
    half, centre = (BAR + SLEEVE_WALL) * width, complex(part.edges[0].mean())
    outer = rectangle(-1j * half, 1j * half, (1 + SLEEVE_WALL) * width, 0.35 * width)
    section = outer.contours()[0], bar_passage(width)
    tube = slab(section, -half_length * width, half_length * width, ink, BEVEL * width)
    part.prisms, part.faces = [laid_along(tube, centre, along)], (-half, half)


def bar_passage(width: float) -> Array:
    """The hole for a bar, seen along it."""
    half = 1j * (BAR + PLAY) * width
    return rectangle(-half, half, (1 + PLAY) * width).contours()[0][::-1]


def is_plain_rod(shop: Workshop, link: str, origin: complex, along: complex) -> bool:
    """Whether a link is no more than a straight bar on this line."""
    own, places = shop.mechanism.links[link], np.array(list(shop.shape(link).values()))
    is_styled = own.discs or own.styling.outline or own.styling.counterweight
    is_slotted = any(slot.carrier == link for slot in shop.slots)
    is_straight = np.abs(cross(along, places - origin)).max() <= _IN_LINE * shop.mechanism.size
    return bool(is_straight and not (is_styled or is_slotted or shop.limbs[link]))


def _takes_sleeve(shop: Workshop, way: Slideway) -> bool:
    """A swinging block or a free collar does, if its way is clear. Others run in a slot."""
    holders, guide = shop.mechanism.holders[way.point], way.guide
    if len(holders) > 1 and holders[0] != shop.ground:
        return False
    run = Plate(shop.travel(guide, way.point, BLOCK_LENGTH), 0.0)
    places = np.array(list(shop.shape(guide.carrier).values()))
    is_clear = run.distance(places).min() > BOSS * shop.width
    return bool(is_clear) and is_plain_rod(shop, guide.carrier, guide.origin, guide.direction)


def _slotted_lever(shop: Workshop, way: Slideway) -> None:
    width, carrier, (length, height) = shop.width, way.guide.carrier, _LEVER_BLOCK
    block, start, end = _block(shop, way, length, height)
    beyond = way.guide.direction * _WALL * width
    wall = rectangle(start - beyond, end + beyond, (height + _WALL) * width, 1.2 * width)
    gap = rectangle(start, end, height * width, 0.4 * width)
    if walls := _cut_or_raise(shop, carrier, wall, gap, (start, end)):
        shop.kit.ties.append((walls, block))
    else:
        shop.riders[carrier].append(block)


def _pin_slot(shop: Workshop, slot: PinSlot) -> None:
    middle = spine(slot.gap)
    ends = [complex(at) for at in middle[:: len(middle) // 4]]
    if walls := _cut_or_raise(shop, slot.carrier, slot.wall, slot.gap, ends):
        walls.points.append(slot.point)
    else:
        shop.slotted[slot.point].append(slot.carrier)


def _cut_or_raise(
    shop: Workshop, carrier: str, wall: Shape, gap: Shape, ends: Sequence[complex]
) -> Part | None:
    """Cut a slot through a link's bar. Where that would take away a pin's seat or part the link,
    raise the slot's walls on a backing instead, and return them."""
    width = shop.width
    places = np.array(list(shop.shape(carrier).values()) or [ends[0]])
    is_ring = isinstance(gap, Band) and gap.bend * (np.pi - gap.half_sweep) < 2 * wall.radius
    meets = any(limb.distance(spine(gap)).min() < gap.radius for limb in shop.limbs[carrier])
    meets |= any(gap.distance(spine(limb)).min() < limb.radius for limb in shop.limbs[carrier])
    is_clear = gap.distance(places).min() >= _LEAST_BOSS * width
    if carrier != shop.ground and is_clear and not (is_ring or meets):
        shop.limbs[carrier].append(wall)
        shop.cuts[carrier].append(gap)
        return None
    contours = shop.region(wall, cuts=(gap,)).contours
    walls = shop.add(Part(carrier, shop.envelope(wall), contours=contours))
    shop.back(Mount(walls, [walls], False), [wall], ends)
    return walls


def _junctions(shop: Workshop, channels: list[_Channel]) -> list[list[_Channel]]:
    """Channels that run into each other are one piece, unless their blocks would collide there."""
    half = (BLOCK_HEIGHT + _RAIL) * shop.width
    groups = [[channel] for channel in channels]
    for a, b in itertools.combinations(channels, 2):
        first, second = (next(group for group in groups if each in group) for each in (a, b))
        middle = np.linspace(a.start, a.end, 100)
        if first is not second and b.way(half).distance(middle).min() < half:
            blocks = itertools.product(first, second)
            if not any(shop.sweeps.collide(p.block, q.block, 0.2 * shop.width) for p, q in blocks):
                first += second
                groups.remove(second)
    return groups


def _channels(shop: Workshop, group: list[_Channel]) -> None:
    """Two rails for each block, on a bed."""
    width, half = shop.width, (BLOCK_HEIGHT + _RAIL) * shop.width
    rails = [rail for channel in group for rail in _rails(channel, group, width)]
    walls = shop.add(Part(shop.ground, shop.envelope(*(c.way(half) for c in group))))
    for number, rail in enumerate(rails):
        front = (FACE + 0.1 - HAIR * number) * width
        walls.prisms.append(slab(rail.contours(), -FACE * width, front, "metal", BEVEL * width))
    shop.kit.ties += [(walls, channel.block) for channel in group]
    sections = [Part(shop.ground, shop.region(rail), ink="metal") for rail in rails]
    beds = [rectangle(c.start, c.end, half + 0.12 * width, 0.15 * width) for c in group]
    ends = [
        a + unit(b - a) * min(max(0.16 * abs(b - a), 2 * width), abs(b - a) / 2)
        for channel in group
        for a, b in ((channel.start, channel.end), (channel.end, channel.start))
    ]
    shop.back(Mount(walls, sections), beds, ends)


def _rails(channel: _Channel, group: list[_Channel], width: float) -> list[Plate]:
    """They are broken where another block passes."""
    made, along = [], complex(unit(channel.end - channel.start))
    line = np.linspace(channel.start, channel.end, 400)
    for side in (1j * along * width, -1j * along * width):
        across = line + side * (BLOCK_HEIGHT + _RAIL * np.linspace(0, 1, 4)[:, None])
        clear = np.ones(len(line), bool)
        for other in (each for each in group if each is not channel):
            clear &= other.way((BLOCK_HEIGHT - PLAY / 2) * width).distance(across).min(0) > 0
        middle = line + side * (BLOCK_HEIGHT + _RAIL / 2)
        pieces = [(complex(middle[run][0]), complex(middle[run][-1])) for run in runs(clear)]
        made += [rectangle(a, b, _RAIL * width / 2) for a, b in pieces if dot(b - a, along) > width]
    return made
