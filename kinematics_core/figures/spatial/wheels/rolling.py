"""How a wheel lies on its plane over the motion."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ....maths import space
from ....messages import Message, message, unit_symbol
from ....spatial.pairs.roll import Roll
from ....spatial.solver.motion import Motion

# In radii of the wheel: a place that moves by less stands still, as far as a picture shows.
STILL = 4e-3
# As a sine: an axis that is tilted by less meets the plane too far off for a cone to be seen.
_LEVEL = 0.02


class Rolling:
    """For each frame, in the frame of the plane's link: the wheel's `centres` and `axes`, and the
    `contacts`, where its rim is nearest to the plane. The plane is at the `level` of the lowest,
    along its normal."""

    def __init__(self, sweep: Motion, pair: Roll) -> None:
        self.sweep, self.pair = sweep, pair
        wheel, plane = map(sweep.of_link, pair.links)
        self.centre = sweep.mechanism.links[pair.links[0]].shape[pair.centre]
        self.centres = plane.own(wheel.place(self.centre))
        self.axes = space.to_axes(wheel.direction(pair.axis), plane.axes)
        # The sines of the axis's rise over the plane.
        self.rises = np.clip(self.axes @ pair.normal, -1, 1)
        down = space.scaled(self.axes, self.rises) - pair.normal
        down = space.scaled(down, 1 / np.maximum(space.length(down), np.finfo(float).eps))
        self.contacts = self.centres + pair.radius * down
        self.level = float((self.contacts @ pair.normal).min())

    @cached_property
    def apex(self) -> float | None:
        """If it rolls as a cone: how far along its axis that meets the plane, always at one
        place."""
        if np.abs(self.rises).min() < _LEVEL:
            return None
        along = (self.level - self.centres @ self.pair.normal) / self.rises
        places = self.centres + space.scaled(self.axes, along)
        wander = max(np.ptp(places, axis=0).max(), np.ptp(along))
        return float(along[0]) if wander <= STILL * self.pair.radius else None

    @property
    def is_runner(self) -> bool:
        """If it stands upright and is led round a fixed track, never slipping sideways."""
        steps, axes = np.diff(self.centres, axis=0), self.axes[1:] + self.axes[:-1]
        return bool(
            self.pair.links[1] == self.sweep.mechanism.ground
            and np.abs(self.rises).max() < STILL
            and np.ptp(self.axes, axis=0).max() > _LEVEL
            and np.abs((steps * axes).sum(1)).sum() <= STILL * space.length(steps).sum()
        )

    @property
    def faults(self) -> tuple[Message, ...]:
        """The solver ties only the turning, and lets a wheel rise."""
        gap = float(np.ptp(self.contacts @ self.pair.normal))
        if gap <= STILL * self.pair.radius:
            return ()
        fault = message(
            "{link} rises by {gap:.3g} {unit} off the plane of {on}, yet turns as if it rolled",
            link=self.pair.links[0],
            on=self.pair.links[1],
            gap=gap,
            unit=unit_symbol(self.sweep.mechanism.unit),
        )
        return (fault,)
