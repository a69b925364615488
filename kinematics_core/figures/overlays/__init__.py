"""The overlays. Each is a function from the motion, and the chosen links or points, to items."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from ..context import Context
from ..items import Item
from . import (
    along_links,
    assur,
    centrodes,
    charts,
    conjugates,
    curvature,
    equivalent,
    ghosts,
    instant_centres,
    kennedy,
    mesh,
    plans,
    points,
    speed_rays,
    sums,
    vectors,
)

Construction = Callable[[Context, Sequence[str]], Iterable[Item]]

# Labels are placed in this order, and of two items with one key the earlier is kept.
CONSTRUCTIONS: dict[str, Construction] = {
    "names": points.names,
    "trace": points.traces,
    "curvature": curvature.curvature,
    "paths": points.paths,
    "velocity": vectors.velocities,
    "instant-centre": instant_centres.instant_centres,
    "acceleration": vectors.accelerations,
    "relative": sums.relative,
    "coriolis": sums.coriolis,
    "projections": along_links.projections,
    "distribution": along_links.distribution,
    "centrodes": centrodes.centrodes,
    "kennedy": kennedy.kennedy,
    "ghosts": ghosts.ghosts,
    "groups": assur.groups,
    "mesh": mesh.mesh,
    "equivalent": equivalent.equivalent,
    "conjugate": conjugates.conjugates,
    "velocity-plan": plans.velocity_plan,
    "acceleration-plan": plans.acceleration_plan,
    "charts": charts.charts,
    "speed-rays": speed_rays.speed_rays,
}
