"""The cycle of a planar mechanism, and its motion over that."""

from __future__ import annotations

import math

import numpy as np

from ...continuation.cycle import Cycle
from ...continuation.cycle_search import find_cycle
from ...maths.arrays import TURN
from ..solver.motion import Motion
from ..solver.solver import Solver
from .dead_start import departure

_SAMPLES_A_TURN, _MOST_SAMPLES = 180, 5400


def played_cycle(solver: Solver) -> Cycle:
    return find_cycle(solver, solver.mechanism.view.duration, departure(solver))


def own_cycle(solver: Solver) -> Cycle:
    """The cycle of the motion itself, whatever stretch of it the view asks for."""
    return find_cycle(solver, None, departure(solver))


def sweep_of(solver: Solver, cycle: Cycle) -> Motion:
    """The whole cycle, end included, finely enough to draw its paths."""
    sweep = cycle.motion(solver, np.linspace(0, cycle.duration, 2 * _SAMPLES_A_TURN + 1))
    turns = max(np.abs(np.diff(sweep.of_link(n).turn)).sum() for n in solver.mechanism.links) / TURN
    if turns <= 2.5:
        return sweep
    samples = min(_SAMPLES_A_TURN * math.ceil(turns), _MOST_SAMPLES)
    return cycle.motion(solver, np.linspace(0, cycle.duration, samples + 1))
