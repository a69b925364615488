"""Each mechanism is assembled once, and its cycle found once, for as long as it is in use."""

from __future__ import annotations

from dataclasses import replace
from weakref import WeakKeyDictionary

from ...continuation.cycle import Cycle
from ..model.mechanism import Mechanism
from ..solver.solver import Solver
from .cycle import played_cycle

_SOLVERS: WeakKeyDictionary[Mechanism, Solver] = WeakKeyDictionary()
_CYCLES: WeakKeyDictionary[Mechanism, Cycle] = WeakKeyDictionary()


def solver_of(mechanism: Mechanism) -> Solver:
    if mechanism not in _SOLVERS:
        # Of a copy: a solver that held its own key would keep both alive for ever.
        _SOLVERS[mechanism] = Solver(replace(mechanism))
    return _SOLVERS[mechanism]


def cycle_of(mechanism: Mechanism) -> Cycle:
    if mechanism not in _CYCLES:
        _CYCLES[mechanism] = played_cycle(solver_of(mechanism))
    return _CYCLES[mechanism]
