"""Which moment of a changed mechanism is the one that was on screen."""

from __future__ import annotations

from typing import NamedTuple, Self

import numpy as np

from ...definitions import AnyMechanism
from ...errors import MotionError
from ...maths.arrays import Array, Jet
from ...maths.laws import SteadyLaw
from ...solved import AnyMotion, cycle_of, solver_of

# Moments of a cycle among which the nearest is chosen, where the same one is not reached.
_CANDIDATES = 256


class Instant(NamedTuple):
    """The laws' own time with its rates, which does not depend on how long the cycle is."""

    time: float = 0.0
    rate: float = 1.0
    second: float = 0.0

    @classmethod
    def of(cls, mechanism: AnyMechanism, time: float) -> Self:
        """At a time of its cycle."""
        clock = cycle_of(mechanism).clock(np.array([time]))
        return cls(*(float(np.ravel(part)[0]) for part in clock))

    def carried(self, old: AnyMechanism, new: AnyMechanism) -> Self:
        """A steady drive keeps how far it has gone, so t' = t·|ω/ω'|: a change of speed changes
        the arrows, and not the pose."""
        before, after = _steady_speed(old), _steady_speed(new)
        return self._replace(time=self.time * abs(before / after)) if before and after else self

    def nearest(self, mechanism: AnyMechanism, times: Array) -> int:
        """Which of these times of its cycle is most like it, going the same way if any is."""
        cycle = cycle_of(mechanism)
        clock, rate, _ = cycle.clock(times)
        wanted = self.time % cycle.duration if cycle.kind == "periodic" else self.time
        is_opposed = np.broadcast_to(rate * self.rate < 0, times.shape)
        return int((np.abs(clock - wanted) + cycle.duration * is_opposed).argmin())

    @property
    def clock(self) -> Jet:
        return np.array([self.time]), self.rate, self.second

    def motion(self, mechanism: AnyMechanism) -> AnyMotion:
        """One frame: at this instant, or as near to it as the mechanism goes."""
        solver = solver_of(mechanism)
        try:
            return solver.motion(self.clock[0], self.clock)
        except MotionError:
            cycle = cycle_of(mechanism)
            times = cycle.times(_CANDIDATES)
            times = times[[self.nearest(mechanism, times)]]
            return solver.motion(times, cycle.clock(times))


def _steady_speed(mechanism: AnyMechanism) -> float:
    law = mechanism.drives[0].law if mechanism.drives else None
    return law.speed if isinstance(law, SteadyLaw) and not law.acceleration else 0.0
