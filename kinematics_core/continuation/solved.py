"""Each mechanism is assembled once, and its cycle found once, for as long as it is in use."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary, ref

from ..model import Mechanism
from .cycle import Cycle

_Mechanism = TypeVar("_Mechanism", bound=Mechanism)
_Solver = TypeVar("_Solver")


class Solved(Generic[_Mechanism, _Solver]):
    """`played` takes a solver, and any moments that the cycle should reach."""

    def __init__(
        self, solver: Callable[[_Mechanism], _Solver], played: Callable[..., Cycle]
    ) -> None:
        self._solver, self._played = solver, played
        self._solvers: WeakKeyDictionary[_Mechanism, _Solver] = WeakKeyDictionary()
        self._cycles: WeakKeyDictionary[_Mechanism, Cycle] = WeakKeyDictionary()
        # A solver has a copy of its mechanism: one that held its own key would keep both alive.
        self._originals: WeakKeyDictionary[_Mechanism, ref[_Mechanism]] = WeakKeyDictionary()

    def _original(self, mechanism: _Mechanism) -> _Mechanism:
        """A solver's copy, which its motions and figures hand on, stands for the mechanism."""
        reference = self._originals.get(mechanism)
        return (reference and reference()) or mechanism

    def solver_of(self, mechanism: _Mechanism) -> _Solver:
        mechanism = self._original(mechanism)
        if mechanism not in self._solvers:
            copy = replace(mechanism)
            self._solvers[mechanism], self._originals[copy] = self._solver(copy), ref(mechanism)
        return self._solvers[mechanism]

    def cycle_of(self, mechanism: _Mechanism, *moments: float) -> Cycle:
        """As it is played. A still names its moment, so that the guides reach that far."""
        mechanism = self._original(mechanism)
        if mechanism not in self._cycles:
            self._cycles[mechanism] = self._played(self.solver_of(mechanism))
        cycle = self._cycles[mechanism]
        if cycle.kind == "to-and-fro" and not all(cycle.early <= t <= cycle.late for t in moments):
            return self._played(self.solver_of(mechanism), *moments)
        return cycle
