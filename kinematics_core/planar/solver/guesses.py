"""A planar pose is (x, y, turn): the place of the link's anchor, and its turn from the sketch,
counted on through whole turns."""

from __future__ import annotations

import numpy as np

from ...continuation import guesses
from ...maths.arrays import TURN, Array, Values, wrapped


class PlanarPoses:
    is_length = np.array([True, True, False])

    def angle_between(self, later: Array, earlier: Array) -> Array:
        return np.abs(later[..., 2] - earlier[..., 2])

    def winding(self, later: Array, earlier: Array) -> Array:
        return TURN * np.rint((later[..., 2] - earlier[..., 2]) / TURN)

    def wound(self, states: Array, winding: Array) -> Array:
        states = states.copy()
        states[:, 0, :, 2] += winding
        return states


class Guess:
    """Rough planar poses."""

    def __init__(self, rough: guesses.Guess) -> None:
        self.rough, self.in_sequence = rough, rough.in_sequence

    @classmethod
    def at(cls, poses: Array) -> Guess:
        """poses[frame, link]."""
        return cls(guesses.Poses(poses))

    def pose(self, link: int) -> Array:
        return self.rough.pose(link)

    def unwind(self, link: int, rotation: Values) -> Values:
        """The turn that gives this rotation, with the whole turns that bring it nearest to the
        guess or, in sequence, to the frame before."""
        near, angle = self.rough.coordinate(link, 2), np.angle(rotation)
        if not self.in_sequence or np.ndim(rotation) == 0:
            return near + wrapped(angle - near)
        jumps = angle.copy()
        jumps[1:] -= angle[:-1]
        jumps[0] -= near[0]
        return angle - TURN * np.rint(jumps / TURN).cumsum()
