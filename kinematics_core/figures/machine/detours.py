"""Where no order of the layers leaves every shaft whole, lead one round what cuts it.

A link gets a second web in another layer, which takes over the shaft and joins the link again
elsewhere. If that is at another of its pins, the two make a cranked shaft. For the frame, the web
is an overhung bearing.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...maths.arrays import TURN
from ...maths.plane import heading
from ..solids.parts import Part, Shaft
from ..solids.regions import convex_hull
from ..solids.shapes import Plate
from .kit import MachineKit
from .layers import Layering, Stacker
from .sizes import CLEARANCE
from .workshop import Workshop

# Of how many detours the best is taken, and how many may follow each other without a gain.
_AT_ONCE, _MOST_IN_VAIN = 8, 2
# Trials times the square of the number of parts, which keeps a hopeless tangle to a few seconds.
_MOST_WORK = 100_000
# In half-widths of a bar: how far from the shaft a post is tried, and its radius.
_REACHES, _POST = (3.5, 5.5, 8, 12, 17, 24), 0.9
_DIRECTIONS = heading(np.arange(12) * (TURN / 12))


@dataclass(frozen=True)
class _Detour:
    """The `shaft` leaves a `part` for a web, which reaches to a `pin` or a new post at `place`."""

    shaft: Shaft
    part: Part
    place: complex
    pin: Shaft | None = None


class _Attempt(NamedTuple):
    layering: Layering
    kit: MachineKit
    detours: tuple[_Detour, ...]


def untangled(shop: Workshop) -> Layering:
    """The shop's kit is left as the layering needs it. A detour that only moves the cut elsewhere
    is taken too, since the next may then remove it."""
    stacker = Stacker(shop)
    layering = stacker.stack()
    while layering.collisions and _double_a_wheel(shop, layering):
        layering = stacker.stack()
    best = now = _Attempt(layering, shop.kit, ())
    while now.layering.cuts and len(now.detours) < len(best.detours) + _MOST_IN_VAIN:
        if not (tried := _tried(stacker, now)):
            break
        now = min(tried, key=lambda each: (each.layering.cost, not each.detours[-1].shaft.point))
        best = now if len(now.layering.cuts) < len(best.layering.cuts) else best
    shop.kit = best.kit
    for detour in best.detours:
        _trim(shop, detour)
    return best.layering


def _tried(stacker: Stacker, start: _Attempt) -> list[_Attempt]:
    """Groups of detours, until one of a group cuts fewer shafts; less those that change nothing."""
    shop, cuts, tried = stacker.shop, start.layering.cuts, []
    shop.kit = start.kit
    for group in _candidates(shop, start.layering):
        for detour in group[: max(_MOST_WORK // len(start.kit.parts) ** 2 - stacker.stackings, 0)]:
            shop.kit = start.kit.copy()
            _lead_round(shop, detour)
            tried.append(_Attempt(stacker.stack(is_trial=True), shop.kit, (*start.detours, detour)))
        shop.kit = start.kit
        if any(len(each.layering.cuts) < len(cuts) for each in tried):
            break
    crossers = {part for _, part in cuts}
    return [
        each
        for each in tried
        if len(each.layering.cuts) < len(cuts) or crossers != {p for _, p in each.layering.cuts}
    ]


def _double_a_wheel(shop: Workshop, layering: Layering) -> bool:
    """Where two parts that run on one wheel would collide, give one a twin of it on the same shaft.
    Returns whether there was such a wheel."""
    kit, colliding = shop.kit, {part for pair in layering.collisions for part in pair}
    for tie in reversed(kit.ties):
        for wheel, mate in (tie, tie[::-1]):
            is_shared = sum(wheel in each for each in kit.ties) > 1
            if mate in colliding and wheel not in colliding and is_shared and wheel.hub is not None:
                twin = shop.add(replace(wheel, prisms=[]))
                shop.bosses[twin], shop.metal[twin] = shop.bosses[wheel], shop.metal[wheel]
                kit.ties[kit.ties.index(tie)] = twin, mate
                for shaft in [each for each in kit.shafts if wheel in each.parts]:
                    _exchange(kit, shaft, [*shaft.parts, twin])
                return True
    return False


def _candidates(shop: Workshop, layering: Layering) -> Iterator[list[_Detour]]:
    """The best looking first: cranked shafts, and then posts. The shaft that is cut is only one of
    those in the tangle, so its neighbours are tried too."""
    rank = layering.rank()
    near = []
    for cut, crosser in layering.cuts:
        layers = {rank[part] for part in (crosser, *cut.parts)}
        others = [
            pair for pair in layering.crossed if pair[0] is not cut and rank[pair[1]] in layers
        ]
        others.sort(key=lambda pair: -len(layers & {rank[part] for part in pair[0].parts}))
        near += others
    shafts = dict.fromkeys(shaft for shaft, _ in layering.cuts + near)
    cranked = [each for shaft in shafts for each in _through_pins(shop, shaft)]
    yield from (cranked[start : start + _AT_ONCE] for start in (0, _AT_ONCE))
    yield from (list(_through_posts(shop, *pair)) for pair in (layering.cuts + near)[:_AT_ONCE])


def _own_ends(shop: Workshop, shaft: Shaft) -> list[Part]:
    """The parts that a shaft could leave: a pillar's base, or those in which a pin stands fast."""
    if not shaft.point:
        return shaft.parts[:1] if any(shaft.section in m.sections for m in shop.kit.mounts) else []
    return [part for part in shaft.parts if shaft.point in shop.shape(part.link)]


