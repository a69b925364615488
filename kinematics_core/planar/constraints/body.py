"""The motion of one rigid link over a batch of frames."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...maths.arrays import Jet, Values
from ...maths.plane import joined


class Body:
    """A link whose own point `anchor` moves as `base`, while its own vector `gauge` turns into
    `arm`. Another point, at r from the anchor, has

        p = p₀ + r,   v = v₀ + iω r,   a = a₀ + (iε − ω²) r.
    """

    __slots__ = (
        "_angle",
        "_factors",
        "_jets",
        "anchor",
        "arm",
        "base",
        "epsilon",
        "gauge",
        "omega",
    )

    def __init__(
        self,
        anchor: complex,
        base: Jet,
        arm: Values,
        omega: Values,
        epsilon: Values,
        angle: Values | Callable[[Values], Values],
        gauge: complex = 1,
    ) -> None:
        """`angle` is the turn from the sketch, or a function that finds it from the rotation."""
        self.anchor, self.base, self.arm, self.gauge = anchor, base, arm, gauge
        self.omega, self.epsilon, self._angle = omega, epsilon, angle
        self._jets = {anchor: base}
        self._factors: tuple[Values, Values] | None = None

    @property
    def rotation(self) -> Values:
        return self.arm if self.gauge == 1 else self.arm * (1 / self.gauge)

    @property
    def angle(self) -> Values:
        if callable(self._angle):
            self._angle = self._angle(self.rotation)
        return self._angle

    def _reach(self, point: complex) -> Values:
        span = point - self.anchor
        return self.arm if span == self.gauge else self.arm * (span / self.gauge)

    def place(self, point: complex) -> Values:
        """Where a point of the link's own frame is."""
        jet = self._jets.get(point)
        return jet[0] if jet else self.base[0] + self._reach(point)

    def at(self, point: complex) -> Jet:
        """The position, velocity and acceleration of a point of the link's own frame."""
        jet = self._jets.get(point)
        if jet is None:
            reach = self._reach(point)
            to_velocity, to_acceleration = self._factors or self._find_factors()
            position, velocity, acceleration = self.base
            v, a = to_velocity * reach, to_acceleration * reach
            if velocity is not STILL:
                v, a = v + velocity, a + acceleration
            jet = self._jets[point] = position + reach, v, a
        return jet

    def _find_factors(self) -> tuple[Values, Values]:
        omega, epsilon = self.omega, self.epsilon
        if isinstance(omega, np.ndarray) and np.shape(epsilon) in ((), omega.shape) and omega.ndim:
            self._factors = joined(0, omega), joined(-(omega * omega), epsilon)
        else:
            self._factors = 1j * omega, 1j * epsilon - omega * omega
        return self._factors

    def direction(self, vector: complex) -> Jet:
        """A vector fixed in the link, with its derivatives."""
        to_velocity, to_acceleration = self._factors or self._find_factors()
        turned = self.arm * (vector / self.gauge)
        return turned, to_velocity * turned, to_acceleration * turned

    def carrying(self, anchor: complex, base: Jet) -> Body:
        """A link that turns with this one, and whose point `anchor` moves as `base`."""
        return Body(anchor, base, self.arm, self.omega, self.epsilon, self._angle, self.gauge)


class Ground(Body):
    """The fixed link."""

    def __init__(self) -> None:
        super().__init__(0j, (0j, STILL, STILL), 1 + 0j, 0.0, 0.0, 0.0)

    def at(self, point: complex) -> Jet:
        return point, STILL, STILL


# The rate of a fixed point. It is known by identity, which spares adding zeros to arrays.
STILL = complex(0, 0)
GROUND = Ground()

Bodies = dict[int, Body]


def difference(a: Jet, b: Jet) -> Jet:
    if b[1] is STILL:
        return a[0] - b[0], a[1], a[2]
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]
