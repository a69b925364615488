"""The conjugate of a given tooth profile."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...maths.arrays import TURN, Array, wrapped
from ...maths.plane import cross, dot, heading
from ...messages import message
from ..model.mechanism import Mechanism
from ..model.toothed import ToothedPair

# Relative to the pitch radius squared: a normal that misses the circle by less only grazes it.
_GRAZING = 1e-9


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


def conjugate_of(
    mechanism: Mechanism, gear: ToothedPair, toward: complex, count: int = 161
) -> Conjugate:
    """Reuleaux's method: a point touches when its normal passes through the pitch point.
    From a point p with the normal n, the pitch circle of radius r is −p·n ± √(r² − (n×p)²) away.
    `toward` is the pitch point's direction in the first link's own frame."""
    assert gear.given_flank
    sample = gear.given_flank.sample(np.linspace(0, TURN, count))
    hub = mechanism.links[gear.links[0]].shape[gear.centres[0]]
    place, normal = (sample.place - hub) / toward, sample.normal / toward
    near, far = (wheel.radius for wheel in gear.wheels)
    square = near**2 - cross(normal, place) ** 2
    if square.min() < -_GRAZING * near**2:
        missed = sample.place[square.argmin()]
        raise InputError(
            message(
                "the profile of {link} has no conjugate near ({x:.4g}, {y:.4g}): its normal there "
                "misses the pitch circle",
                link=gear.links[0],
                x=float(missed.real),
                y=float(missed.imag),
            )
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
    signed = -far if (gear.ratio or 0) > 0 else far
    return Conjugate(
        place, pole, turn, contact, (contact - near - signed) * heading(turn * near / signed)
    )
