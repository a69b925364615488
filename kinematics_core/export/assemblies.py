"""The ways in which a mechanism's links can be put together."""

from __future__ import annotations

import numpy as np

from ..definitions import AnyMechanism
from ..maths.arrays import Array
from ..maths.plane import as_pairs
from ..model import MAX_ASSEMBLIES
from ..planar.solver.loops import Loops
from ..planar.solver.solver import Solver as PlanarSolver
from ..solved import solver_of
from ..spatial.solver.motion import place_of
from ..spatial.solver.solver import Solver as SpatialSolver
from .states import Report, tidy


def list_assemblies(mechanism: AnyMechanism) -> Report:
    """The points of each assembly at the start, in the order that `assembly = N` counts them."""
    solver = solver_of(mechanism)
    s, poses = solver.assemblies(MAX_ASSEMBLIES)
    if isinstance(solver, SpatialSolver):
        places, searched = _in_space(solver, np.array(poses))
    else:
        places, searched = _in_plane(solver, np.array(poses))
    rows = {point: tidy(places[point], mechanism.size).tolist() for point in mechanism.sketch}
    return {
        "unit": mechanism.unit,
        "position": solver.spell(s),
        "complete": not searched and len(poses) < MAX_ASSEMBLIES,
        "assemblies": [
            {"number": k + 1, "points": {point: row[k] for point, row in rows.items()}}
            for k in range(len(poses))
        ],
    }


def _in_plane(solver: PlanarSolver, poses: Array) -> tuple[dict[str, Array], bool]:
    """Each point's places, and whether the assemblies came of a search."""
    system, groups = solver.system, solver.chain.groups
    bodies = system.posed(poses)
    places = {
        point: as_pairs((site.place(bodies) + np.zeros(len(poses))) * system.scale + system.origin)
        for point, site in solver.chain.sites.items()
    }
    return places, any(isinstance(g.method, Loops) and len(g.links) > 2 for g in groups)


def _in_space(solver: SpatialSolver, poses: Array) -> tuple[dict[str, Array], bool]:
    system = solver.system
    states = np.zeros((len(poses), 3, *poses.shape[1:]))
    states[:, 0] = poses
    moving = solver.chain.bodies(states)
    places = {}
    for point in solver.mechanism.sketch:
        place = place_of(system, point, moving)[0]
        own = np.zeros((3, len(poses))) + (0.0 if place is None else place[:, 0])
        places[point] = own.T * system.scale + system.origin
    closes_loops = any(not (each.is_rate or each.is_phase) for each in system.equations)
    return places, closes_loops or any(not drive.pair for drive in solver.mechanism.drives)
