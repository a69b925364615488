"""The stock shapes that a machine is put together from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...maths import space
from ...maths.arrays import Array
from ..markers import circle
from ..primitives import Prism
from ..solids.parts import OWN

ENAMEL = f"{OWN}.enamel"
# Of a pin and its bore alike, so that they fit.
PIN_CORNERS = 24


def slab(contours: Sequence[Array], back: float, front: float, ink: str, bevel: float) -> Prism:
    return Prism(tuple(contours), back, front, ink, bevel=min(bevel, 0.4 * (front - back)))


def disc(
    centre: complex, radius: float, back: float, front: float, ink: str, bevel: float,
    bore: float = 0.0, corners: int = 36,
) -> Prism:  # fmt: skip
    holes = [circle(bore, centre, corners)[::-1]] if bore else []
    bevel = min(bevel, 0.4 * (radius - bore))
    return slab([circle(radius, centre, corners), *holes], back, front, ink, bevel)


def laid_along(prism: Prism, start: complex, direction: complex) -> Prism:
    """With its depth measured from `start` along a direction in the plane of motion. Its own x
    then points to the left of that, and its y to the front."""
    axes = np.array([space.lifted(1j * direction), [0.0, 0.0, 1.0], space.lifted(direction + 0j)])
    return replace(prism, axes=axes, origin=(start.real, start.imag, 0.0))


def raised(prism: Prism, z: float) -> Prism:
    if prism.axes is None:
        return replace(prism, back=prism.back + z, front=prism.front + z)
    x, y, own = prism.origin
    return replace(prism, origin=(x, y, own + z))


def depth_range(prism: Prism) -> tuple[float, float]:
    if prism.axes is None:
        return prism.back, prism.front
    depths = prism.bounding_corners()[:, 2]
    return float(depths.min()), float(depths.max())
