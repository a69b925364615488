"""Everything that `analyze` says, as plain dictionaries and lists, ready for JSON."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..errors import MotionError
from ..maths.arrays import Array
from ..planar.analysis.dead_start import dead_state
from ..planar.analysis.features import Features
from ..planar.analysis.four_bars import four_bars
from ..planar.analysis.gearing import Engagement, engagements, gear_report
from ..planar.analysis.solved import cycle_of, solver_of
from ..planar.analysis.structure import structure_of
from ..planar.analysis.transmission import transmissions
from ..planar.model.mechanism import Mechanism
from ..planar.solver.motion import Motion

Report = dict[str, Any]

# Relative to the quantity's scale: less is what arithmetic leaves of a zero.
_ROUNDING = 1e-12
# How many times more rounding the rates have about a change point.
_NEAR_CHANGE_POINTS = 1e3


def tidy(values: Array, scale: Array | float) -> Array:
    """Without the rounding noise that would print as 3e-17 or -0."""
    return np.where(
        np.abs(values) <= _ROUNDING * np.reshape(scale, (-1, *[1] * (values.ndim - 1))), 0.0, values
    )


def quantities(motion: Motion) -> tuple[Report, Report]:
    """For each point and each link, its arrays over the frames."""
    mechanism = motion.mechanism
    size = mechanism.size
    links = [motion.of_link(name) for name in mechanism.links]
    push = np.max([np.abs(link.base[2]) + size * np.abs(link.epsilon) for link in links], 0)
    # At an instant of rest the fastest speed is itself only rounding.
    pace = motion.pace + np.sqrt(size * push)
    push = pace**2 / size
    if motion.passes_change_points:
        pace, push = pace * _NEAR_CHANGE_POINTS, push * _NEAR_CHANGE_POINTS
    points = {
        name: {
            "position": tidy(motion.position(name), size),
            "velocity": tidy(motion.velocity(name), pace),
            "acceleration": tidy(motion.acceleration(name), push),
        }
        for name in mechanism.sketch
    }
    return points, {
        name: {
            "angle": tidy(motion.angle(name), 360.0),
            "omega": tidy(motion.omega(name), pace / size),
            "epsilon": tidy(motion.epsilon(name), push / size),
            "instant_centre": tidy(motion.instant_centre(name), size),
        }
        for name in mechanism.links
    }


def states(motion: Motion) -> list[Report]:
    points, links = quantities(motion)

    def row(table: Report, frame: int) -> Report:
        return {
            name: {
                key: a[frame].tolist() if np.isfinite(a[frame]).all() else None
                for key, a in arrays.items()
            }
            for name, arrays in table.items()
        }

    return [
        {"time": time, "points": row(points, frame), "links": row(links, frame)}
        for frame, time in enumerate(motion.times.tolist())
    ]


def analyze(mechanism: Mechanism, times: Sequence[float]) -> Report:
    solver = solver_of(mechanism)
    found = {0.0: dead_state(solver)} if solver.dead_start and 0 in times else {}
    if regular := [time for time in times if time not in found]:
        found |= zip(regular, states(solver.motion(np.array(regular, float))), strict=True)
    return {"name": mechanism.name, **overview(mechanism), "states": [found[t] for t in times]}


def overview(mechanism: Mechanism) -> Report:
    """What holds for the whole motion."""
    solver = solver_of(mechanism)
    built = structure_of(solver)
    structure: Report = {
        "links": built.links,
        "lower_pairs": built.lower_pairs,
        "higher_pairs": built.higher_pairs,
        "rolling_pairs": built.rolling_pairs,
        "grubler": built.grubler,
        "formula": built.formula,
        "mobility": built.mobility,
        "reason": built.reason or None,
        "groups": [
            {
                "links": list(g.links),
                "kind": g.kind,
                "class": g.class_,
                "order": g.order,
                "summary": g.summary,
            }
            for g in built.groups
        ],
        "grashof": [
            {
                "links": list(bar.links),
                "lengths": list(bar.lengths),
                "sums": list(bar.sums),
                "class": bar.grashof_class,
            }
            for bar in four_bars(solver)
        ],
        "motions": {},
        "strokes": [],
        "transmission_angles": [],
        "singular_positions": [],
    }
    drives = [
        {"kind": d.kind, "of": d.name, "unit": "°" if d.turns else mechanism.unit}
        for d in mechanism.drives
    ]
    report = {
        "unit": mechanism.unit,
        "mobility": built.mobility,
        "drives": drives,
        "cycle": None,
        "structure": structure,
        "gears": [],
        "cams": [],
    }
    try:
        cycle = cycle_of(mechanism)
        features = Features(solver, cycle)
        structure |= _features(features)
    except MotionError:
        # A mechanism that stands still, say, has no cycle; its states are right all the same.
        with contextlib.suppress(MotionError):
            start = solver.motion(np.zeros(1))
            report |= _higher_pairs(start, engagements(start, list(solver.system.names)))
        return report
    fine = (
        features.survey.finely(3600)
        if any(pair.report_key for pair in mechanism.pairs)
        else features.sweep
    )
    report |= _higher_pairs(fine, features.engagements)
    return report | {
        "cycle": {"kind": cycle.kind, "duration": cycle.duration, "note": cycle.note or None}
    }


def _higher_pairs(motion: Motion, meshes: list[Engagement]) -> Report:
    found: Report = {"gears": list(map(gear_report, meshes))}
    for pair in motion.mechanism.pairs:
        if pair.report_key:
            found.setdefault(pair.report_key, []).append(pair.report(motion))
    return found


def _features(features: Features) -> Report:
    return {
        "motions": features.kinds,
        "strokes": [
            {
                "link": stroke.link,
                "stroke": stroke.amount,
                "unit": "°" if stroke.is_angle else features.mechanism.unit,
                "extreme_positions": [list(position) for position in stroke.extremes],
                "extreme_times": [float(time) for time in stroke.times],
                "quick_return_ratio": stroke.quick_return_ratio,
            }
            for stroke in features.strokes
        ],
        "transmission_angles": [
            {"point": each.point, "links": list(each.links), "min": each.least, "max": each.most}
            for each in transmissions(features.survey)
        ],
        "singular_positions": [
            {"kind": each.kind, "links": list(each.links), "position": list(each.position)}
            for each in features.singular_positions()
        ],
    }
