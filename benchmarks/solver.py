"""The solver beside pylinkage and `mechanism`, on the same linkages, with results cross-checked.

pip install -e ".[benchmark]" && python benchmarks/solver.py
"""

from __future__ import annotations

import math
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from timing import best_times, heading, row

import centrode
from centrode.kinematics_core.definitions import is_spatial
from centrode.kinematics_core.export.report import analyze
from centrode.kinematics_core.sources import example_source

POSES = (360, 3600, 100_000)
Arrays = dict[str, tuple[Any, ...]]


def four_bar() -> centrode.Mechanism:
    return centrode.build({
        "points": {"O": [0, 0], "O1": [100, 0], "A": [0, 50], "B": [110, 99]},
        "links": {
            "ground": {"points": ["O", "O1"]},
            "crank": {"points": ["O", "A"]},
            "coupler": {"points": ["A", "B"], "lengths": {"A-B": 120}},
            "rocker": {"points": ["O1", "B"], "lengths": {"O1-B": 100}},
        },
        "drive": [{"turn": "crank", "speed": 2}],
    })  # fmt: skip


def ours(mechanism: centrode.Mechanism, times: Any, points: str) -> Arrays:
    motion = centrode.solve(mechanism, times)
    return {p: (motion.position(p), motion.velocity(p), motion.acceleration(p)) for p in points}


def in_pylinkage(
    mechanism: centrode.Mechanism, dyads: dict[str, tuple[str, str]], poses: int
) -> Callable[[], Arrays]:
    """Each point is hung from two earlier ones, which is how pylinkage models a linkage."""
    from pylinkage.actuators import Crank
    from pylinkage.components import Ground
    from pylinkage.dyads import RRRDyad
    from pylinkage.simulation import Linkage

    start = centrode.solve(mechanism)
    at = {point: start.position(point)[0] for point in mechanism.point_names}
    parts = {point: Ground(*at[point]) for point in ("O", "O1")}
    crank = parts["A"] = Crank(
        parts["O"], math.dist(at["O"], at["A"]), math.tau / poses, math.pi / 2
    )
    for point, ends in dyads.items():
        anchors = [crank.output if end == "A" else parts[end] for end in ends]
        parts[point] = RRRDyad(
            *anchors, *(math.dist(at[point], at[end]) for end in ends), *at[point]
        )
    linkage = Linkage(list(parts.values()))
    linkage.set_input_velocity(crank, omega=2.0)

    def run() -> Arrays:
        arrays = linkage.step_fast_with_kinematics(iterations=poses)
        return {point: tuple(a[:, k] for a in arrays) for k, point in enumerate(parts)}

    return run


def cross_check(mine: Arrays, theirs: Arrays) -> float:
    errors = [
        np.abs(a - b).max() / np.abs(a).max()
        for point in mine
        for a, b in zip(mine[point], theirs[point], strict=True)
    ]
    if not max(errors) < 1e-6:
        raise SystemExit(f"the results differ by {max(errors):.2g}")
    return float(max(errors))


def against_pylinkage() -> None:
    leg = {"B": ("A", "O1"), "D": ("A", "O1"), "C": ("O1", "B"), "E": ("C", "D"), "F": ("D", "E")}
    cases = {
        "four-bar": (four_bar(), {"B": ("A", "O1")}),
        "Jansen leg": (centrode.load("jansen-leg"), leg),
    }
    heading("linkage", "poses", "Centrode, µs a pose", "pylinkage", "times as fast", "difference")
    for name, (mechanism, dyads) in cases.items():
        for poses in POSES:
            times = np.arange(1, poses + 1) * (math.pi / poses)
            mine = partial(ours, mechanism, times, "A" + "".join(dyads))
            theirs = in_pylinkage(mechanism, dyads, poses)
            difference = cross_check(mine(), theirs())
            a, b = best_times(mine, theirs)
            row(name, poses, a / poses * 1e6, b / poses * 1e6, b / a, f"{difference:.0e}")


