"""The teeth of wheels and racks."""

from __future__ import annotations

import math

import numpy as np

from ...maths.arrays import Array
from ...maths.plane import heading
from ...planar.analysis.gearing import Engagement
from ...planar.geometry.teeth import ADDENDUM, DEDENDUM, Toothing
from .builder import PartsBuilder
from .parts import Part
from .shapes import Band, Plate


def toothed_wheels(builder: PartsBuilder, each: Engagement) -> list[Part]:
    parts = []
    for (link, centre, *_), teeth, phase in zip(
        each.wheels, each.mesh.wheels, each.phases, strict=False
    ):
        part = builder.round_part(
            link, centre, max(teeth.root_radius, 0.1 * teeth.module), teeth.is_ring
        )
        if part not in builder.toothed:
            builder.toothed.add(part)
            _cut_teeth(builder, part, builder.shape(link)[centre], teeth, phase)
        parts.append(part)
    return parts


def _cut_teeth(
    builder: PartsBuilder, part: Part, centre: complex, teeth: Toothing, phase: float
) -> None:
    outline = centre + teeth.outline() * heading(phase)
    outer, *holes = part.edges
    if teeth.is_ring:
        rim = float(np.abs(outer - centre).max())
        part.contours = outer, outline[::-1]
        part.region = builder.region(
            Band(centre, (rim + teeth.tip_radius) / 2, (rim - teeth.tip_radius) / 2)
        )
    else:
        part.contours = outline, *holes
        part.region = builder.region(Plate((centre,), teeth.tip_radius))
    if part.link == builder.ground:
        part.paints = part.paints[:1]
    part.outline = min(1.0, 1.1 * teeth.module / builder.width)


def rack_teeth(each: Engagement, start: float, end: float) -> Array:
    """The toothed edge between two places along the pitch line, with the pinion on the +y side."""
    pinion = each.mesh.first
    module, slope = pinion.module, math.tan(pinion.pressure_angle)
    pitch = math.pi * module
    half = pitch / 4 - pinion.thinning / 2
    tip = complex(half - ADDENDUM * module * slope, ADDENDUM * module)
    root = complex(half + DEDENDUM * module * slope, -DEDENDUM * module)
    tooth = np.array([-root.conjugate(), -tip.conjugate(), tip, root]) - 1j * pinion.shift * module
    first, last = ((place - each.phases[1]) / pitch for place in (start, end))
    return (
        each.phases[1] + pitch * np.arange(math.floor(first), math.ceil(last) + 1)[:, None] + tooth
    ).ravel()
