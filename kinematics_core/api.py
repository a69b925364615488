"""Solving a mechanism from Python."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .analysis.cycle import Cycle, find_cycle
from .errors import InputError
from .model.mechanism import Mechanism
from .plane import Array
from .solver.motion import Motion
from .solver.solver import Solver


def solver_of(mechanism: Mechanism) -> Solver:
    """A mechanism is assembled once. The solver is kept on it, and so goes when it goes."""
    if "_solver" not in vars(mechanism):
        vars(mechanism)["_solver"] = Solver(mechanism)
    solver: Solver = vars(mechanism)["_solver"]
    return solver


def cycle_of(mechanism: Mechanism) -> Cycle:
    if "_cycle" not in vars(mechanism):
        vars(mechanism)["_cycle"] = find_cycle(solver_of(mechanism))
    cycle: Cycle = vars(mechanism)["_cycle"]
    return cycle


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
        return cycle.motion(solver_of(mechanism), cycle.times(frames))
    moments = np.array(0.0 if times is None else times, float, ndmin=1)
    if moments.ndim != 1 or not moments.size:
        raise InputError("times must be a number or a flat list of at least one number")
    return solver_of(mechanism).motion(moments)
