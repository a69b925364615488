"""The teeth of a solved mechanism: their sizes, and how they must be turned to mesh."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...maths.arrays import Array, wrapped
from ...maths.plane import cross, dot, unit
from ..geometry.teeth import Toothing
from ..model.meshes import Mesh, mesh_geometry, rack_geometry
from ..model.pairs import Gear, Rack
from ..solver.motion import Motion

_LEAST_CONTACT_RATIO = 1.1
# A wheel that is in several meshes is one wheel: the same link, centre, teeth and module.
Wheel = tuple[str, str, int, float]


@dataclass(frozen=True)
class Engagement:
    """`phases` are the directions of a tooth's middle in each link's own frame; a rack's is the
    place of one along its line. `flank` is 1 if the first wheel pushes with the flanks that lead
    counter-clockwise. `fault` says why the teeth cannot be drawn in mesh, if they cannot."""

    pair: Gear | Rack
    mesh: Mesh
    phases: tuple[float, float]
    flank: int
    fault: str = ""

    @property
    def wheels(self) -> list[Wheel]:
        pair = self.pair
        centres = pair.centres if isinstance(pair, Gear) else (pair.centre,)
        return [
            (link, centre, teeth.count, float(f"{teeth.module:.5g}"))
            for link, centre, teeth in zip(pair.links, centres, self.mesh.wheels, strict=False)
        ]


def line_of_centres(motion: Motion, pair: Gear | Rack) -> tuple[Array, Array, Array]:
    """The first wheel's centre, the direction from it to the pitch point, and that line's ω."""
    if isinstance(pair, Rack):
        carrier = motion.of_link(pair.guide.carrier)
        return (
            motion.of_point(pair.centre)[0],
            -1j * carrier.rotation * pair.guide.direction,
            carrier.omega,
        )
    (a, va, _), (b, vb, _) = (motion.of_point(centre) for centre in pair.centres)
    return a, unit(a - b if pair.internal else b - a), ((vb - va) / (b - a)).imag


def _engage(sweep: Motion, pair: Gear | Rack, order: list[str]) -> Engagement:
    length = sweep.mechanism.unit
    if isinstance(pair, Rack):
        mesh, carrier = rack_geometry(pair), sweep.of_link(pair.guide.carrier)
        distances = cross(
            pair.guide.direction, carrier.own(sweep.of_point(pair.centre)[0]) - pair.guide.origin
        )
        wanted = pair.radius
    else:
        distances = np.abs(np.subtract(*(sweep.of_point(centre)[0] for centre in pair.centres)))
        wanted = float(distances[0])
        mesh = mesh_geometry(pair, wanted, length)
    fault = ""
    if np.abs(distances - wanted).max() > 0.02 * mesh.first.module:
        fault = (
            f"the teeth of {pair.links[0]} and {pair.links[1]} "
            f"need a centre distance of {wanted:.6g} "
            f"{length}, but it is from {distances.min():.6g} to {distances.max():.6g} {length}"
        )
    omega = sweep.omega(pair.links[0]) - line_of_centres(sweep, pair)[2]
    forward = next((rate for rate in omega if abs(rate) > 1e-6 * np.abs(omega).max()), 1.0) > 0
    drives = order.index(pair.links[0]) < order.index(pair.links[1]) or pair.links[1] == order[0]
    return Engagement(pair, mesh, (0.0, 0.0), 1 if forward == drives else -1, fault)


def engagements(sweep: Motion, order: list[str]) -> list[Engagement]:
    """`order` lists the links as they are solved: of two in mesh, the earlier drives."""
    toothed = (
        p
        for p in sweep.mechanism.pairs
        if isinstance(p, Rack) or (isinstance(p, Gear) and not p.profile)
    )
    found = [_engage(sweep, pair, order) for pair in toothed]
    shortest: dict[Wheel, Toothing] = {}
    for each in found:
        for wheel, teeth in zip(each.wheels, each.mesh.wheels, strict=True):
            known = shortest.get(wheel, teeth)
            shortest[wheel] = min(known, teeth, key=lambda t: abs(t.tip_radius - t.root_radius))
    phases: dict[Wheel, float] = {}
    waiting = list(range(len(found)))
    while waiting:
        # Next, a mesh of which one wheel is already turned into place.
        number = next((k for k in waiting if set(found[k].wheels) & set(phases)), waiting[0])
        waiting.remove(number)
        each = found[number]
        first, second = (*(shortest[wheel] for wheel in each.wheels), None)[:2]
        assert first
        found[number] = _phased(
            sweep, replace(each, mesh=replace(each.mesh, first=first, second=second)), phases
        )
    return found


def _phased(sweep: Motion, each: Engagement, phases: dict[Wheel, float]) -> Engagement:
    """When a tooth of the first points at the pitch point, a space of the second must. Turning
    keeps z₁ψ₁ ± z₂ψ₂ constant, where ψ is a tooth's direction from the pitch point's."""
    pair, mesh, wheels = each.pair, each.mesh, each.wheels
    centre, toward, _ = (values[0] for values in line_of_centres(sweep, pair))
    turns = [float(sweep.of_link(link).turn[0]) for link in pair.links]
    bearing, first = float(np.angle(toward)), mesh.first
    # The backlash is taken up on the side that pushes.
    total = math.pi + each.flank * pair.cutter.backlash / first.module
    if isinstance(pair, Rack):
        lead = first.count * (phases.setdefault(wheels[0], bearing - turns[0]) + turns[0] - bearing)
        under = dot(
            sweep.of_link(pair.guide.carrier).own(centre)[0] - pair.guide.origin,
            pair.guide.direction,
        )
        return replace(
            each, phases=(phases[wheels[0]], float(under + (lead - total) * first.module / 2))
        )
    weights = pair.teeth[0], -pair.teeth[1] if pair.internal else pair.teeth[1]
    zeros = bearing - turns[0], bearing + math.pi * (not pair.internal) - turns[1]
    known = int(wheels[0] not in phases and wheels[1] in phases)
    lead = weights[known] * (phases.setdefault(wheels[known], zeros[known]) - zeros[known])
    other = 1 - known
    phase = phases.setdefault(wheels[other], zeros[other] + (total - lead) / weights[other])
    miss = abs(wrapped(lead + weights[other] * (phase - zeros[other]) - total))
    fault = each.fault
    if miss > 0.01 + 4 * pair.cutter.backlash / first.module:
        fault = (
            f"the teeth of {pair.links[0]} and {pair.links[1]} miss "
            f"each other by {miss / math.tau:.2g} of a "
            "pitch once the other gears mesh; in a planetary "
            "train, the teeth of sun and ring together "
            "must divide by the number of equally spaced planets"
        )
    return replace(each, phases=(phases[wheels[0]], phases[wheels[1]]), fault=fault)


def require_meshing(found: list[Engagement]) -> None:
    for each in found:
        if each.fault:
            raise InputError(each.fault)


def _warnings(each: Engagement) -> Iterator[str]:
    for link, teeth in zip(each.pair.links, each.mesh.wheels, strict=False):
        if teeth.is_undercut:
            shift = 1 - teeth.count * math.sin(teeth.pressure_angle) ** 2 / 2
            yield (
                f"{link} is undercut; a profile shift of "
                f"{math.ceil(shift * 100) / 100:g} would avoid it"
            )
    if (ratio := each.mesh.contact_ratio) < _LEAST_CONTACT_RATIO:
        yield f"the contact ratio, {ratio:.3g}, is under {_LEAST_CONTACT_RATIO}"
    if each.fault:
        yield each.fault


def gear_report(each: Engagement) -> dict[str, Any]:
    mesh, pair = each.mesh, each.pair
    ratio = (
        None
        if isinstance(pair, Rack)
        else pair.teeth[1] / pair.teeth[0] * (1 if pair.internal else -1)
    )
    return {
        "kind": "rack" if isinstance(pair, Rack) else "internal" if pair.internal else "external",
        "links": list(pair.links),
        "teeth": [teeth.count for teeth in mesh.wheels],
        "ratio": ratio,
        "module": mesh.first.module,
        "pressure_angle": round(math.degrees(mesh.first.pressure_angle), 12),
        "working_pressure_angle": round(math.degrees(mesh.pressure_angle), 12),
        "pitch_radii": [mesh.pitch_radius(teeth) for teeth in mesh.wheels],
        **{
            f"{name}_radii": [getattr(teeth, f"{name}_radius") for teeth in mesh.wheels]
            for name in ("base", "tip", "root")
        },
        "contact_ratio": mesh.contact_ratio,
        "undercut": [teeth.is_undercut for teeth in mesh.wheels],
        "warnings": list(_warnings(each)),
    }
