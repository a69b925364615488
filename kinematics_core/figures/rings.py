"""The arrow that curls round an axis, to show the sense of a turn by the right-hand rule."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..maths import space
from ..maths.arrays import Array, Values
from ..maths.plane import heading
from .camera import Camera
from .primitives import Arrow, Circle, Drawn
from .tolerances import UNSEEN

# From the side that is nearest to the eye: where the arc begins, and where its head begins and
# ends. The gap is behind the axis, which tells near from far; the head is never seen end-on.
_TAIL, _NECK, _TIP = map(math.radians, (-162, 15, 72))
_WEIGHT = 0.42


@dataclass(frozen=True, eq=False)
class Ring(Drawn):
    """It turns right-handed about the unit vector `toward`. Its radius is in sheet units."""

    PLACES = ("centre",)
    MOVING = ("centre", "toward")
    centre: Values
    toward: Array
    radius: float = 3.9


def ring_parts(ring: Ring, camera: Camera) -> Iterator[Drawn]:
    """Its arc and its head, as they face the camera of each frame."""
    centre, z = np.broadcast_arrays(space.lifted(ring.centre), ring.toward)
    seen, depth = camera.project(centre), camera.depth(centre)
    sight = camera.unproject(seen, depth) - camera.unproject(seen, depth - camera.length_scale)
    # Seen along its axis, no side is the nearest.
    y = space.direction(np.cross(z, space.unit(sight) + UNSEEN * camera.axes[..., 0, :]))
    axes = np.stack(np.broadcast_arrays(np.cross(y, z), y, z), -2)
    radius = ring.radius * camera.length_scale * np.abs(1 - camera.convergence * depth)
    neck, tip = (
        centre + space.scaled(space.from_axes(space.lifted(heading(angle)), axes), radius)
        for angle in (_NECK, _TIP)
    )
    common = {"shown": ring.shown, "step": ring.step}
    arc = Circle(ring.key, ring.ink, centre, radius, _WEIGHT, arc=(_TAIL, _NECK), axes=axes)
    yield arc.changed(**common)
    yield Arrow(f"{ring.key}:head", ring.ink, neck, tip, _WEIGHT).changed(**common)
