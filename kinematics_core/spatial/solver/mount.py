"""A link placed from its parent by one joint, and the coordinates of that joint.

For continuation they are a row of seven: three travels, and then two angles or a quaternion. That
is the link's turn in fixed axes, whatever its parent's. A screw's travel stands there beside its
angle, so that a whole turn is not taken for a return.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...continuation.guesses import Guess
from ...maths import quaternions
from ...maths.arrays import Array, Values
from ..constraints.body import Body, Pose, Site, turned, turning
from ..constraints.jets import cross, plus, times
from ..model.pair import Freedom

ROW = 7
TRAVELS, ANGLES, QUATERNION = slice(3), slice(3, 5), slice(3, 7)

# One entry for each freedom, and a last one for a spherical joint: its quaternion as [4, frame],
# or its ω or ε in the layout of `jets`.
Coordinates = list[Values]


class Placement(NamedTuple):
    """With each freedom's axis as it stands, and the shift along that, if any."""

    pose: Pose
    axes: list[Array]
    shifts: list[Values]


class Mount:
    """`base` is the joint's place on the parent, and `anchor` its place on the link."""

    def __init__(
        self, link: int, base: Site, anchor: Array, freedoms: Sequence[Freedom], is_spherical: bool
    ) -> None:
        self.link, self.parent, self.base, self.anchor = link, base.link, base, anchor
        self.freedoms, self.is_spherical = freedoms, is_spherical
        self._terms = [_rodrigues(each.axis) if each.turns else None for each in freedoms]
        travels, angles = iter(range(3)), iter(range(3, 5))
        self.columns = [next(angles if each.turns else travels) for each in freedoms]

    def guessed(self, guess: Guess, wanted: Sequence[bool]) -> Coordinates:
        values = [
            guess.columns(self.link, slice(column, column + 1))[0] if is_wanted else None
            for column, is_wanted in zip(self.columns, wanted, strict=True)
        ]
        if self.is_spherical:
            values.append(_normalised(guess.columns(self.link, QUATERNION)))
        return values

    def place(self, parent: Pose, values: Coordinates) -> Placement:
        rotation, origin = parent.rotation, parent.locate(self.base)[1]
        axes, shifts = [], []
        for freedom, terms, value in zip(self.freedoms, self._terms, values, strict=False):
            axes.append(axis := turned(rotation, freedom.axis))
            shifts.append(times(axis, _travel(freedom, value)))
            origin = plus(origin, shifts[-1])
            if terms is not None:
                parts = np.ones((3, len(value)))
                np.cos(value, out=parts[1])
                np.sin(value, out=parts[2])
                own = (terms @ parts).reshape(3, 3, -1)
                rotation = (
                    own if rotation is None else np.einsum("ij...,jk...->ik...", rotation, own)
                )
        if self.is_spherical:
            rotation = quaternions.matrices(values[-1])
        return Placement(Pose(rotation, self.anchor, origin), axes, shifts)

    def body(self, parent: Body, placement: Placement, *rates: Coordinates) -> Body:
        """From the coordinates' first derivatives, and perhaps their second. A travel s along d
        adds ω × sd + s'd to v, and ε × sd + ω × (ω × sd) + 2ω × s'd + s''d to a. An angle θ about d
        adds θ'd to ω, and θ''d + ω × θ'd to ε."""
        linear, angular = parent.jet(self.base)[1:], parent.angular
        for number, freedom in enumerate(self.freedoms):
            axis, shift = placement.axes[number], placement.shifts[number]
            if shift is not None:
                own = [times(axis, _travel(freedom, each[number])) for each in rates]
                if len(own) > 1:
                    own[1] = plus(own[1], times(cross(angular[0], own[0]), 2))
                linear = tuple(map(plus, linear, map(plus, turning(shift, angular), own)))
            if freedom.turns:
                own = [times(axis, each[number]) for each in rates]
                if len(own) > 1:
                    own[1] = plus(own[1], cross(angular[0], own[0]))
                angular = tuple(map(plus, angular, own))
        if self.is_spherical:
            angular = tuple(each[-1] for each in rates)
        return Body(placement.pose, linear, angular)

    def write(self, jet: Sequence[Coordinates], rows: Array) -> None:
        """Into rows[frame, order] of zeros. A quaternion has q' = ωq/2 and q'' = (εq + ωq')/2."""
        for order, values in enumerate(jet):
            for freedom, column, value in zip(self.freedoms, self.columns, values, strict=False):
                if value is not None:
                    rows[:, order, column] = value
                    if freedom.advance:
                        rows[:, order, 0] = value * freedom.advance
        if self.is_spherical:
            rows[:, 0, QUATERNION] = q = jet[0][-1].T
            if len(jet) > 1:
                omega, epsilon = (_halved(each[-1]) for each in jet[1:])
                rows[:, 1, QUATERNION] = rate = quaternions.product(omega, q)
                second = quaternions.product(epsilon, q) + quaternions.product(omega, rate)
                rows[:, 2, QUATERNION] = second

    def read(self, rows: Array) -> list[Coordinates]:
        """The inverse of `write`: ω = 2q'q*, and ε is the vector part of 2q''q*."""
        jet = [[values[:, column] for column in self.columns] for values in rows.swapaxes(0, 1)]
        if self.is_spherical:
            jet[0].append(q := _normalised(rows[:, 0, QUATERNION].T))
            for order in range(1, len(jet)):
                rate = quaternions.product(rows[:, order, QUATERNION], quaternions.conjugate(q.T))
                jet[order].append(2 * rate.T[1:, None])
        return jet

    def rotation(self, parent: Array, row: Array) -> Array:
        """Its quaternions in fixed axes, from its parent's and its own row[frame]."""
        if self.is_spherical:
            return _normalised(row[:, QUATERNION].T).T
        for freedom, column in zip(self.freedoms, self.columns, strict=True):
            if freedom.turns:
                parent = quaternions.product(
                    parent, quaternions.about(freedom.axis, row[:, column])
                )
        return parent


def nudged(q: Array, turn: Array) -> Array:
    """A quaternion [4, frame] after a small further turn [3, frame] in fixed axes."""
    w, v, half = q[:1], q[1:], turn / 2
    along = (half * v).sum(0, keepdims=True)
    across = cross(half[:, None], v[:, None])[:, 0]
    return _normalised(np.concatenate([w - along, v + w * half + across]))


def _travel(freedom: Freedom, value: Values) -> Values:
    return times(value, freedom.advance or None) if freedom.turns else value


def _normalised(q: Array) -> Array:
    return q / np.sqrt((q * q).sum(0))


def _halved(vector: Values) -> Array:
    return np.zeros(4) if vector is None else quaternions.pure(vector[:, 0].T / 2)


def _rodrigues(axis: Array) -> Array:
    """R = aaᵀ + cos θ·(I − aaᵀ) + sin θ·[a]×, as the nine entries of those three matrices."""
    x, y, z = axis
    along = np.outer(axis, axis).ravel()
    return np.stack([along, np.eye(3).ravel() - along, [0, -z, y, z, 0, -x, -y, x, 0]], 1)
