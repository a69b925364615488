"""Where places lie with respect to closed contours in a plane."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..maths.arrays import Array, Values
from ..maths.plane import cross, dot
from .tolerances import TINY


def edges_of(contours: Sequence[Array]) -> tuple[Array, Array]:
    """The starts and the ends of the edges of closed contours."""
    ends = [np.concatenate([contour[1:], contour[:1]]) for contour in contours]
    return np.concatenate(contours), np.concatenate(ends)


def nearest_on(starts: Array, ends: Array, places: Values) -> tuple[Array, Array]:
    """As [place, edge]: how far along each edge it comes nearest to each place, and how near."""
    edges, own = ends - starts, np.asarray(places)[..., None] - starts
    share = np.clip(dot(own, edges) / np.maximum(dot(edges, edges), TINY), 0, 1)
    return share, np.abs(own - share * edges)


def encloses(starts: Array, ends: Array, places: Values) -> Array:
    """Whether closed contours with these edges do, by the even–odd rule with a ray towards +x."""
    places, edges = np.asarray(places)[..., None], ends - starts
    straddles = (places.imag < starts.imag) != (places.imag < ends.imag)
    return (straddles & (cross(edges, places - starts) * edges.imag > 0)).sum(-1) % 2 == 1


def distance_to(contours: Sequence[Array], places: Values) -> Array:
    """From what closed contours enclose; negative inside."""
    edges = edges_of(contours)
    return nearest_on(*edges, places)[1].min(-1) * (1 - 2 * encloses(*edges, places))
