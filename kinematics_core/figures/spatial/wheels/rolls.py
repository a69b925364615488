"""The rolling wheels of a mechanism, and their tracks."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ....spatial.pairs.parts import PARALLEL
from ....spatial.pairs.roll import Roll
from ....spatial.solver.motion import Motion
from .rollers import STONE, TYRE, cone_blank, cone_share, stone_blank, tyred_blank
from .rolling import STILL, Rolling
from .tracks import track
from .wheel import Blank, Wheel


class _Footprint(NamedTuple):
    """The places of its plane that a wheel touches, and the margin that they need."""

    rolling: Rolling
    places: Array
    margin: float


def rolling_wheels(sweep: Motion, shaft_of: Callable[[str], float]) -> Iterator[Wheel]:
    """A wheel that rolls on several planes is one wheel, and a plane under several is one track."""
    rollings = [Rolling(sweep, pair) for pair in sweep.mechanism.pairs if isinstance(pair, Roll)]
    prints: list[_Footprint] = []
    for group in _grouped(rollings, _is_one_wheel):
        first, link = group[0], group[0].pair.links[0]
        blank, footprints = _roller(group, shaft_of(link))
        prints += footprints
        mates = [each.pair.links[1] for each in group]
        yield blank.mounted(link, first.centre, first.pair.axis, mates)
    for group in _grouped(rollings, _is_one_plane):
        pair, own = group[0].pair, [each for each in prints if each.rolling in group]
        places, link = np.concatenate([each.places for each in own]), pair.links[1]
        thickness = max(0.12 * pair.radius, min(shaft_of(link), 0.4 * pair.radius))
        for other in rollings:
            # A plate between two wheels has a face for each.
            depth = group[0].level + other.level
            if other.pair.links[1] == link and other.pair.normal @ pair.normal < PARALLEL - 1:
                thickness = min(thickness, -depth / 2) if depth < 0 else thickness
        margin, mates = max(each.margin for each in own), [each.pair.links[0] for each in group]
        yield track(
            sweep.mechanism, link, pair.normal, places, margin, thickness, shaft_of(link), mates
        )


def _grouped(
    rollings: list[Rolling], is_alike: Callable[[Rolling, Rolling], bool]
) -> list[list[Rolling]]:
    groups: dict[Rolling, list[Rolling]] = {}
    for each in rollings:
        groups.setdefault(next((k for k in groups if is_alike(k, each)), each), []).append(each)
    return list(groups.values())


def _is_one_wheel(first: Rolling, second: Rolling) -> bool:
    one, other = first.pair, second.pair
    is_parallel = space.length(np.cross(one.axis, other.axis)) < PARALLEL
    sizes = [(each.links[0], each.centre, each.radius) for each in (one, other)]
    return bool(is_parallel and sizes[0] == sizes[1])


def _is_one_plane(first: Rolling, second: Rolling) -> bool:
    one, other = first.pair, second.pair
    return bool(
        one.links[1] == other.links[1]
        and space.length(one.normal - other.normal) < PARALLEL
        and abs(first.level - second.level) <= STILL * one.radius
    )


def _roller(group: list[Rolling], shaft: float) -> tuple[Blank, list[_Footprint]]:
    first, radius = group[0], group[0].pair.radius
    senses = [float(np.sign(each.pair.axis @ first.pair.axis)) for each in group]
    apexes = [(each.apex or np.nan) * sense for each, sense in zip(group, senses, strict=True)]
    if np.ptp(apexes) <= STILL * radius:
        kept = 1 - cone_share(radius, apexes[0], shaft)
        prints = []
        for each, apex, sense in zip(group, apexes, senses, strict=True):
            tips = each.centres + apex * sense * each.axes
            small = each.contacts + kept * (tips - each.contacts)
            prints.append(_Footprint(each, np.concatenate([each.contacts, small]), 0.08 * radius))
        return cone_blank(radius, apexes[0], shaft), prints
    if all(each.is_runner for each in group):
        # On a tight bend, a wide stone would reach the shaft that leads it.
        bend = space.length(np.diff(first.centres, axis=0)).sum()
        bend /= space.length(np.diff(first.axes, axis=0)).sum()
        half = float(np.clip(0.25 * bend, 0.05 * radius, STONE * radius))
        prints = [_Footprint(each, each.contacts, 1.6 * half) for each in group]
        return stone_blank(radius, half, shaft), prints
    leans = [-np.arcsin(sense * each.rises) for each, sense in zip(group, senses, strict=True)]
    blank = tyred_blank(radius, (float(np.min(leans)), float(np.max(leans))), shaft)
    return blank, [_Footprint(each, each.contacts, 2.5 * TYRE * radius) for each in group]