def against_mechanism(poses: int = 3600) -> None:
    import mechanism as rival

    at = {"O": 0j, "A": 1 + 0j, "B": 5 + 3j, "C": 9 + 4j, "D": 7 + 6j, "Q": 10 - 2j, "R": 2 + 10j}
    held = {"ground": "OQR", "crank": "OA", "rod": "AB", "plate": "BCD", "one": "QC", "two": "RD"}
    triad = centrode.build({
        "points": {name: [place.real, place.imag] for name, place in at.items()},
        "links": {name: {"points": list(points)} for name, points in held.items()},
        "drive": [{"turn": "crank", "speed": 1}],
    })  # fmt: skip
    angles = np.arange(poses) * (math.tau / poses)
    joints = dict(zip(at, rival.get_joints(" ".join(at)), strict=True))

    def vector(ends: str, **fixed: float) -> Any:
        return rival.Vector(
            (joints[ends[0]], joints[ends[1]]), r=abs(at[ends[1]] - at[ends[0]]), **fixed
        )

    def bearing(ends: str) -> float:
        return float(np.angle(at[ends[1]] - at[ends[0]]))

    # Its links are plain vectors, so the plate takes three, closed by a third loop.
    unknown = ("AB", "BC", "BD", "CD", "QC", "RD")
    ab, bc, bd, cd, qc, rd = map(vector, unknown)
    oa, oq, or_ = vector("OA"), vector("OQ", theta=bearing("OQ")), vector("OR", theta=bearing("OR"))

    def loops(x: Any, crank: float) -> Any:
        first = oa(crank) + ab(x[0]) + bc(x[1]) - qc(x[4]) - oq()
        second = oa(crank) + ab(x[0]) + bd(x[2]) - rd(x[5]) - or_()
        return np.concatenate([first, second, bc(x[1]) + cd(x[3]) - bd(x[2])])

    guess = np.array([bearing(ends) for ends in unknown]), np.ones(6), np.ones(6)
    vectors = oa, oq, or_, ab, bc, bd, cd, qc, rd
    model = rival.Mechanism(
        vectors, joints["O"], loops, angles, np.ones(poses), np.zeros(poses), guess
    )
    (b,) = best_times(model.iterate, seconds=0, least=1)
    mine = partial(ours, triad, angles, "ABCD")
    (a,) = best_times(mine)
    theirs = {
        point: tuple(
            np.stack([getattr(joints[point], f"{axis}_{what}") for axis in "xy"], 1)
            for what in ("positions", "velocities", "accelerations")
        )
        for point in "ABCD"
    }
    heading("linkage", "poses", "Centrode, µs a pose", "mechanism", "times as fast", "difference")
    row(
        "triad",
        poses,
        a / poses * 1e6,
        round(b / poses * 1e6),
        round(b / a),
        f"{cross_check(mine(), theirs):.0e}",
    )


def loading() -> None:
    def whole(name: str) -> None:
        centrode.solve(centrode.load(name), frames=360)

    names = [n for n in centrode.examples() if not is_spatial(example_source(n).definition())]
    spent = dict(
        zip(names, best_times(*(partial(whole, name) for name in names), least=7), strict=True)
    )
    slowest = max(names, key=spent.__getitem__)
    heading("examples", "median, ms", "slowest", "its ms")
    row(len(names), float(np.median(list(spent.values()))) * 1e3, slowest, spent[slowest] * 1e3)


def chain(links: int) -> dict[str, Any]:
    """A crank that swings a row of rockers, each through a rod from the one before."""
    points, parts = {"O0": [0, 0], "A0": [0, 0.3]}, {"crank": {"points": ["O0", "A0"]}}
    for k in range(1, links // 2):
        points |= {f"O{k}": [2 * k, 0], f"A{k}": [2 * k, 1]}
        parts |= {
            f"rod{k}": {"points": [f"A{k - 1}", f"A{k}"]},
            f"rocker{k}": {"points": [f"O{k}", f"A{k}"]},
        }
    ground = {"points": [point for point in points if point[0] == "O"]}
    return {
        "points": points,
        "links": {"ground": ground, **parts},
        "drive": [{"turn": "crank", "speed": 1}],
    }


def growth() -> None:
    def whole(definition: dict[str, Any], frames: int) -> None:
        centrode.solve(centrode.build(definition), frames=frames)

    heading("links", "frames", "ms, with loading", "peak MB")
    for links, frames in (
        (25, 360),
        (50, 360),
        (100, 360),
        (200, 360),
        (50, 10_000),
        (50, 40_000),
        (50, 100_000),
    ):
        job = partial(whole, chain(links), frames)
        (spent,) = best_times(job, seconds=0.5)
        tracemalloc.start()
        job()
        row(links, frames, round(spent * 1e3), round(tracemalloc.get_traced_memory()[1] / 1e6, 1))
        tracemalloc.stop()


def analysis() -> None:
    def solved(definition: dict[str, Any]) -> None:
        centrode.solve(centrode.build(definition), frames=360)

    def analysed(definition: dict[str, Any]) -> None:
        analyze(centrode.build(definition), [0.0])

    heading("links", "`analyze`, ms", "times one solved cycle")
    for links in (60, 200, 500):
        whole, cycle = best_times(*(partial(job, chain(links)) for job in (analysed, solved)))
        row(links, round(whole * 1e3), whole / cycle)


if __name__ == "__main__":
    against_pylinkage()
    against_mechanism()
    loading()
    growth()
    analysis()
