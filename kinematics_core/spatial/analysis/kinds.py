"""The kind of motion that a link makes in space, told by what that motion leaves in place."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...maths import quaternions, space
from ...maths.arrays import Array
from ..solver.motion import Motion

LinkKind = Literal[
    "fixed", "translation", "rotation", "rocking", "helical", "cylindrical", "planar", "spherical",
    "general",
]  # fmt: skip

# Relative to the fastest part; rates across a change point are good to this.
_NOTHING = 1e-7


@dataclass(frozen=True, eq=False)
class Movement:
    """`direction` is the one that ω keeps, if it does, or that of a straight translation. `point`
    is the fixed point, or the one of a fixed axis that is nearest to the link's first. A helical
    motion advances by `pitch` in a radian."""

    kind: LinkKind
    direction: Array | None = None
    point: Array | None = None
    pitch: float | None = None


def movement_of(sweep: Motion, link: str) -> Movement:
    """Any turning about a fixed axis is `rotation` here, however far it goes."""
    own, size = sweep.of_link(link), sweep.mechanism.size
    place, velocity, _ = own.base

    def vanishes(speeds: Array) -> bool:
        return bool(np.abs(speeds).max() <= _NOTHING * sweep.pace.max())

    if vanishes(own.omega * size):
        if vanishes(velocity):
            return Movement("fixed")
        way = _main_direction(velocity)
        return Movement("translation", way if vanishes(np.cross(velocity, way)) else None)
    axis = _main_direction(own.omega)
    if not vanishes(np.cross(own.omega, axis) * size):
        centre = _stillest_point(place, velocity, own.omega)
        if vanishes(own.velocity_at(centre)):
            return Movement("spherical", point=centre)
        return Movement("general")
    turning, advance = own.omega @ axis, velocity @ axis
    fastest = int(np.abs(turning).argmax())
    point = place[fastest] + np.cross(axis, velocity[fastest]) / turning[fastest]
    point = point + axis * ((place[0] - point) @ axis)
    if not vanishes(np.cross(own.velocity_at(point), axis)):
        return Movement("planar" if vanishes(advance) else "general", axis)
    if vanishes(advance):
        return Movement("rotation", axis, point)
    pitch = float(advance[fastest] / turning[fastest])
    if vanishes(advance - pitch * turning):
        return Movement("helical", axis, point, pitch)
    return Movement("cylindrical", axis, point)


def turn_since(motion: Motion, link: str, axis: Array, first: Array) -> Array:
    """The angle about a fixed axis from the rotation `first`; it is right within a turn of that."""
    change = quaternions.product(motion.rotation(link), quaternions.conjugate(first))
    return quaternions.angle_about(axis, change)


def _main_direction(vectors: Array) -> Array:
    """That of the longest, in the sense in which its largest component is positive."""
    direction = space.unit(vectors[space.length(vectors).argmax()])
    return direction * np.sign(direction[np.abs(direction).round(9).argmax()])


def _stillest_point(place: Array, velocity: Array, omega: Array) -> Array:
    """The c that brings v + ω × (c − p) nearest to 0 over all frames."""
    crossing = np.cross(omega[:, None], np.eye(3)).swapaxes(1, 2)
    wanted = np.cross(omega, place) - velocity
    return np.linalg.lstsq(crossing.reshape(-1, 3), wanted.ravel(), rcond=None)[0]
