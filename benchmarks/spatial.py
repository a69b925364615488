"""The spatial solver beside Pinocchio, Exudyn and MuJoCo, on the same linkages.

python -m venv ../rivals && ../rivals/bin/pip install -e . exudyn mujoco pin
../rivals/bin/python benchmarks/spatial.py
"""

from __future__ import annotations

import math
import statistics
from functools import partial

import numpy as np
from spatial_rivals import FourBar, with_exudyn, with_mujoco, with_pinocchio
from timing import best_times, heading, row

import centrode
from centrode.kinematics_core.definitions import is_spatial
from centrode.kinematics_core.sources import example_source

POSES = 3600
RIVALS = {"Pinocchio": with_pinocchio, "Exudyn": with_exudyn, "MuJoCo": with_mujoco}
# A rival that is further out than this, in sizes, has not followed the same motion.
_SAME_MOTION = 0.01


def rssr() -> tuple[dict, dict]:
    points = {"O": [0, 0, 0], "A": [0.2, 0, 0], "B": [0.3, 0.8, 0.7], "C": [0.3, 0.8, 0.1]}
    return points, {"O": [0, 0, 1], "C": [1, 0, 0]}


def bennett() -> tuple[dict, dict]:
    """Its lengths are 0.4 and 0.8, and its twists 30° and 90°."""
    first = 1.0
    second = 2 * math.atan(math.sqrt(3) / math.tan(first / 2))
    points, axes, frame = {}, {}, np.eye(4)
    rows = ((0.4, 30, first), (0.8, 90, second), (0.4, 30, -first), (0.8, 90, -second))
    for name, (length, twist, angle) in zip("OABC", rows, strict=True):
        points[name], axes[name] = frame[:3, 3].tolist(), frame[:3, 2].tolist()
        c, s = math.cos(angle), math.sin(angle)
        u, w = math.cos(math.radians(twist)), math.sin(math.radians(twist))
        rows = [c, -s * u, s * w, length * c], [s, c * u, -c * w, length * s], [0, w, u, 0]
        frame = frame @ [*rows, [0, 0, 0, 1]]
    return points, axes


def both_ways(points: dict, axes: dict) -> tuple[centrode.Mechanism, FourBar]:
    ends = {"ground": "OC", "crank": "OA", "coupler": "AB", "rocker": "BC"}
    mechanism = centrode.build({
        "points": points,
        "links": {name: {"points": list(both)} for name, both in ends.items()},
        "hinge": [{"at": at, "axis": axis} for at, axis in axes.items()],
        "drive": [{"turn": "crank", "speed": 1}],
    })  # fmt: skip
    omega = centrode.solve(mechanism).omega
    rates = {"A": omega("coupler") - omega("crank"), "C": omega("rocker")}
    rates = {at: float(rate[0] @ axes[at]) for at, rate in rates.items() if at in axes}
    places, directions = (
        {k: np.array(v, float) for k, v in each.items()} for each in (points, axes)
    )
    return mechanism, FourBar(places, directions, rates)


def ours(mechanism: centrode.Mechanism, times: np.ndarray) -> tuple[np.ndarray, ...]:
    motion = centrode.solve(mechanism, times)
    return motion.position("B"), motion.velocity("B"), motion.acceleration("B")


def against_rivals() -> None:
    heading(
        "linkage", "program", "µs a pose", "times Centrode's", "off in position", "in acceleration"
    )
    times = np.arange(POSES) * (math.tau / POSES)
    for name, drawn in (("RSSR", rssr), ("Bennett", bennett)):
        mechanism, linkage = both_ways(*drawn())
        jobs = [rival.prepared(linkage, POSES) for rival in RIVALS.values()]
        own, *others = best_times(partial(ours, mechanism, times), *jobs, seconds=6)
        row(name, "Centrode", own / POSES * 1e6, 1, "", "")
        for rival, job, seconds in zip(RIVALS, jobs, others, strict=True):
            # The first steps of an integrator still ring.
            errors = np.abs(job() - ours(mechanism, times))[:, POSES // 100 :].max((1, 2))
            assert errors[0] < _SAME_MOTION, (rival, errors)
            row(
                name,
                rival,
                seconds / POSES * 1e6,
                seconds / own,
                *(f"{e:.0e}" for e in errors[::2]),
            )


def from_file(name: str) -> None:
    centrode.solve(centrode.load(name), frames=360)


def loading() -> None:
    names = [name for name in centrode.examples() if is_spatial(example_source(name).definition())]
    seconds = best_times(*(partial(from_file, name) for name in names))
    heading("load and solve 360 frames", "ms")
    row(f"median of {len(names)} examples", statistics.median(seconds) * 1e3)
    for each, name in sorted(zip(seconds, names, strict=True))[-3:]:
        row(name, each * 1e3)


if __name__ == "__main__":
    against_rivals()
    loading()
