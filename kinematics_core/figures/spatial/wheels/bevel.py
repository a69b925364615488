"""A bevel gear. Its z is 0 at the large end of its pitch cone, and the apex is below."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ....maths.arrays import Array
from ....spatial.geometry.bevels import ConeToothing
from .bodies import body
from .toothed import CHAMFER, PLAY, shares_of_height, straight_tooth, toothed_blank
from .wheel import Blank

# In modules: the metal under the roots at the large end and the small one; the least thickness of
# the web; and the fillet of the roots, which lies within the tips' clearance.
_UNDER_HEEL, _UNDER_TOE, _WEB, _FILLET = 1.3, 0.7, 1.8, 0.22


@lru_cache(maxsize=32)
def bevel_blank(teeth: ConeToothing, span: tuple[float, float], shaft: float) -> Blank:
    """The teeth end on cones that are square to the pitch cone, at the two distances of `span`."""
    (toe, heel), sine, cosine = span, math.sin(teeth.pitch), math.cos(teeth.pitch)
    module = teeth.module * heel
    chamfer = min(CHAMFER * module, 0.1 * (heel - toe))

    def place(along: float, above: Array) -> Array:
        """From the apex along the pitch cone, and then square to it."""
        return complex(sine, cosine) * (along - 1j * above) - 1j * heel * cosine

    # The fillet has corners of its own, or its facets would reach up to the other wheel's tips.
    flank = teeth.root + min(_FILLET * teeth.module, (teeth.tip - teeth.root) / 3)
    angles = flank + (teeth.tip - flank) * shares_of_height(2 * teeth.count)
    angles = np.concatenate([[teeth.root, 0.7 * teeth.root + 0.3 * flank], angles])
    slopes, fillet = np.tan(angles - teeth.pitch), np.zeros(len(angles))
    fillet[:2] = _FILLET, 0.3 * _FILLET
    half = teeth.half_angle(angles) + (fillet - PLAY) * teeth.module / np.sin(angles)
    # The tips are cut back at each end, and the roots are not.
    lowered = chamfer * np.linspace(0, 1, len(angles))
    stations = (toe, lowered), (toe + chamfer, 0), (heel - chamfer, 0), (heel, lowered)
    tooth = straight_tooth(np.array([place(at, at * slopes - cut) for at, cut in stations]), half)

    def under(along: float, depth: float) -> complex:
        """Below the root, but well short of the axis."""
        root = along * slopes[0]
        room = 0.3 * float(place(along, root).real) / max(cosine, 0.01)
        return complex(place(along, root - min(depth * module, room)))

    front, back = under(toe, _UNDER_TOE), under(heel, _UNDER_HEEL)
    if cosine >= 0:
        high = max(back.imag, front.imag + _WEB * module * sine)
        low, inner = front.imag, 0.92 * front.real
        rim = np.array([back, back.real + 1j * high]), np.array([front])
    else:
        # A ring is a dish, whose bottom is at the small end, clear of the pinion's hub.
        low = front.imag - cosine * (module + 0.3 * shaft)
        inner = 0.92 * min(front.real, float(tooth.places[0, -1].real))
        high = low + _WEB * module
        shoulder = max(front.real, back.real - (high - back.imag)) + 1j * max(high, back.imag)
        rim = np.array([back, shoulder]), np.array([front])
    boss = min(shaft, inner)
    centre = body(inner, (low, high), shaft, (0.1 * boss, max(0.8 * boss, module)))
    return toothed_blank(tooth, teeth.count, rim, centre, chamfer)
