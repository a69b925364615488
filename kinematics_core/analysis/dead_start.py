"""The state of a mechanism that stands in a dead position at time 0, from the motion beside it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Generic

import numpy as np

from ..maths.arrays import Array
from ..solver import Solver, SomeMotion

# Values extrapolated to a limit are good to this, relative to those beside it.
_EXTRAPOLATED = 1e-8
# In radians or sizes a span: a slower turn, or a smaller step of a rate, is extrapolation's error.
_TURNING, _STEP = 1e-6, 1e-5


class DeadStart(Generic[SomeMotion]):
    """Beside the limit, `path` has rates by the track's parameter, and `timed` by time."""

    def __init__(self, solver: Solver[Any, SomeMotion]) -> None:
        assert solver.dead_start
        s, self._weights = solver.track.approach(solver.dead_start)
        self.path, self.timed = solver.along(s), solver.along(s, *solver.start[1:])
        self.mechanism, self._span = solver.mechanism, solver.track.path.span

    def state(self, link: Callable[[str], dict[str, Any]]) -> dict[str, Any]:
        """As `analyze` reports it, with None for each rate that has no value."""
        return {
            "time": 0.0,
            "points": {name: self._point(name) for name in self.mechanism.sketch},
            "links": {name: link(name) for name in self.mechanism.links},
        }

    def at_limit(self, values: Array, scale: float) -> Any:
        value = np.tensordot(self._weights, values, 1)
        return np.where(np.abs(value) > _EXTRAPOLATED * scale, value, 0.0).tolist()

    def turning(self, link: str) -> dict[str, Any]:
        read = [lambda motion: motion.omega(link), lambda motion: motion.epsilon(link)]
        return dict(zip(("omega", "epsilon"), self._rates(read, 1.0), strict=True))

    def has_axis(self, link: str) -> bool:
        """Whether it turns there, and all its velocities have values."""
        own = self.path.of_link(link)
        return (
            self.turning(link)["omega"] is not None
            and float(np.linalg.norm(self._weights @ own.omega)) * self._span > _TURNING
            and not _grows_without_bound(own.base[1], self.mechanism.size)
        )

    def _point(self, name: str) -> dict[str, Any]:
        size = self.mechanism.size
        read = [lambda motion: motion.velocity(name), lambda motion: motion.acceleration(name)]
        rates = zip(("velocity", "acceleration"), self._rates(read, size), strict=True)
        return {"position": self.at_limit(self.timed.position(name), size), **dict(rates)}

    def _rates(self, read: Sequence[Callable[[SomeMotion], Array]], scale: float) -> list[Any]:
        found = [None, None]
        for order, rate in enumerate(read, 1):
            if _grows_without_bound(rate(self.path), scale / self._span**order):
                break
            values = rate(self.timed)
            found[order - 1] = self.at_limit(values, float(np.abs(values).max()))
        return found


def _grows_without_bound(values: Array, scale: float) -> bool:
    """From values at u, 2u, 3u: the steps of 1/u shrink by 3 from one to the next, while those of
    anything that has a limit stay equal or grow."""
    first, second = (float(np.linalg.norm(values[k] - values[k + 1])) for k in (0, 1))
    return first > 2 * second and first > _STEP * scale
