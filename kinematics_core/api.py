"""Solving a mechanism from Python."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .errors import InputError
from .maths.arrays import Array
from .planar.analysis.solved import cycle_of, solver_of
from .planar.model.mechanism import Mechanism
from .planar.solver.motion import Motion


def solve(
    mechanism: Mechanism,
    times: float | Sequence[float] | Array | None = None,
    *,
    frames: int | None = None,
) -> Motion:
    """The motion at the given `times` in seconds, or at `frames` spread over one cycle.

    With neither, it is the state at time 0. Raises `MotionError` if the mechanism cannot be
    assembled or cannot reach a time.
    """
    if frames is not None:
        if times is not None:
            raise InputError("give either times or frames, not both")
        cycle = cycle_of(mechanism)
        return _of(mechanism, cycle.motion(solver_of(mechanism), cycle.times(frames)))
    moments = np.array(0.0 if times is None else times, float, ndmin=1)
    if moments.ndim != 1 or not moments.size:
        raise InputError("times must be a number or a flat list of at least one number")
    return _of(mechanism, solver_of(mechanism).motion(moments))


def _of(mechanism: Mechanism, motion: Motion) -> Motion:
    """The solver works on a copy, but the caller should find their own mechanism again."""
    motion.mechanism = mechanism
    return motion
