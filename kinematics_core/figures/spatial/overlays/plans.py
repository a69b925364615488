"""A path's plan on the bedplate, which tells how near or far each part of it is."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ....maths import space
from ....maths.arrays import TURN
from ....maths.plane import heading
from ....messages import message
from ...items import Item, Legend
from ...primitives import THIN, Curve
from ...text import text
from ..context import Context
from ..cropping import bedplates

# Of a path's size: one that strays less from a plane is read well enough by itself.
_WARPED = 0.04
# In sizes of the mechanism: how far the plan stays from the plate's edge, and above its face.
_INSET, _ABOVE = 0.005, 0.002
_OUTWARDS = space.lifted(heading(np.arange(48) * (TURN / 48)))


def plan_of(context: Context, path: Curve) -> Iterator[Item]:
    """If the path lies in no plane, and all of it is over the bedplate: scraps would tell
    nothing."""
    (line,), size = path.lines, context.mechanism.size
    spreads = np.linalg.svd(line - line.mean(0), compute_uv=False)
    if len(spreads) < 3 or spreads[2] < _WARPED * spreads[0]:
        return
    for plate in bedplates(context.machine)[:1]:
        reach = (plate.corners @ _OUTWARDS.T).max(0) - _INSET * size
        plan = line * [1, 1, 0] + [0, 0, plate.corners[:, 2].max() + _ABOVE * size]
        if (plan @ _OUTWARDS.T < reach).all():
            yield Curve(f"{path.key}:plan", "muted", (plan,), THIN * 1.2, step=path.key)
            yield Legend("muted", "line", text(message("a path seen from above")))
