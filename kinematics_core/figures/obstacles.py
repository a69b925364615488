"""What labels should leave uncovered, as places in the picture."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ..maths import space
from ..maths.arrays import Array
from ..maths.plane import heading
from . import markers, polylines
from .camera import Camera
from .primitives import Arrow, Circle, Curve, Drawn, Label, Line, Marker

# For some frames: places round each solid as [place, frame, xyz], and whether it is hatched.
SolidEdges = Callable[[Array], Iterable[tuple[Array, bool]]]

# In sheet units: where what is not shown is put, out of every label's way.
NOWHERE = 1e9
# What it costs to cover each kind of thing.
_ON_ARROW, _ON_MARKER, _ON_LINE, _ON_CURVE = 5.0, 6.0, 1.0, 0.35
_ON_SOLID, _ON_HATCHING, _ON_ANCHOR = 1.1, 3.3, 2.0
# So many stand for the ring round a vector.
_RING_PLACES = 9


def obstacles(
    seen: Sequence[Drawn], keys: Array, camera: Camera, solid_edges: SolidEdges | None
) -> tuple[Array, Array]:
    """places[key frame, obstacle], and what covering each costs. All that can be `projected` is."""
    length_scale, camera = camera.least_length_scale, camera.at(keys)
    groups = [
        (camera.project(edges).T, _ON_HATCHING if hatched else _ON_SOLID)
        for edges, hatched in (solid_edges(keys) if solid_edges else ())
    ]
    for each in seen:
        match at := each.at(keys):
            case Line() | Arrow():
                start, step = np.reshape(at.start, (-1, 1)), np.reshape(at.end - at.start, (-1, 1))
                count = int(min(np.abs(step).max() / 2.5, 40)) + 2
                places = start + step * np.linspace(0, 1, count)
                cost = _ON_ARROW if isinstance(at, Arrow) else _ON_LINE
            case Marker():
                places, cost = at.outline(markers.rim(at.glyph)[:, None]).T, _ON_MARKER
            case Circle(arc=(first, last)):
                rim = heading(np.linspace(first, last, _RING_PLACES))
                spokes = space.posed(rim, np.zeros(3), at.angle, at.axes)
                places = camera.project(at.centre + spokes * np.reshape(at.radius, (-1, 1))).T
                cost = _ON_ARROW
            case Curve():
                lines = at.lines[:: 1 + len(at.lines) // 24]
                points = np.concatenate([_spaced(line, 4 * length_scale) for line in lines])
                places = camera.project(space.posed(points, at.place, at.angle, at.axes)).T
                cost = _ON_CURVE
            case Label() if at.gap:
                # Keep off the things that other labels name.
                places = np.reshape(at.place, (-1, 1)) + markers.circle(at.gap / 2, corners=4)
                cost = _ON_ANCHOR
            case _:
                continue
        places = np.where(np.reshape(at.shown, (-1, 1)), places, NOWHERE)
        groups.append((np.broadcast_to(places, (len(keys), places.shape[1])), cost))
    costs = np.concatenate([np.full(places.shape[1], cost, np.float32) for places, cost in groups])
    return np.concatenate([places for places, _ in groups], 1), costs


def _spaced(line: Array, step: float) -> Array:
    if len(line) == 3:
        return line[1:2]
    return polylines.along(line, np.arange(0, min(polylines.lengths(line)[-1], 100 * step), step))
