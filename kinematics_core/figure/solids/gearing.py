"""Toothed wheels for the gear pairs, turned so that their teeth mesh."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ...model.pairs import Gear
from ...model.teeth import Toothing
from ...plane import heading
from .parts import Part
from .regions import Band, Plate

if TYPE_CHECKING:
    from .workshop import Workshop


def add_gears(shop: Workshop, gears: Sequence[Gear]) -> None:
    phases: dict[Part, float] = {}
    meshes = []
    for gear in gears:
        ends = [complex(shop.motion.of_point(centre)[0][0]) for centre in gear.centres]
        first, second = gear.teeth
        module = 2 * abs(ends[1] - ends[0]) / (second - first if gear.internal else first + second)
        toothings = Toothing(first, module), Toothing(second, module, is_ring=gear.internal)
        parts = [
            shop.round_part(link, centre, teeth.root_radius, teeth.is_ring)
            for link, centre, teeth in zip(gear.links, gear.centres, toothings, strict=True)
        ]
        shop.kit.ties.append((parts[0], parts[1]))
        meshes.append((gear, parts, toothings, cmath.phase(ends[1] - ends[0])))
    while meshes:
        # Next, a mesh of which one wheel is already fixed.
        mesh = next((m for m in meshes if any(part in phases for part in m[1])), meshes[0])
        meshes.remove(mesh)
        gear, parts, toothings, bearing = mesh
        turns = [float(shop.motion.of_link(link).turn[0]) for link in gear.links]
        # With ψ the direction of a tooth less the bearing, z₁ψ₁ ± z₂ψ₂ is fixed by the mesh.
        weights = gear.teeth[0], -gear.teeth[1] if gear.internal else gear.teeth[1]
        total = math.pi if gear.internal else math.pi * (gear.teeth[1] + 1)
        for side in sorted((0, 1), key=lambda k: parts[k] not in phases):
            if parts[side] in phases:
                continue
            other = 1 - side
            known = phases.get(parts[other])
            lead = (
                0.0
                if known is None
                else (total - weights[other] * (known + turns[other] - bearing)) / weights[side]
            )
            phases[parts[side]] = lead + bearing - turns[side]
            centre = shop.shape(gear.links[side])[gear.centres[side]]
            _cut_teeth(shop, parts[side], centre, toothings[side], phases[parts[side]])


def _cut_teeth(shop: Workshop, part: Part, centre: complex, teeth: Toothing, phase: float) -> None:
    outline = centre + teeth.outline() * heading(phase)
    outer, *holes = part.contours or part.region.contours
    if teeth.is_ring:
        rim = float(np.abs(outer - centre).max())
        part.contours = outer, outline[::-1]
        part.region = shop.region(
            Band(centre, (rim + teeth.tip_radius) / 2, (rim - teeth.tip_radius) / 2)
        )
    else:
        part.contours = outline, *holes
        part.region = shop.region(Plate((centre,), teeth.tip_radius))
    if part.link == shop.ground:
        part.paints = part.paints[:1]
    part.outline = min(1.0, 1.1 * teeth.module / shop.width)
