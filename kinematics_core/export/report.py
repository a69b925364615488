"""Everything that `analyze` says, as plain dictionaries and lists, ready for JSON."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..definitions import AnyMechanism
from ..planar.analysis import dead_start as planar_start
from ..solved import AnySolver, solver_of
from ..spatial.analysis import dead_start as spatial_start
from ..spatial.model.mechanism import Mechanism as SpatialMechanism
from ..spatial.solver.solver import Solver as SpatialSolver
from . import planar_overview, spatial_overview
from .states import Report, states

__all__ = ["Report", "analyze", "overview", "states"]


def analyze(mechanism: AnyMechanism, times: Sequence[float]) -> Report:
    solver = solver_of(mechanism)
    found = {}
    if solver.dead_start and 0 in times:
        found[0.0] = _dead_state(solver)
    if regular := [time for time in times if time not in found]:
        found |= zip(regular, states(solver.motion(np.array(regular, float))), strict=True)
    return {"name": mechanism.name, **overview(mechanism), "states": [found[t] for t in times]}


def _dead_state(solver: AnySolver) -> Report:
    if isinstance(solver, SpatialSolver):
        return spatial_start.dead_state(solver)
    return planar_start.dead_state(solver)


def overview(mechanism: AnyMechanism) -> Report:
    """What holds for the whole motion."""
    if isinstance(mechanism, SpatialMechanism):
        return spatial_overview.overview(mechanism)
    return planar_overview.overview(mechanism)