def _foot(shop: Workshop, shaft: Shaft, part: Part) -> complex:
    if shaft.section:
        return complex(shaft.section.region.samples.mean())
    return shop.shape(part.link)[shaft.point]


def _through_pins(shop: Workshop, shaft: Shaft) -> Iterator[_Detour]:
    for part in _own_ends(shop, shaft):
        for pin in shop.kit.shafts:
            is_joint = pin is not shaft and len(pin.parts) > 1 and part in pin.parts
            if is_joint and pin.point in shop.shape(part.link):
                yield _Detour(shaft, part, shop.shape(part.link)[pin.point], pin)


def _through_posts(shop: Workshop, shaft: Shaft, crosser: Part) -> Iterator[_Detour]:
    """For each end, the two nearest places that the crosser never passes over."""
    width, standards = shop.width, shop.kit.uprights
    for part in _own_ends(shop, shaft):
        foot = _foot(shop, shaft, part)
        places = (foot + width * np.array(_REACHES)[:, None] * _DIRECTIONS).ravel()
        seen = shop.sweeps.seen(part.link, places, crosser.link)
        is_free = crosser.region.distance(seen).min(0) > (_POST + CLEARANCE) * width
        heights = shop.sweeps.seen(part.link, places).imag.min(0)
        is_free &= heights > shop.kit.bed_height + 2.5 * width
        if part not in standards:
            on_metal = shop.metal[part].distance(places) < -0.8 * width
            is_free &= on_metal | (not part.faces and part in shop.bars.values())
            own = np.array(list(shop.shape(part.link).values()))
            is_free &= np.abs(places - own[:, None]).min(0) > 2.5 * width
            places, is_free = (
                each[np.argsort(~on_metal, kind="stable")] for each in (places, is_free)
            )
        yield from (_Detour(shaft, part, complex(place)) for place in places[is_free][:4:3])


def _lead_round(shop: Workshop, detour: _Detour) -> None:
    kit, width, shaft, part, place = shop.kit, shop.width, detour.shaft, detour.part, detour.place
    foot = _foot(shop, shaft, part)
    backing = shaft.section.region.shapes if shaft.section else ()
    points = [each.point for each in (shaft, detour.pin) if each and each.point]
    web = shop.add_web(part.link, [Plate((foot, place), width), *backing], points)
    if shaft.section:
        kit.mounts = [
            replace(m, base=web) if shaft.section in m.sections else m for m in kit.mounts
        ]
    else:
        _exchange(kit, shaft, [web if each is part else each for each in shaft.parts])
    if detour.pin:
        _exchange(kit, detour.pin, [*detour.pin.parts, web])
        return
    post = Part(part.link, shop.region(Plate((place,), _POST * width)))
    if part in kit.uprights:
        kit.drop_if_idle(part)
        part = shop.standard([Plate((place,), 1.5 * width)], [place]).part
        shop.stand(kit.standards[-1])
    elif shop.metal[part].distance(np.array([place]))[0] > -0.8 * width:
        # The link has no metal there, so another web reaches out from it.
        arm = shop.add_web(part.link, [Plate((foot, place), width)], [])
        shop.fasten(arm, part, Plate((foot,), _POST * width))
        part = arm
    kit.shafts.append(Shaft(part.link, place, _POST * width, [part, web], section=post))


def _exchange(kit: MachineKit, shaft: Shaft, parts: list[Part]) -> None:
    kit.shafts[kit.shafts.index(shaft)] = replace(shaft, parts=parts)


def _trim(shop: Workshop, detour: _Detour) -> None:
    """Take the boss from the part that a pin has left, and from a plain plate its corner too."""
    part, point = detour.part, detour.shaft.point
    if not point or part not in shop.bosses:
        return
    shape = shop.shape(part.link)
    part.points = [each for each in part.points if each != point]
    shop.bosses[part] = [boss for boss in shop.bosses[part] if boss.corners != (shape[point],)]
    (plate, *others), places = shop.metal[part].shapes, [shape[each] for each in part.points]
    is_plain = isinstance(plate, Plate) and not others and not shop.metal[part].cuts
    is_idle = all(mount.base is not part for mount in shop.kit.mounts)
    is_idle &= all(shaft.point or part not in shaft.parts for shaft in shop.kit.shafts)
    if is_plain and is_idle and part is shop.bars.get(part.link) and len(set(places)) > 1:
        shop.metal[part] = shop.region(Plate(convex_hull(places), shop.width))
        part.contours, part.recess, part.paints = shop.metal[part].contours, None, []
