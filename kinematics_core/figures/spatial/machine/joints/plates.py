"""A plate on which a point of another link has room to wander."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import partial

import numpy as np

from .....maths import space
from .....maths.arrays import Array
from ..envelopes import sheet
from ..kit import Part, Port, alone, round_part
from ..site import Site
from ..sizes import PLATE, SLIGHT
from ..stock import ENAMEL, oblong, slab
from ..vectors import Line, X, frame

# A plate of the frame that is longer than this stands on two legs.
_LONG = 16.0


def plates(
    site: Site, link: str, face: Line, path: Array, margin: float, fit: Hashable
) -> Iterator[tuple[float, Part, list[Port]]]:
    """Alternatives with their costs and ports. The `face` has a place on its surface, and its
    outward normal."""
    back, is_fixed = -2 * PLATE, link == site.ground
    ink = "bedplate" if is_fixed else ENAMEL
    for hold in site.holds[link]:
        # A disc about the link's own shaft, as a swash plate is.
        slope = float(hold.line.axis @ face.axis) if hold.line and not is_fixed else 0.0
        if hold.line and abs(slope) > 0.5 and hold.pair.kind != "slider":
            line = Line(hold.line.at(-face.station(hold.line.origin) / slope), face.axis)
            arms = path - line.origin
            radius = space.length(arms - np.outer(arms @ face.axis, face.axis)).max() + margin
            part = round_part(link, line, (back, 0.0), radius, ink, fit)
            yield -1.0, part, [Port(line.at(back / 2), hold.line.axis, 0.0, (-1, 1))]
            break
    spread = np.linalg.svd(path[::4] - path.mean(0), full_matrices=False)
    is_slender = spread[1][0] > 3 * spread[1][1] + SLIGHT
    axes = frame(face.axis, spread[2][0] if is_slender else X)
    flat = (path - face.origin) @ axes[:2].T
    (wide, deep), middle = np.ptp(flat, axis=0) / 2 + margin, (flat.min(0) + flat.max(0)) / 2
    centre = face.origin + middle @ axes[:2] + back / 2 * face.axis
    outline = oblong(wide, deep, 1.2, 5)
    shells = partial(alone, partial(slab, centre, axes, outline, (-PLATE, PLATE), ink))
    part = Part(link, sheet(centre, axes, outline, PLATE), shells, (fit,))
    under = centre - 0.2 * face.axis
    if is_fixed and wide > _LONG / 2:
        yield (
            0.0,
            part,
            [Port(under + s * 0.6 * wide * axes[0], face.axis, 0.0, (-1,)) for s in (-1, 1)],
        )
    ports = [Port(under, face.axis, 0.0, (-1,))]
    edges = [(s * axes[n], far) for n, far in enumerate((wide, deep)) for s in (-1, 1)]
    rims = [Port(centre + (far - 0.5) * way, way, 0.0, (1,)) for way, far in edges]
    if is_fixed:
        yield 0.5, part, ports
    else:
        yield 0.0, part, ports + rims
