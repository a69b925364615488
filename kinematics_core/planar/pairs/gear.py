"""`[[gear]]`: two toothed wheels in mesh."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...maths.arrays import Array, wrapped
from ...maths.plane import unit
from ...messages import message
from ...reading.fields import Table
from ...reading.roles import Role
from ..constraints.equations import Equation
from ..constraints.measures import Bearing, Distance
from ..constraints.rolling import willis
from ..constraints.sites import Sites
from ..geometry.curves import Curve
from ..geometry.meshes import MAX_TEETH, Mesh, mesh_of_wheels
from ..model.link import MovingParts
from ..model.pair import Wheel
from ..model.toothed import LineOfCentres, Phasing, ToothedPair
from .parts import Parts
from .table import PairTable
from .values import CURVE_KEYS, CUTTER_KEYS, TEETH_LABELS, TWO_WHEEL_KEYS, read_curve, read_cutter


@dataclass(frozen=True)
class Gear(ToothedPair):
    """With `internal`, the second is the ring."""

    internal: bool
    # Between the centres, as drawn or as the link that holds both has it.
    distance: float
    profile: Curve | None

    @property
    def wheels(self) -> tuple[Wheel, ...]:
        """The pitch circles: r = a·z/(z₂ ± z₁), for the centre distance a."""
        first, second = self.teeth
        share = self.distance / (second - first if self.internal else second + first)
        return tuple(map(Wheel, self.links, self.centres, (first * share, second * share)))

    @property
    def given_flank(self) -> Curve | None:
        return self.profile

    @property
    def has_sketched_outline(self) -> bool:
        return self.profile is not None

    @property
    def meshing(self) -> str:
        return "internal" if self.internal else "external"

    @property
    def ratio(self) -> float:
        return self.teeth[1] / self.teeth[0] * (1 if self.internal else -1)

    def equations(self, sites: Sites) -> list[Equation]:
        """Willis's equation, with the numbers of teeth for the radii."""
        start, end = map(sites.point, self.links, self.centres)
        first, second = map(sites.angle, self.links)
        teeth = -self.teeth[0] if self.internal else self.teeth[0]
        return [
            willis(self.out_of_mesh, (teeth, first), (self.teeth[1], second), Bearing(end, start))
        ]

    def kept_in_mesh(self, sites: Sites) -> Equation:
        apart = Distance(*map(sites.point, self.links, self.centres))
        return Equation(self.out_of_mesh, ((1, apart),), self.distance / sites.scale)

    def check_assembled(self, place: Callable[[str, str], complex], unit: str) -> None:
        if self.cutter.module:
            first, second = map(place, self.links, self.centres)
            self.mesh(abs(second - first), unit)

    def centre_distances(self, motion: MovingParts) -> tuple[float, Array]:
        distances = np.abs(np.subtract(*(motion.of_point(centre)[0] for centre in self.centres)))
        return float(distances[0]), distances

    def mesh(self, distance: float, unit: str) -> Mesh:
        return mesh_of_wheels(self.cutter, self.teeth, self.internal, distance, self.centres, unit)

    def line_of_centres(self, motion: MovingParts) -> LineOfCentres:
        """Its ω is Im(r'/r), for r from one centre to the other."""
        (a, va, _), (b, vb, _) = (motion.of_point(centre) for centre in self.centres)
        return LineOfCentres(a, unit(a - b if self.internal else b - a), ((vb - va) / (b - a)).imag)

    def phasing(
        self, motion: MovingParts, mesh: Mesh, lead: float, known: list[float | None]
    ) -> Phasing:
        bearing = float(np.angle(self.line_of_centres(motion).toward[0]))
        turns = [float(motion.of_link(link).turn[0]) for link in self.links]
        teeth = self.teeth[0], -self.teeth[1] if self.internal else self.teeth[1]
        # The phases at which a tooth of each wheel points at the pitch point.
        zeros = bearing - turns[0], bearing + math.pi * (not self.internal) - turns[1]
        given = int(known[0] is None and known[1] is not None)
        other = 1 - given
        phases = [zero if each is None else each for zero, each in zip(zeros, known, strict=True)]
        ahead = teeth[given] * (phases[given] - zeros[given])
        if known[other] is None:
            phases[other] += (lead - ahead) / teeth[other]
        miss = abs(wrapped(ahead + teeth[other] * (phases[other] - zeros[other]) - lead))
        return Phasing((phases[0], phases[1]), miss)


def _read(keys: Table, parts: Parts) -> Gear:
    links, centres, distance = parts.two_wheels(keys)
    pinion, wheel = (item.whole(1, MAX_TEETH) for item in keys["teeth"].items(2))
    internal = keys.get("internal", False).flag()
    if internal and wheel <= pinion:
        raise keys["teeth"].fault(
            message("the ring, listed second, needs more teeth than the gear in it")
        )
    profile = None
    if "profile" in keys:
        keys.forbid(message("has no meaning beside a profile of your own"), *CUTTER_KEYS)
        profile = read_curve(keys["profile"], closed=False)
    cutter = read_cutter(keys, parts.unit, keys.get("shift", [0, 0]).items(2))
    gear = Gear(links, centres, (pinion, wheel), cutter, internal, distance, profile)
    if parts.holds_both(*centres):
        with keys.field.blamed():
            gear.mesh(distance, parts.unit)
    return gear


TABLE = PairTable(
    "gear",
    _read,
    {
        **TWO_WHEEL_KEYS,
        "teeth": Role.WHOLE_NUMBER,
        "internal": Role.FLAG,
        "profile": Role.PLACE,
        **CUTTER_KEYS,
    },
    inner_keys=CURVE_KEYS,
    labels=TEETH_LABELS,
)
