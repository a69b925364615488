"""The geometry of wheels: belts, ellipses, and the conjugate of a given tooth profile."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...maths.arrays import TURN, Array, wrapped
from ...maths.plane import cross, dot, heading, unit
from ..model.mechanism import Mechanism
from ..model.pairs import Belt, CircleRoll, Ellipses, Gear, LineRoll, Rack
from ..solver.motion import Motion


def round_wheels(mechanism: Mechanism) -> Iterator[tuple[str, str, float]]:
    """The link, centre and working radius of everything that rolls, meshes or carries a belt."""
    for pair in mechanism.pairs:
        if isinstance(pair, LineRoll | CircleRoll | Rack):
            yield pair.link, pair.centre, pair.radius
        if isinstance(pair, CircleRoll):
            yield pair.carrier, pair.around, pair.track_radius
        if isinstance(pair, Gear | Belt):
            yield from zip(pair.links, pair.centres, pair.radii, strict=True)


def belt_strands(
    hubs: Sequence[complex], radii: Sequence[float], crossed: bool
) -> list[tuple[complex, complex]]:
    """The two straight runs, there and back, of a belt that the first pulley turns
    counter-clockwise."""
    span, far = hubs[1] - hubs[0], -radii[1] if crossed else radii[1]
    opening = math.acos(max(min((radii[0] - far) / abs(span), 1), -1))
    out, back = (heading(cmath.phase(span) + sign * opening) for sign in (-1, 1))
    return [
        (hubs[0] + radii[0] * out, hubs[1] + far * out),
        (hubs[1] + far * back, hubs[0] + radii[0] * back),
    ]


def ellipse_axes(motion: Motion, pair: Ellipses) -> tuple[float, float]:
    """In each link's own frame, the direction from its pivot to its other focus."""
    first, second = (complex(motion.of_point(centre)[0][0]) for centre in pair.centres)
    turns = [float(motion.of_link(link).turn[0]) for link in pair.links]
    focus = first + pair.eccentricity * pair.distance * heading(pair.axis + turns[0])
    # The second wheel is the first, mirrored in their common tangent: that swaps `focus` with its
    # pivot, and takes the first's pivot to its other focus.
    across = unit(second - focus)
    mirrored = first - 2 * across * dot(first - (focus + second) / 2, across)
    return pair.axis, cmath.phase(mirrored - second) - turns[1]


class Conjugate(NamedTuple):
    """For each point of the given profile. All is measured from the first wheel's centre with
    the pitch point on +x, but for `mate`, which is from the second's centre."""

    profile: Array
    # Where its normal cuts the pitch circle, and how far the wheel must turn to bring it into
    # contact.
    pole: Array
    turn: Array
    contact: Array
    mate: Array


def conjugate_of(mechanism: Mechanism, gear: Gear, toward: complex, count: int = 161) -> Conjugate:
    """Reuleaux's method: a point touches when its normal passes through the pitch point.
    `toward` is the pitch point's direction in the first link's own frame."""
    assert gear.profile
    sample = gear.profile.sample(np.linspace(0, TURN, count))
    hub = mechanism.links[gear.links[0]].shape[gear.centres[0]]
    place, normal = (sample.place - hub) / toward, sample.normal / toward
    near, far = gear.radii
    square = near**2 - cross(normal, place) ** 2
    if square.min() < -1e-9 * near**2:
        missed = sample.place[square.argmin()]
        raise InputError(
            f"the profile of {gear.links[0]} has no conjugate near "
            f"({missed.real:.4g}, {missed.imag:.4g}): "
            "its normal there misses the pitch circle"
        )
    # Of the two places where a normal cuts the circle, keep to the side that is nearer on the
    # whole.
    lean = dot(place, normal)
    sides = [sign * np.sqrt(np.maximum(square, 0)) - lean for sign in (1, -1)]
    pole = place + normal * min(
        sides, key=lambda reach: round(float(np.abs(reach).sum() / near), 9)
    )
    turn = -np.unwrap(np.angle(pole))
    turn += wrapped(turn.mean()) - turn.mean()
    contact = place * heading(turn)
    signed = -far if gear.internal else far
    return Conjugate(
        place, pole, turn, contact, (contact - near - signed) * heading(turn * near / signed)
    )
