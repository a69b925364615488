"""The teeth of a solved mechanism: their sizes, and how they must be turned to mesh."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...messages import Message, message, unit_symbol
from ..geometry.meshes import Mesh
from ..geometry.teeth import Toothing
from ..model.toothed import ToothedPair, toothed_pairs
from ..solver.motion import Motion

# Below this, tolerances of manufacture may leave moments with no teeth in contact.
_LEAST_CONTACT_RATIO = 1.1
# In modules: a centre distance that is off by more shows in the picture.
_CENTRES_OFF = 0.02
# With 2π for a pitch: teeth that miss by more, beyond their backlash, show it.
_TEETH_OFF = 0.01
# Relative to the fastest: a wheel that is slower has not begun to turn either way.
_AT_REST = 1e-6
# A wheel that is in several meshes is one wheel: the same link, centre, teeth and module.
WheelKey = tuple[str, str, int, float]


@dataclass(frozen=True)
class Engagement:
    """`phases` are the directions of a tooth's middle in each link's own frame; a rack's is the
    place of one along its line. `flank` is 1 if the first wheel pushes with the flanks that lead
    counter-clockwise. `fault` says why the teeth cannot be drawn in mesh, if they cannot."""

    pair: ToothedPair
    mesh: Mesh
    phases: tuple[float, float]
    flank: int
    fault: str = ""

    @property
    def wheels(self) -> list[WheelKey]:
        return [
            (wheel.link, wheel.centre, teeth.count, float(f"{teeth.module:.5g}"))
            for wheel, teeth in zip(self.pair.wheels, self.mesh.wheels, strict=True)
        ]


def _engage(sweep: Motion, pair: ToothedPair, order: list[str]) -> Engagement:
    unit, (first, second) = sweep.mechanism.unit, pair.links
    wanted, distances = pair.centre_distances(sweep)
    mesh = pair.mesh(wanted, unit)
    fault: str = ""
    if np.abs(distances - wanted).max() > _CENTRES_OFF * mesh.first.module:
        fault = message(
            "the teeth of {first} and {second} need a centre distance of {needed:.6g} {unit}, but "
            "it is from {low:.6g} to {high:.6g} {unit}",
            first=first,
            second=second,
            needed=wanted,
            low=float(distances.min()),
            high=float(distances.max()),
            unit=unit_symbol(unit),
        )
    omega = sweep.omega(first) - pair.line_of_centres(sweep).omega
    forward = next((rate for rate in omega if abs(rate) > _AT_REST * np.abs(omega).max()), 1.0) > 0
    drives = order.index(first) < order.index(second) or second == order[0]
    return Engagement(pair, mesh, (0.0, 0.0), 1 if forward == drives else -1, fault)


def engagements(sweep: Motion, order: list[str]) -> list[Engagement]:
    """`order` lists the links as they are solved: of two in mesh, the earlier drives."""
    toothed = (pair for pair in toothed_pairs(sweep.mechanism.pairs) if not pair.given_flank)
    found = [_engage(sweep, pair, order) for pair in toothed]
    shortest: dict[WheelKey, Toothing] = {}
    for each in found:
        for wheel, teeth in zip(each.wheels, each.mesh.wheels, strict=True):
            known = shortest.get(wheel, teeth)
            shortest[wheel] = min(known, teeth, key=lambda t: abs(t.tip_radius - t.root_radius))
    phases: dict[WheelKey, float] = {}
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


def _phased(sweep: Motion, each: Engagement, phases: dict[WheelKey, float]) -> Engagement:
    pair, wheels = each.pair, each.wheels
    # The backlash is taken up on the side that pushes.
    backlash = pair.cutter.backlash / each.mesh.first.module
    known = [phases.get(wheel) for wheel in wheels]
    found = pair.phasing(sweep, each.mesh, math.pi + each.flank * backlash, known)
    phases.update(zip(wheels, found.phases, strict=False))
    if found.miss <= _TEETH_OFF + 4 * backlash:
        return replace(each, phases=found.phases)
    fault = message(
        "the teeth of {first} and {second} miss each other by {miss:.2g} of a pitch once the other "
        "gears mesh; in a planetary train, the teeth of sun and ring together must divide by the "
        "number of equally spaced planets",
        first=pair.links[0],
        second=pair.links[1],
        miss=float(found.miss / math.tau),
    )
    return replace(each, phases=found.phases, fault=fault)


def require_meshing(found: list[Engagement]) -> None:
    for each in found:
        if each.fault:
            raise InputError(each.fault)


def warnings_of(links: Sequence[str], mesh: Mesh) -> Iterator[Message]:
    """A rack does not undercut z teeth if their shift is at least 1 − z·sin²α/2."""
    for link, teeth in zip(links, mesh.wheels, strict=False):
        if teeth.is_undercut:
            shift = 1 - teeth.count * math.sin(teeth.pressure_angle) ** 2 / 2
            yield message(
                "{link} is undercut; a profile shift of {shift:g} would avoid it",
                link=link,
                shift=math.ceil(shift * 100) / 100,
            )
    yield from weak_contact(mesh.contact_ratio)


def weak_contact(ratio: float) -> Iterator[Message]:
    if ratio < _LEAST_CONTACT_RATIO:
        yield message(
            "the contact ratio, {ratio:.3g}, is under {least}",
            ratio=ratio,
            least=_LEAST_CONTACT_RATIO,
        )


def gear_report(each: Engagement) -> dict[str, Any]:
    mesh, pair = each.mesh, each.pair
    return {
        "kind": pair.meshing,
        "links": list(pair.links),
        "teeth": [teeth.count for teeth in mesh.wheels],
        "ratio": pair.ratio,
        **sizes_of(mesh),
        "warnings": [*warnings_of(pair.links, mesh), *filter(None, [each.fault])],
    }


def sizes_of(mesh: Mesh) -> dict[str, Any]:
    return {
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
    }
