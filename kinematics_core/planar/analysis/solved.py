"""Each mechanism is assembled once, and its cycle found once, for as long as it is in use."""

from __future__ import annotations

from dataclasses import replace
from weakref import WeakKeyDictionary, ref

from ...continuation.cycle import Cycle
from ..model.mechanism import Mechanism
from ..solver.solver import Solver
from .cycle import played_cycle

_SOLVERS: WeakKeyDictionary[Mechanism, Solver] = WeakKeyDictionary()
_CYCLES: WeakKeyDictionary[Mechanism, Cycle] = WeakKeyDictionary()
# A solver has a copy of its mechanism: one that held its own key would keep both alive for ever.
_ORIGINALS: WeakKeyDictionary[Mechanism, ref[Mechanism]] = WeakKeyDictionary()


def _original(mechanism: Mechanism) -> Mechanism:
    """A solver's copy, which its motions and figures hand on, stands for the mechanism itself."""
    reference = _ORIGINALS.get(mechanism)
    return (reference and reference()) or mechanism


def solver_of(mechanism: Mechanism) -> Solver:
    mechanism = _original(mechanism)
    if mechanism not in _SOLVERS:
        copy = replace(mechanism)
        _SOLVERS[mechanism], _ORIGINALS[copy] = Solver(copy), ref(mechanism)
    return _SOLVERS[mechanism]


def cycle_of(mechanism: Mechanism, *moments: float) -> Cycle:
    """As it is played. A still names its moment, so that the guides reach that far."""
    mechanism = _original(mechanism)
    if mechanism not in _CYCLES:
        _CYCLES[mechanism] = played_cycle(solver_of(mechanism))
    cycle = _CYCLES[mechanism]
    if cycle.kind == "to-and-fro" and not all(cycle.early <= t <= cycle.late for t in moments):
        return played_cycle(solver_of(mechanism), *moments)
    return cycle
