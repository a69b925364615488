"""The overlays. Each is a function from the motion, and the chosen links or points, to items."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from ..context import Context
from ..items import Item
from .along_links import distribution, projections
from .assur import groups
from .centrodes import centrodes
from .charts import charts
from .curvature import curvature
from .ghosts import ghosts
from .instant_centres import instant_centres
from .kennedy import kennedy
from .plans import acceleration_plan, velocity_plan
from .points import names, paths
from .sums import coriolis, relative
from .vectors import accelerations, velocities

Construction = Callable[[Context, Sequence[str]], Iterable[Item]]

# Labels are placed in this order, and of two items with one key the earlier is kept.
CONSTRUCTIONS: dict[str, Construction] = {
    "names": names,
    "curvature": curvature,
    "paths": paths,
    "velocity": velocities,
    "instant-centre": instant_centres,
    "acceleration": accelerations,
    "relative": relative,
    "coriolis": coriolis,
    "projections": projections,
    "distribution": distribution,
    "centrodes": centrodes,
    "kennedy": kennedy,
    "ghosts": ghosts,
    "groups": groups,
    "velocity-plan": velocity_plan,
    "acceleration-plan": acceleration_plan,
    "charts": charts,
}
