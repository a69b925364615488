"""Each planar mechanism's solver and cycle."""

from __future__ import annotations

from ...continuation.solved import Solved
from ..solver.solver import Solver
from .cycle import played_cycle

_SOLVED = Solved(Solver, played_cycle)
solver_of, cycle_of = _SOLVED.solver_of, _SOLVED.cycle_of
