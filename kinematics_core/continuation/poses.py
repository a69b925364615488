"""What continuation needs to know of a pose.

A link's pose is a row of coordinates that vary smoothly along a motion, such as (x, y, turn), or
a place and a unit quaternion. `poses[link]` are those of one position, and
`states[frame, order, link]` hold them with their first and second derivatives.
"""

from __future__ import annotations

from typing import Protocol

import numpy as np

from ..maths.arrays import Array


class PoseSpace(Protocol):
    @property
    def is_length(self) -> Array:
        """Which coordinates are lengths, in sizes of the mechanism. The others give the
        orientation, and change by about 1 for a radian."""

    def angle_between(self, later: Array, earlier: Array) -> Array:
        """In radians, between poses that are close together."""

    def winding(self, later: Array, earlier: Array) -> Array:
        """In radians: the whole turns by which the coordinates of two like poses differ."""

    def wound(self, states: Array, winding: Array) -> Array:
        """The same states, with each link counted as turned further by winding[frame, link]."""


def change_from(space: PoseSpace, state: Array, states: Array) -> tuple[Array, Array]:
    """How states differ from one state, whole turns aside; and those whole turns."""
    winding = space.winding(states[:, 0], state[0])
    return space.wound(states, -winding) - state, winding


def lengths_and_angles(space: PoseSpace, rows: Array) -> tuple[Array, Array]:
    """The size of the two parts of each row of coordinates."""
    parts = np.abs(rows[..., space.is_length]), np.abs(rows[..., ~space.is_length])
    return np.hypot.reduce(parts[0], -1), np.hypot.reduce(parts[1], -1)
