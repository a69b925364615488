"""The solver and the cycle of a mechanism of either kind."""

from __future__ import annotations

from typing import TypeAlias, overload

from .continuation.cycle import Cycle
from .definitions import AnyMechanism
from .planar.analysis import cycle as planar_cycle
from .planar.analysis import solved as planar
from .planar.model.mechanism import Mechanism as PlanarMechanism
from .planar.solver.motion import Motion as PlanarMotion
from .planar.solver.solver import Solver as PlanarSolver
from .spatial.model.mechanism import Mechanism as SpatialMechanism
from .spatial.solver import solved as spatial
from .spatial.solver.motion import Motion as SpatialMotion
from .spatial.solver.solver import Solver as SpatialSolver

AnySolver: TypeAlias = PlanarSolver | SpatialSolver
AnyMotion: TypeAlias = PlanarMotion | SpatialMotion


@overload
def solver_of(mechanism: PlanarMechanism) -> PlanarSolver: ...
@overload
def solver_of(mechanism: SpatialMechanism) -> SpatialSolver: ...
def solver_of(mechanism: AnyMechanism) -> AnySolver:
    if isinstance(mechanism, SpatialMechanism):
        return spatial.solver_of(mechanism)
    return planar.solver_of(mechanism)


def cycle_of(mechanism: AnyMechanism, *moments: float) -> Cycle:
    """As it is played. A still names its moment, so that the guides reach that far."""
    if isinstance(mechanism, SpatialMechanism):
        return spatial.cycle_of(mechanism, *moments)
    return planar.cycle_of(mechanism, *moments)


@overload
def sweep_of(solver: PlanarSolver, cycle: Cycle) -> PlanarMotion: ...
@overload
def sweep_of(solver: SpatialSolver, cycle: Cycle) -> SpatialMotion: ...
def sweep_of(solver: AnySolver, cycle: Cycle) -> AnyMotion:
    """The whole cycle, end included, finely enough to draw its paths."""
    if isinstance(solver, SpatialSolver):
        return spatial.sweep_of(solver, cycle)
    return planar_cycle.sweep_of(solver, cycle)
