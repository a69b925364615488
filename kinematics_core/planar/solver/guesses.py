"""Rough poses: they start Newton's method, and count a link's whole turns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ...maths.arrays import TURN, Array, Values, wrapped


class Guess(Protocol):
    @property
    def in_sequence(self) -> bool:
        """Whether the frames follow a path, so that those after a failure are of no use."""

    def pose(self, link: int) -> Array:
        """Rows of (x, y, turn), one a frame."""

    def unwind(self, link: int, rotation: Values) -> Values:
        """The turn, with its whole revolutions, that gives this rotation."""


@dataclass(frozen=True)
class Poses:
    """poses[frame, link]. In sequence, only the first frame need be close."""

    poses: Array
    in_sequence: bool = False

    def pose(self, link: int) -> Array:
        return self.poses[:, link]

    def unwind(self, link: int, rotation: Values) -> Values:
        near = self.poses[:, link, 2]
        if not self.in_sequence or np.ndim(rotation) == 0:
            return unwound(rotation, near)
        angle = np.angle(rotation)
        jumps = angle.copy()
        jumps[1:] -= angle[:-1]
        jumps[0] -= near[0]
        return angle - TURN * np.rint(jumps / TURN).cumsum()


def unwound(rotation: Values, near: Values) -> Values:
    return near + wrapped(np.angle(rotation) - near)


def extrapolated(state: Array, steps: Array) -> Array:
    """Poses at the given steps from one state. The curvature fades out far away, where it
    would only mislead."""
    steps = steps[:, None, None]
    bend = steps**2 / 2
    return state[0] + steps * state[1] + state[2] * bend / (1 + (2 * state[2] * bend) ** 2)
