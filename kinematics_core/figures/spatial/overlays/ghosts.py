"""A spatial mechanism in numbered positions over its cycle."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from ....maths import space
from ...items import Item
from ...overlays.ghosts import ghost_times, numbered
from ...primitives import THIN, Curve
from ..context import Context
from .points import paths


def ghosts(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    """Each link as bare lines between its points. Unasked, the point with the longest way has the
    numbers."""
    mechanism = context.mechanism
    motion = context.cycle.motion(context.solver, ghost_times(context, 0.0))
    named = [target for target in targets if target in mechanism.links]
    lines = [
        line
        for link in context.chosen_links(named, mechanism.moving_links)
        for ends in itertools.combinations(context.points_of(link), 2)
        for line in np.stack([motion.position(point) for point in ends], 1)
    ]
    if lines:
        yield Curve("ghosts", "muted", tuple(lines), THIN * 0.7)
    by_speed = sorted(
        context.moving_points, key=lambda p: space.length(context.velocity(p)[context.sweep]).mean()
    )
    chosen = [target for target in targets if target not in named]
    for point in context.chosen_points(chosen, by_speed[-1:]):
        places = motion.position(point)
        yield from paths(context, [point])
        yield from numbered(point, places, space.direction(places - places.mean(0)))
