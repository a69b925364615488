"""From a part's outline to its rim, web, hub, bosses and bushes."""

from __future__ import annotations

import numpy as np

from ..markers import mitres
from ..outlines import distance_to
from ..primitives import Prism
from ..solids.parts import Part
from ..solids.shapes import Plate, Taper
from .sizes import BAR, BEVEL, BOSS, BUSH, FACE, HUB, SPOKE, WEB
from .stock import ENAMEL, disc, slab
from .workshop import Workshop

# The materials for the inks that the pairs give their parts.
_MATERIALS = {"": ENAMEL, "muted": "rubber", "ground": "metal"}
# In half-widths of a bar: how far a bush or an inlaid mark stands out.
_PROUD = 0.04


def material_of(part: Part) -> str:
    return _MATERIALS.get(part.ink, part.ink)


def bosses_of(shop: Workshop, part: Part, joints: set[str]) -> list[Plate]:
    """A bar's bosses stand out beyond it, but stop at its slots. Those of a wheel or a block stay
    within its edge, which bears on something."""
    if part.faces:
        return []
    width, shape, found = shop.width, shop.shape(part.link), []
    for place in (shape[point] for point in part.points if point in joints and point in shape):
        if part is shop.bars.get(part.link) or part in shop.bossed:
            rooms = [cut.distance(np.array([place]))[0] for cut in part.region.cuts]
        else:
            rooms = [-float(distance_to(part.edges[:1], place)) - 2 * BEVEL * width]
        largest = BOSS * width
        if place == part.hub:
            largest = max(largest, 0.15 * float(np.abs(part.edges[0] - place).min()))
        if (radius := min([largest, *rooms])) > 0.7 * width:
            found.append(Plate((place,), radius))
    return found


def cast(shop: Workshop, part: Part) -> list[Prism]:
    bosses = shop.bosses[part]
    width, ink, bevel = shop.width, material_of(part), BEVEL * shop.width
    prisms = part.prisms or _body(shop, part)
    for number, boss in enumerate(bosses):
        (place,) = boss.corners
        is_hub = place == part.hub and part.recess is not None
        half = ((HUB if is_hub else FACE + 0.06) + 0.008 * number) * width
        prisms.append(disc(place, boss.radius, -half, half, ink, bevel))
        others = [abs(place - other.corners[0]) for other in bosses if other is not boss]
        if min([boss.radius - bevel, *(apart / 2 for apart in others)]) > BUSH * width:
            half += _PROUD * width
            prisms.append(disc(place, BUSH * width, -half, half, "brass", _PROUD * width))
    return prisms


def _body(shop: Workshop, part: Part) -> list[Prism]:
    width, ink, (outer, *holes) = shop.width, material_of(part), part.edges
    is_web = any(isinstance(shape, Taper) for shape in part.region.shapes)
    is_bar = part in shop.bars.values() or part in shop.webs or len(shop.metal[part].shapes) > 1
    half = (FACE if not is_bar else 0.75 if is_web else BAR) * width
    # Small teeth have a fine outline in the flat look, and as fine a bevel here.
    bevel = BEVEL * width * (part.outline or 0.5)
    if part.recess is None:
        prisms, inner = [slab(part.edges, -half, half, ink, bevel)], half
    else:
        is_within = [distance_to([part.recess], hole[0]) < 0 for hole in holes]
        windows = [hole for hole, within in zip(holes, is_within, strict=True) if within]
        gaps = [hole for hole, within in zip(holes, is_within, strict=True) if not within]
        web = part.recess - mitres(part.recess, closed=True) * 2 * bevel
        inner = (SPOKE if windows else WEB) * width
        prisms = [
            slab([outer, part.recess[::-1], *gaps], -half, half, ink, bevel),
            slab([web, *windows], -inner, inner, ink, BEVEL * width),
        ]
    for paint in (each for each in part.paints if each.ink != ".pale"):
        level = (half if paint.ink == "outline" else inner) + _PROUD * width
        prisms.append(slab(paint.contours, -level, level, "rubber", 0.0))
    return prisms
