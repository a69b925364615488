"""What wheels roll on: a face plate, a ring, or a slab. Its face is at z = 0, and its metal
below."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ....spatial.model.mechanism import Mechanism
from ....spatial.model.pair import AxialPair
from ....spatial.pairs.parts import PARALLEL
from ...shells import revolved
from .bodies import HOLE
from .rollers import INLAY, stripes
from .surfaces import ENAMEL, ROUND, lofted, rectangle, softened
from .wheel import Blank, Wheel

# A fixed track is lighter than the frame, so that the two can be told apart.
_FIXED = "metal"


def track(
    mechanism: Mechanism,
    link: str,
    normal: Array,
    touched: Array,
    margin: float,
    thickness: float,
    shaft: float,
    mates: list[str],
) -> Wheel:
    """It holds the places that are `touched`, with a `margin`. It is round if it turns about its
    normal, or if the wheels go round on it."""
    axes, is_fixed = space.axes_about(normal), link == mechanism.ground
    own = space.to_axes(touched, axes)
    flat, level = space.in_plane(own), float(own[:, 2].min())
    pivots = [
        complex(space.in_plane(space.to_axes(place, axes)))
        for place in _bearings(mechanism, link, normal)
    ]
    pivot = min(pivots, key=lambda at: np.abs(flat - at).max(), default=None)
    if pivot is not None and is_fixed and np.abs(flat - pivot).min() < margin:
        pivot = None
    turn = 0.0
    if pivot is None:
        # Along the principal axis of the places.
        turn = float(np.angle(((flat - flat.mean()) ** 2).sum())) / 2
        along = flat * np.exp(-1j * turn)
        low, high = (complex(end(along.real), end(along.imag)) for end in (np.min, np.max))
        pivot = (low + high) / 2 * np.exp(1j * turn)
        half = (high - low) / 2 + margin * (2 + 1j)
        blank = _slab(half, thickness, shaft, _FIXED if is_fixed else ENAMEL)
    else:
        inner, outer = np.abs(flat - pivot).min() - margin, np.abs(flat - pivot).max() + margin
        blank = (_ring if is_fixed else _face_plate)(inner, outer, thickness, shaft)
    wheel = blank.mounted(link, space.lifted(complex(pivot), level) @ axes, normal, mates, turn)
    return replace(wheel, is_track=is_fixed)


def _bearings(mechanism: Mechanism, link: str, normal: Array) -> list[Array]:
    """A place on each axis along the normal about which the link turns, or something on it."""
    shape = mechanism.links[link].shape
    return [
        shape.get(pair.point, mechanism.sketch[pair.point])
        for pair in mechanism.pairs_of(link)
        if isinstance(pair, AxialPair) and pair.turns
        if space.length(np.cross(pair.axis, normal)) < PARALLEL
    ]


def _ring(inner: float, outer: float, thickness: float, shaft: float) -> Blank:
    inner = max(inner, min(HOLE * shaft, outer / 2))
    profile = rectangle(inner, outer, -thickness, 0)
    shell = revolved(softened(profile, 0.12 * thickness), _FIXED, ROUND)
    return Blank((shell,), profile, (-thickness, 0), inner)


def _face_plate(inner: float, outer: float, thickness: float, shaft: float) -> Blank:
    """If a wheel comes within the radius of the shaft, that ends under the face."""
    bore, inlay = min(shaft, 0.3 * outer), min(INLAY * outer, 0.1 * thickness)
    boss, foot = max(1.75 * bore, 0.16 * outer), -thickness - 1.5 * bore
    is_blind = inner < bore
    top, hole = -thickness / 2 if is_blind else 0.0, HOLE * bore
    middle = [-1j * inlay, 1j * top, hole + 1j * top] if is_blind else [hole - 1j * inlay]
    under = [hole + 1j * foot, boss + 1j * foot, boss - 1j * thickness, outer - 1j * thickness]
    contour = np.array([*under, outer - 1j * inlay, *middle])
    chamfer = 0.12 * thickness
    line = rectangle(0.02 * outer if is_blind else hole + chamfer, outer - chamfer, -3 * inlay, 0)
    shells = (revolved(softened(contour, chamfer), ENAMEL, ROUND), *stripes(line, 0.045))
    profile = np.where(contour.imag == -inlay, contour.real, contour)
    return Blank(shells, profile, (foot, top), bore)


def _slab(half: complex, thickness: float, shaft: float, ink: str) -> Blank:
    """`half` is the corner of its face."""
    chamfer, signs = 0.12 * thickness, np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j])
    sections = [
        space.lifted(
            signs.real * (half.real - inset) + 1j * signs.imag * (half.imag - inset), level
        )
        for inset, level in (
            (chamfer, -thickness),
            (0, chamfer - thickness),
            (0, -chamfer),
            (chamfer, 0),
        )
    ]
    profile, hub = rectangle(0, abs(half), -thickness, 0), (-thickness, -thickness / 2)
    return Blank((lofted(np.array(sections), ink),), profile, hub, min(shaft, half.imag))
