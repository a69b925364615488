"""Charts of a point's or a link's motion over the cycle, with a moving cursor."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...maths.plane import cross, unit
from ...planar.model.guided import prismatic_pairs
from ..context import Context
from ..items import Item
from ..tolerances import UNSEEN
from .chart_panel import chart
from .series import Series, along_path, of_angle


def point_series(context: Context, point: str) -> list[Series]:
    """Signed along a straight path, from one end of it; along a curve, by the length of arc."""
    velocity = context.velocity(point)
    main = unit(velocity[context.sweep][np.abs(velocity[context.sweep]).argmax()])
    main = main if (main.real if abs(main.real) > UNSEEN else main.imag) > 0 else -main
    for pair in prismatic_pairs(context.mechanism.pairs):
        if pair.carrier == context.mechanism.ground:
            main = pair.guide.direction if pair.link in context.mechanism.holders[point] else main
    return along_path(context, point, main if context.is_nil(cross(main, velocity), 1) else None)


def link_series(context: Context, link: str) -> list[Series]:
    motion = context.motion
    return of_angle(
        context, (link,), (motion.angle(link), motion.omega(link), motion.epsilon(link))
    )


def _default(context: Context) -> str:
    """What the mechanism is for: its last slider or rocker."""
    strokes = context.features.strokes
    link = strokes[-1].link if strokes else context.stages[-1].links[-1]
    points = [point for point in context.points_of(link) if point in context.moving_points]
    is_steady = context.is_nil(context.motion.epsilon(link) * context.mechanism.size, 2)
    slides = context.kinds[link] == "translation" or (
        is_steady and "ratio" not in context.view.chart_quantities
    )
    return points[-1] if points and slides else link


def charts(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    for target in [name for each in targets for name in context.parts(each)] or [_default(context)]:
        series = point_series if target in context.mechanism.sketch else link_series
        yield from chart(context, target, series(context, target))
