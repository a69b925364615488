"""The ways in which a mechanism's links can be put together."""

from __future__ import annotations

import numpy as np

from ..model import MAX_ASSEMBLIES
from ..planar.analysis.solved import solver_of
from ..planar.model.mechanism import Mechanism
from ..planar.solver.loops import Loops
from .report import Report, tidy


def list_assemblies(mechanism: Mechanism) -> Report:
    """The points of each assembly at the start, in the order that `assembly = N` counts them."""
    solver = solver_of(mechanism)
    system = solver.system
    s, poses = solver.assemblies(MAX_ASSEMBLIES)
    bodies = system.posed(np.array(poses))
    places = {
        point: (site.place(bodies) + np.zeros(len(poses))) * system.scale + system.origin
        for point, site in solver.chain.sites.items()
    }
    pairs = {
        p: tidy(np.stack([places[p].real, places[p].imag], 1), mechanism.size)
        for p in mechanism.sketch
    }
    searched = any(isinstance(g.method, Loops) and len(g.links) > 2 for g in solver.chain.groups)
    return {
        "unit": mechanism.unit,
        "position": solver.spell(s),
        "complete": not searched and len(poses) < MAX_ASSEMBLIES,
        "assemblies": [
            {"number": k + 1, "points": {point: rows[k].tolist() for point, rows in pairs.items()}}
            for k in range(len(poses))
        ],
    }
