"""`[[rack]]`: a pinion on the left of a rack's pitch line."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...maths.arrays import Array
from ...maths.plane import cross, dot
from ...messages import Message, message
from ...reading.fields import Table
from ...reading.roles import Role
from ..constraints.equations import Equation
from ..constraints.rolling import rolling_on_line
from ..constraints.sites import Sites
from ..geometry.meshes import MAX_TEETH, Mesh, mesh_with_rack
from ..model.guided import StraightGuide
from ..model.link import MovingParts
from ..model.pair import Wheel
from ..model.toothed import LineOfCentres, Phasing, ToothedPair
from .parts import Parts
from .table import PairTable
from .values import CUTTER_KEYS, STRAIGHT_GUIDE_KEYS, TEETH_LABELS, read_cutter


@dataclass(frozen=True)
class Rack(ToothedPair):
    radius: float
    line: StraightGuide

    @property
    def wheels(self) -> tuple[Wheel, ...]:
        return (Wheel(self.links[0], self.centres[0], self.radius),)

    @property
    def size(self) -> float:
        return 2 * self.radius

    @property
    def pitch_line(self) -> StraightGuide:
        return self.line

    @property
    def meshing(self) -> str:
        return "rack"

    @property
    def ratio(self) -> None:
        return None

    def equations(self, sites: Sites) -> list[Equation]:
        run = self.line.along(sites, sites.point(self.links[0], self.centres[0]))
        pinion, rack = map(sites.angle, self.links)
        return [rolling_on_line(self._out_by, run, self.radius / sites.scale, pinion, rack)]

    def _out_by(self, gap: str) -> Message:
        return message("the track of {link} is out by {gap}", link=self.links[0], gap=gap)

    def kept_in_mesh(self, sites: Sites) -> Equation:
        height = self.line.across(sites, sites.point(self.links[0], self.centres[0]))
        return Equation(self.out_of_mesh, ((1, height),), self.radius / sites.scale)

    def _centre_from_origin(self, motion: MovingParts) -> Array:
        """In the rack's own frame."""
        centre = motion.of_point(self.centres[0])[0]
        return motion.of_link(self.line.carrier).own(centre) - self.line.origin

    def centre_distances(self, motion: MovingParts) -> tuple[float, Array]:
        return self.radius, cross(self.line.direction, self._centre_from_origin(motion))

    def mesh(self, distance: float, unit: str) -> Mesh:
        return mesh_with_rack(self.cutter, self.teeth[0], self.radius)

    def line_of_centres(self, motion: MovingParts) -> LineOfCentres:
        rack = motion.of_link(self.line.carrier)
        toward = -1j * rack.rotation * self.line.direction
        return LineOfCentres(motion.of_point(self.centres[0])[0], toward, rack.omega)

    def phasing(
        self, motion: MovingParts, mesh: Mesh, lead: float, known: list[float | None]
    ) -> Phasing:
        """For the rack, z₂ψ₂ is −2s/m: s is a tooth's place from the pitch point, and m the
        module."""
        bearing = float(np.angle(self.line_of_centres(motion).toward[0]))
        turn = float(motion.of_link(self.links[0]).turn[0])
        phase = bearing - turn if known[0] is None else known[0]
        ahead = mesh.first.count * (phase + turn - bearing)
        pitch_point = dot(self._centre_from_origin(motion)[0], self.line.direction)
        return Phasing((phase, float(pitch_point + (ahead - lead) * mesh.first.module / 2)))


def _read(keys: Table, parts: Parts) -> Rack:
    link = parts.link(keys["link"])
    carrier, centre = parts.carrier(keys, link), parts.point_of(link, keys["centre"])
    teeth = keys["teeth"].whole(3, MAX_TEETH)
    cutter = read_cutter(keys, parts.unit, [keys.get("shift", 0)])
    if cutter.module is None:
        keys.one_of("module", "diametral_pitch")
    radius = teeth * (cutter.module or 0) / 2
    line = parts.guide(keys, carrier, parts.sketch[centre], radius)
    return Rack((link.name, carrier.name), (centre,), (teeth,), cutter, radius, line)


TABLE = PairTable(
    "rack",
    _read,
    {
        "link": Role.LINK,
        "centre": Role.POINT,
        "teeth": Role.WHOLE_NUMBER,
        **STRAIGHT_GUIDE_KEYS,
        **CUTTER_KEYS,
    },
    labels=TEETH_LABELS,
)
