"""The spring that keeps a follower on its cam."""

from __future__ import annotations

from functools import partial

import numpy as np

from ...maths.arrays import Values
from ...maths.plane import dot, unit
from ...planar.model.guided import prismatic_pairs
from ...planar.solver.motion import Motion
from ..markers import circle
from ..primitives import Coil
from ..solids.bars import spine
from ..solids.parts import Fitting, Part, Shaft
from ..solids.regions import convex_hull
from ..solids.shapes import Plate, rectangle
from .guides import SLEEVE_WALL, as_sleeve, bar_passage, is_plain_rod
from .sizes import BEVEL, BOSS, PIN
from .stock import ENAMEL, PIN_CORNERS, disc, laid_along, slab
from .workshop import Slideway, Workshop

# In half-widths of a bar: the radii of a coil round a stem, of a free one and of their wire; the
# least length and pitch of a coil; a seat's thickness; and half the length of a stem's guide.
_ROUND_STEM, _FREE, _WIRE = 1.65, 1.1, 0.2
_SHORTEST, _PITCH, _SEAT, _GUIDE = 3.2, 0.62, 0.45, 1.6
# From the pin of a free spring to its coil.
_EYE = 1.6


def guide_stems(shop: Workshop) -> None:
    """A follower that is a straight rod runs through a fixed bush, with its spring round it."""
    for link, point in list(shop.unsprung):
        ways = [way for way in shop.slideways if link in (way.link, way.guide.carrier)]
        is_fixed = len(ways) == 1 and ways[0].guide.carrier == shop.ground
        if is_fixed and _guided_stem(shop, ways[0], point):
            shop.slideways.remove(ways[0])
            shop.unsprung.remove((link, point))


def _guided_stem(shop: Workshop, way: Slideway, point: str) -> bool:
    link, width, (normal, roller) = way.link, shop.width, shop.contacts[way.link, point]
    up = complex(way.guide.direction * np.sign(dot(way.guide.direction, normal) or 1))
    tip, places = shop.shape(link)[point], shop.motion.of_point(point)[0]
    stroke = float(np.ptp(dot(places, up)))
    # Along the stem, from its tip, when the follower is lifted furthest.
    metal = dot(shop.shortened.get((link, point), tip) - tip, up)
    shortest = max(_SHORTEST * width, 0.8 * stroke)
    length, clear = shortest + stroke + 2 * _GUIDE * width, (BOSS + _SEAT) * width
    others = [dot(at - tip, up) for name, at in shop.shape(link).items() if name != point]
    # The first stretch of the stem that has no point on it.
    starts = sorted({max(roller, metal), *(at for at in others if at > max(roller, metal))})
    foot = clear + next(
        start
        for start in starts
        if not any(start < at < start + length + 2 * clear for at in others)
    )
    end = foot + length
    if not is_plain_rod(shop, link, tip, up):
        return False
    shop.limbs[link].append(
        Plate((tip + (foot - clear + 0.5 * width) * up, tip + (end + 0.6 * width) * up), width)
    )

    radius, seat, bevel = (_ROUND_STEM + 2 * _WIRE) * width, _SEAT * width, BEVEL * width
    room = rectangle(tip + (foot - seat) * up, tip + (foot + shortest + stroke) * up, radius)
    spring = shop.add(Part(link, shop.region(room)))
    spring.prisms = [laid_along(disc(0j, radius, foot - seat, foot, "metal", bevel), tip, up)]
    face = complex(places[dot(places, up).argmax()]) + (foot + shortest) * up
    bush = rectangle(face, face + 2 * _GUIDE * width * up, (1 + SLEEVE_WALL) * width)
    guide = shop.add(Part(shop.ground, shop.region(bush)))
    as_sleeve(guide, up, _GUIDE, ENAMEL, width)
    flange = slab([circle(radius), bar_passage(width)], 0.0, seat, ENAMEL, bevel)
    guide.prisms.append(laid_along(flange, face - 0.02 * width * up, up))
    guide.region = shop.envelope(bush, rectangle(face, face + seat * up, radius))
    shop.mount(guide, Plate((face + (_GUIDE + 0.15) * width * up,), 1.15 * width))
    shop.riders[link] += [spring, guide]
    shop.kit.ties.append((spring, guide))

    coil = _coil(shortest, shortest + stroke / 2, _ROUND_STEM, width)
    pose = partial(_between, link, tip + foot * up, face - 0.02 * width * up, 0.0, coil.length)
    shop.kit.fittings.append(Fitting(f"spring:{link}:{point}", spring, pose, coils=(coil,)))
    return True


