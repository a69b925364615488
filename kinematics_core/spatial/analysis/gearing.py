"""The gears of a solved spatial mechanism, and their sizes as `analyze` gives them."""

from __future__ import annotations

import math
from typing import Any

from ...messages import Message, message
from ...planar.analysis.gearing import sizes_of, warnings_of, weak_contact
from ...planar.geometry.meshes import Mesh
from ..geometry.bevels import BevelMesh
from ..geometry.worms import WormMesh
from ..model.mechanism import Mechanism
from ..pairs.gear import Gear
from ..solver.motion import Motion
from ..solver.solved import cycle_of, solver_of, sweep_of
from .gears.bevel_trains import bevel_engagements
from .gears.model import Engagement
from .gears.phases import turn_into_mesh
from .gears.setting import Setting, in_trains
from .gears.spur_trains import spur_engagements
from .gears.worm_trains import worm_engagements

Report = dict[str, Any]


def engagements(sweep: Motion) -> list[Engagement]:
    """One for each `[[gear]]`, in the file's order."""
    settings = [Setting(sweep, pair) for pair in sweep.mechanism.pairs if isinstance(pair, Gear)]
    bevels, worms, spurs = (
        [each for each in settings if each.pair.form == form] for form in ("bevel", "worm", "spur")
    )
    found = bevel_engagements(bevels) + worm_engagements(worms)
    found += spur_engagements(sweep, spurs, [wheel for each in found for wheel in each.wheels])
    of_pair = {each.pair: each for each in found}
    trains = (train for form in (bevels, worms, spurs) for train in in_trains(form))
    turn_into_mesh(sweep.mechanism, [(of_pair[it.pair], it) for train in trains for it in train])
    for setting in settings:
        each = of_pair[setting.pair]
        each.faults += setting.crudeness()
        for wheel, mate in zip(each.wheels, each.pair.links[::-1], strict=True):
            wheel.mates.append(mate)
    return [of_pair[each.pair] for each in settings]


def gear_report(mechanism: Mechanism, sweep: Motion | None = None) -> list[Report]:
    """Angles are in degrees. `ratio` is ω₁/ω₂ against what carries both axes: with its sign for
    parallel ones, and else its size."""
    if not any(isinstance(pair, Gear) for pair in mechanism.pairs):
        return []
    sweep = sweep or sweep_of(solver_of(mechanism), cycle_of(mechanism))
    return [_report(each) for each in engagements(sweep)]


def _report(each: Engagement) -> Report:
    pair, mesh = each.pair, each.mesh
    ratio = pair.teeth[1] / pair.teeth[0]
    if isinstance(mesh, Mesh):
        kind, ratio = "internal" if pair.internal else "external", ratio * pair.sense
        sizes, warnings = sizes_of(mesh), list(warnings_of(pair.links, mesh))
    else:
        kind = pair.form
        sizes = _bevel_sizes(mesh) if isinstance(mesh, BevelMesh) else _worm_sizes(mesh)
        warnings = _undercut(pair, sizes["undercut"])
        warnings += weak_contact(mesh.contact_ratio) if mesh.contact_ratio is not None else ()
    return {
        "kind": kind,
        "links": list(pair.links),
        "teeth": list(pair.teeth),
        "ratio": ratio,
        **sizes,
        "warnings": [*warnings, *each.faults],
    }


def _undercut(pair: Gear, flags: list[bool]) -> list[Message]:
    return [
        message("{link} is undercut; a profile shift would lessen that", link=link)
        for link, is_undercut in zip(pair.links, flags, strict=True)
        if is_undercut
    ]


def _degrees(angle: float) -> float:
    return round(math.degrees(angle), 10)


def _bevel_sizes(mesh: BevelMesh) -> Report:
    """Radii are at the large end. On the back cone, the angle γ is R·sin γ/cos(γ − δ) off the
    axis."""
    distance, cones = mesh.distance, mesh.pitch_angles

    def radii(name: str) -> list[float]:
        angles = [(getattr(teeth, name), teeth.pitch) for teeth in mesh.wheels]
        return [distance * math.sin(angle) / math.cos(angle - pitch) for angle, pitch in angles]

    return {
        "module": mesh.module,
        "pressure_angle": _degrees(mesh.wheels[0].pressure_angle),
        "working_pressure_angle": _degrees(mesh.pressure_angle),
        "shaft_angle": _degrees(mesh.shaft_angle),
        "pitch_angles": [_degrees(cone) for cone in cones],
        "cone_distance": distance,
        "pitch_radii": [distance * math.sin(cone) for cone in cones],
        "base_radii": [distance * math.sin(teeth.base) for teeth in mesh.wheels],
        "tip_radii": radii("tip"),
        "root_radii": radii("root"),
        "contact_ratio": mesh.contact_ratio,
        "undercut": [teeth.undercut_to is not None for teeth in mesh.wheels],
    }


def _worm_sizes(mesh: WormMesh) -> Report:
    """The wheel's radii are in its middle plane."""
    worm = mesh.worm
    return {
        "module": mesh.module,
        "pressure_angle": _degrees(worm.pressure_angle),
        "working_pressure_angle": _degrees(worm.pressure_angle),
        "shaft_angle": _degrees(min(mesh.shaft_angle, math.pi - mesh.shaft_angle)),
        "centre_distance": mesh.distance,
        "hand": "right" if worm.hand > 0 else "left",
        "lead": abs(worm.lead),
        "lead_angle": _degrees(worm.lead_angle),
        "pitch_radii": [mesh.distance - mesh.radius, mesh.radius],
        "tip_radii": [worm.tip_radius, mesh.throat_radius],
        "root_radii": [worm.root_radius, mesh.root_radius],
        "contact_ratio": mesh.contact_ratio,
        "undercut": [False, mesh.is_undercut],
    }
