"""A spur gear or a ring, with the teeth of the planar ones."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from ....planar.geometry.teeth import Toothing
from .bodies import body
from .toothed import CHAMFER, PLAY, shares_of_height, straight_tooth, toothed_blank
from .wheel import Blank

# In modules: the metal behind the roots, and the least radius of those.
_RIM, _LEAST_ROOT = 1.7, 0.1
# Of the teeth's length: how far a hub stands out; and from the teeth to a ring's web, and its
# thickness.
_PROUD, _CLEAR, _WEB = 0.2, 0.45, 0.4


@lru_cache(maxsize=32)
def spur_blank(teeth: Toothing, span: tuple[float, float], shaft: float, back: int) -> Blank:
    """A ring's web is on the side of z that has the sign `back`."""
    (low, high), module = span, teeth.module
    root, chamfer = max(teeth.root_radius, _LEAST_ROOT * module), CHAMFER * module
    shares = shares_of_height(teeth.count)
    radii = root + (teeth.tip_radius - root) * shares
    half = teeth.half_angle(radii)
    half = (math.pi / teeth.count - half if teeth.is_ring else half) - PLAY * module / radii
    lowered = radii - math.copysign(chamfer, teeth.tip_radius - root) * shares
    # A ring is made from its open end to its web.
    way = back if teeth.is_ring else 1
    start, end = span[::way]
    levels = np.array([start, start + way * chamfer, end - way * chamfer, end])
    tooth = straight_tooth(np.array([lowered, radii, radii, lowered]) + 1j * levels[:, None], half)
    face, none = min(high - low, max(8 * module, 0.12 * root)), np.zeros(0, complex)
    rim = max(_RIM * module, 0.08 * root)
    if not teeth.is_ring:
        centre = body(max(root - rim, 0.8 * root), span, shaft, (_PROUD * face, _PROUD * face))
        return toothed_blank(tooth, teeth.count, (none, none), centre, chamfer)
    near, far = end + way * _CLEAR * face, end + way * (_CLEAR + _WEB) * face
    proud = (0.0, 2 * _PROUD * face)[::way]
    centre = body(root - module, (min(near, far), max(near, far)), shaft, (proud[0], proud[1]))
    centre = centre._replace(contour=centre.contour[::-way], envelope=centre.envelope[::-way])
    inside = root + 0.3 * module + 1j * np.array([end, near])
    outside = root + 1.3 * rim + 1j * np.array([far, start])
    return toothed_blank(tooth, teeth.count, (inside, outside), centre, chamfer)
