"""What rolls on a plane: a cone, an edge-runner's stone, or a wheel with a tyre. Each has its rim's
circle at z = 0."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ....maths.arrays import TURN, Array
from ....maths.plane import heading
from ...markers import mitres
from ...shells import Shell, revolved
from .bodies import HOLE, body
from .surfaces import ENAMEL, ROUND, counter_clockwise, rectangle, softened, stripe
from .wheel import Blank

# In radii: how far an inlaid stripe stands out, which is as far as the rest stays off the plane.
INLAY = 0.003
# The angle that a stripe spans.
_STRIPE = TURN / ROUND
# In radii: that of a tyre's section, and half a stone's width.
TYRE, STONE = 0.11, 0.2


def stripes(contour: Array, width: float = _STRIPE) -> list[Shell]:
    """One dark and three bright, so that both the turning and each whole turn can be seen."""
    inks = "rubber", "metal", "metal", "metal"
    return [stripe(contour, k * TURN / 4, width, ink) for k, ink in enumerate(inks)]


def _sunk(contour: Array, depth: float) -> Array:
    contour = counter_clockwise(contour)
    return contour + depth * mitres(contour, closed=True)


def cone_share(radius: float, apex: float, shaft: float) -> float:
    """Of the cone, what is cut off at its apex to leave room for an axle and its bearing."""
    return max(
        min(max(0.25, 2 * shaft / radius, 4 * shaft / abs(apex)), 0.7), 1 - 2 * radius / abs(apex)
    )


@lru_cache(maxsize=16)
def cone_blank(radius: float, apex: float, shaft: float) -> Blank:
    """Its apex would be at z = `apex`."""
    share, way = cone_share(radius, apex, shaft), -math.copysign(1, apex)
    bore = min(shaft, 0.6 * share * radius)
    small, lip = share * radius + 1j * (1 - share) * apex, 0.05j * way * radius
    boss, chamfer = min(max(1.75 * bore, 0.14 * radius), 0.8 * share * radius), 0.015 * radius
    skin = np.array([boss + 1j * small.imag, small, radius, radius + lip, boss + lip])
    skin = softened(skin, chamfer)
    ends = sorted((small.imag - way * chamfer, 2.2 * lip.imag))
    hub = rectangle(HOLE * bore, boss + 2 * chamfer, *ends)
    shells = (
        revolved(_sunk(skin, INLAY * radius), ENAMEL, ROUND),
        revolved(softened(hub, chamfer), ENAMEL),
        *stripes(skin),
    )
    near, far = hub[[0, 1]], hub[[2, 3]]
    near, far = (near, far) if way > 0 else (far[::-1], near[::-1])
    profile = np.array([*near, small, radius, radius + lip, far[0].real + lip, *far])
    return Blank(shells, profile, (ends[0], ends[1]), bore)


@lru_cache(maxsize=16)
def stone_blank(radius: float, half: float, shaft: float) -> Blank:
    bore, chamfer = min(shaft, 0.4 * radius), 0.15 * half
    boss = max(1.75 * bore, 0.2 * radius)
    skin = softened(rectangle(boss - 2 * chamfer, radius, -half, half), chamfer)
    hub = rectangle(HOLE * bore, boss, -1.25 * half, 1.25 * half)
    shells = (
        revolved(_sunk(skin, INLAY * radius), ENAMEL, ROUND),
        revolved(softened(hub, chamfer / 2), "metal"),
        *stripes(skin),
    )
    outside = rectangle(boss, radius, -half, half)
    return Blank(
        shells, np.array([*hub[:2], *outside, *hub[2:]]), (-1.25 * half, 1.25 * half), bore
    )


@lru_cache(maxsize=16)
def tyred_blank(radius: float, leans: tuple[float, float], shaft: float) -> Blank:
    """The plane's normal leans by from one angle to another towards z. The tyre's section is two
    arcs that have those normals at the rim's circle, so that it touches only there."""
    section = TYRE * radius
    arcs = [
        radius + section * (heading(np.linspace(*ends, 6)) - heading(lean))
        for lean, ends in zip(leans, ((-TURN / 4, leans[0]), (leans[1], TURN / 4)), strict=True)
    ]
    tread = np.concatenate([arcs[0], arcs[1][1:]])
    low, high, seat = tread[0].imag, tread[-1].imag, tread.real.min() - 0.4 * section
    tyre = np.array([seat + 1j * low, *tread, seat + 1j * high])
    # The hub of a wheel that leans far must keep off the plane.
    room = 0.25 * radius / max(math.tan(max(np.abs(leans))), 1)
    proud = min(0.5 * section, room)
    centre = body(seat - 0.9 * section, (low, high), shaft, (proud, proud))
    felloe = np.array([*centre.contour, seat + 1j * low, seat + 1j * high])
    inlay = min(INLAY * radius, 0.1 * (high - low))
    shells = (
        revolved(softened(felloe, 0.15 * section), ENAMEL, ROUND),
        revolved(_sunk(tyre - [2 * inlay, *[0] * len(tread), 2 * inlay], inlay), "rubber", ROUND),
        stripe(tyre, 0.0, 2 * _STRIPE, "metal"),
        *centre.shells,
    )
    return Blank(shells, np.array([*tyre, *centre.envelope]), centre.hub, centre.bore)