def _coil(shortest: float, length: float, radius: float, width: float) -> Coil:
    turns = int(np.clip(shortest / (_PITCH * width), 4, 9))
    return Coil(length, radius * width, _WIRE * width, turns, "metal")


def _between(
    link: str, own: complex, fixed: complex, inset: float, length: float, motion: Motion
) -> tuple[Values, Values, Values]:
    """The pose of a coil from a link's place to a fixed one, less the `inset` at each end."""
    start = motion.of_link(link).place(own)
    span = fixed - start
    return start + inset * unit(span), np.unwrap(np.angle(span)), (abs(span) - 2 * inset) / length


def _eye_pose(
    link: str, own: complex, fixed: complex, is_fixed: bool, motion: Motion
) -> tuple[Values, Values, Values]:
    start, angle, _ = _between(link, own, fixed, 0.0, 1.0, motion)
    return (fixed, angle + np.pi, 1.0) if is_fixed else (start, angle, 1.0)


def add_struts(shop: Workshop) -> None:
    """Any other follower on the frame is pushed by a spring between two studs."""
    for link, point in shop.unsprung:
        is_pivoted = shop.is_pivoted(link)
        slides = any(p.links == (link, shop.ground) for p in prismatic_pairs(shop.mechanism.pairs))
        if link in shop.bars and (is_pivoted or slides):
            _strut(shop, link, point, is_pivoted)


def _strut(shop: Workshop, link: str, point: str, is_pivoted: bool) -> None:
    width, pose, bar = shop.width, shop.motion.of_link(link), shop.bars[link]
    (normal, _), pivot = shop.contacts[link, point], shop.shape(link)[shop.pivot_of(link)]
    tip = shop.shortened.get((link, point), shop.shape(link)[point])
    # On the middle line of one of the bar's shapes, and clear of its points.
    places = np.concatenate([spine(shape) for shape in bar.region.shapes])
    points = np.array(list(shop.shape(link).values()))
    is_clear = np.abs(places - points[:, None]).min(0) > (BOSS + PIN) * width
    places = places[is_clear & (bar.region.distance(places) < -0.8 * width)]
    if not len(places):
        return
    stud = complex(places[np.abs(places - tip - 0.42 * (pivot - tip) * is_pivoted).argmin()])
    # Square to the arm, and away from the cam.
    across = 1j * unit(tip - pivot) if is_pivoted else normal
    way = unit((across * np.sign(dot(across, normal) or 1) * pose.rotation).mean())
    path = pose.place(stud)
    shortest = max(1.6 * _SHORTEST * width, 0.8 * float(np.ptp(dot(path, way))))
    anchor = complex(path[dot(path, way).argmax()] + (shortest + 2 * _EYE * width) * way)

    radius, bevel = (_FREE + 2 * _WIRE) * width, BEVEL * width
    corners = convex_hull([anchor, *map(complex, path[:: 1 + len(path) // 24])])
    room = shop.add(Part(shop.ground, shop.envelope(Plate(corners, 1.2 * radius))))
    standard = shop.standard([Plate((anchor,), BOSS * width)], [anchor])
    shop.kit.shafts.append(Shaft(link, stud, PIN * width, [bar, room]))
    shop.kit.shafts.append(Shaft(shop.ground, anchor, PIN * width, [standard.part, room]))
    coil = _coil(shortest, float(abs(anchor - path).mean()) - 2 * _EYE * width, _FREE, width)
    moving = partial(_between, link, stud, anchor, _EYE * width, coil.length)
    shop.kit.fittings.append(Fitting(f"spring:{link}:{point}", room, moving, coils=(coil,)))
    eye = (
        disc(0j, width, -0.45 * width, 0.45 * width, "brass", bevel, PIN * width, PIN_CORNERS),
        laid_along(disc(0j, 0.4 * width, 0.7 * width, 1.6 * _EYE * width, "brass", bevel), 0j, 1),
        laid_along(disc(0j, radius, (_EYE - _SEAT) * width, _EYE * width, "brass", bevel), 0j, 1),
    )
    for is_fixed in (False, True):
        key, posed = (
            f"seat:{link}:{point}:{is_fixed:d}",
            partial(_eye_pose, link, stud, anchor, is_fixed),
        )
        shop.kit.fittings.append(Fitting(key, room, posed, eye))
