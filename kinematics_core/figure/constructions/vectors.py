"""Velocity arrows at the points."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...plane import Array, Values, unit
from ..context import Context
from ..items import Item, Readout, ScaleBar
from ..primitives import BOLD, Arrow, Label
from ..text import LABEL, Text, symbol


def labelled_arrow(
    key: str, ink: str, text: Text, start: Array, vector: Array, weight: float = BOLD,
    *, size: float = LABEL, shown: Values = True, step: str = "", midway: bool = False,
) -> Iterator[Item]:  # fmt: skip
    """An arrow with its name at the tip, or else beside its middle."""
    yield Arrow(key, ink, start, start + vector, weight, framed=True, shown=shown, step=step)
    place, toward = (start + vector / 2, 0j) if midway else (start + vector, unit(vector))
    yield Label(
        f"{key}:label", ink, text, place, size, gap=0.7, toward=toward, shown=shown, step=step
    )


def velocities(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    scale, speed_unit = context.velocity_scale, context.unit(1)
    points = context.chosen_points(targets, context.moving_points)
    for point in points:
        key, name, velocity = f"velocity:{point}", symbol("v", point), context.velocity(point)
        yield from labelled_arrow(
            key, "velocity", name, context.place(point), velocity / scale, step=key
        )
        yield Readout(key, "velocity", name, np.abs(velocity), speed_unit, "v", step=key)
    if points:
        yield ScaleBar("velocity", "velocity", scale, speed_unit)
