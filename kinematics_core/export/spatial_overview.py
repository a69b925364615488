"""What `analyze` says of the whole motion of a spatial mechanism."""

from __future__ import annotations

import contextlib

import numpy as np

from ..errors import MotionError
from ..maths.arrays import Array
from ..spatial.analysis.features import Features
from ..spatial.analysis.gearing import gear_report
from ..spatial.analysis.kinds import Movement
from ..spatial.analysis.structure import structure_of
from ..spatial.model.mechanism import Mechanism
from ..spatial.solver.solved import cycle_of, solver_of
from .features import drives, played, singular_positions, strokes
from .states import Report

# In sizes: a fixed point or axis is found from rates, and is good to this.
_FITTED = 1e-8


def overview(mechanism: Mechanism) -> Report:
    solver = solver_of(mechanism)
    built = structure_of(solver)
    structure: Report = {
        "links": built.links,
        "pairs": [{"freedoms": f, "count": count} for f, count in built.pairs.items()],
        "kutzbach": built.kutzbach,
        "formula": built.formula,
        "mobility": built.mobility,
        "idle": built.idle,
        "redundant": built.redundant,
        "reason": built.reason or None,
        "motions": {},
        "invariants": {},
        "strokes": [],
        "singular_positions": [],
    }
    report = {
        "unit": mechanism.unit,
        "mobility": built.mobility,
        "drives": drives(mechanism),
        "cycle": None,
        "structure": structure,
        "gears": [],
        "cams": [],
    }
    # A mechanism that stands still, say, has no cycle; its states are right all the same.
    with contextlib.suppress(MotionError):
        features = Features(solver, cycle_of(mechanism))
        structure |= {
            "motions": features.kinds,
            "invariants": {k: _invariants(its, mechanism) for k, its in features.movements.items()},
            "strokes": strokes(features),
            "singular_positions": singular_positions(features),
        }
        gears = gear_report(mechanism, features.sweep)
        return report | {"cycle": played(features.cycle), "gears": gears}
    with contextlib.suppress(MotionError):
        report["gears"] = gear_report(mechanism, solver.motion(np.zeros(1)))
    return report


def _invariants(movement: Movement, mechanism: Mechanism) -> Report:
    def tidied(vector: Array | None, scale: float) -> list[float] | None:
        if vector is None:
            return None
        return list(np.where(np.abs(vector) > _FITTED * scale, vector, 0.0).tolist())

    return {
        "point": tidied(movement.point, mechanism.size),
        "direction": tidied(movement.direction, 1.0),
        "pitch": movement.pitch,
    }
