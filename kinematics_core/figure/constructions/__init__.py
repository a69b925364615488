"""The overlays. Each is a function from the motion, and the chosen links or points, to items."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from ..context import Context
from ..items import Item
from .instant_centres import instant_centres
from .points import names, paths
from .vectors import velocities

Construction = Callable[[Context, Sequence[str]], Iterable[Item]]

CONSTRUCTIONS: dict[str, Construction] = {
    "names": names,
    "paths": paths,
    "velocity": velocities,
    "instant-centre": instant_centres,
}
