"""Each spatial mechanism's solver, its cycle, and its motion over that."""

from __future__ import annotations

import math

import numpy as np

from ...continuation.cycle import Cycle
from ...continuation.cycle_search import find_cycle
from ...continuation.solved import Solved
from ...continuation.wording import named
from ...maths import space
from ...maths.arrays import TURN
from ...messages import message
from .motion import Motion
from .solver import Solver

_SAMPLES_A_TURN, _MOST_SAMPLES = 180, 5400


def played_cycle(solver: Solver, *moments: float) -> Cycle:
    return find_cycle(solver, solver.mechanism.view.duration, _departure(solver))


def _departure(solver: Solver) -> str:
    if not (limit := solver.dead_start):
        return ""
    return message(
        "At t = 0 it stands in a dead position of {links}, where the velocities are not defined.",
        links=named(solver.system.names, solver.chain.grouping[limit.group]),
    )


def sweep_of(solver: Solver, cycle: Cycle) -> Motion:
    """The whole cycle, end included, finely enough to draw its paths."""
    sweep = cycle.motion(solver, np.linspace(0, cycle.duration, 2 * _SAMPLES_A_TURN + 1))
    fastest = max(space.length(sweep.omega(link)).mean() for link in solver.mechanism.links)
    if (turns := fastest * cycle.duration / TURN) <= 2.5:
        return sweep
    samples = min(_SAMPLES_A_TURN * math.ceil(turns), _MOST_SAMPLES)
    return cycle.motion(solver, np.linspace(0, cycle.duration, samples + 1))


_SOLVED = Solved(Solver, played_cycle)
solver_of, cycle_of = _SOLVED.solver_of, _SOLVED.cycle_of
