"""Charts of a point's or a link's motion over the cycle, with a moving cursor."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...maths.arrays import Array
from ...maths.laws import SteadyLaw
from ...maths.plane import cross, dot, unit
from ...planar.model.guided import prismatic_pairs
from ...view import CHART_QUANTITIES
from .. import text
from ..box import Box
from ..context import Context
from ..items import Item, Panel
from ..primitives import NORMAL, THIN, Curve, Drawn, Line, Marker
from ..quantities import (
    ANGLE,
    ANGULAR,
    LENGTH,
    LINEAR,
    TIME,
    Dimension,
)
from ..sheet.axes import Axis, plot_frame
from ..tolerances import ROUNDING, UNSEEN

_INKS = ("path", "velocity", "acceleration")


@dataclass(frozen=True)
class Series:
    name: text.Text
    dimension: Dimension
    values: Array
    ink: str = "text"


def point_series(context: Context, point: str) -> list[Series]:
    """Signed along a straight path, from one end of it; along a curve, by the length of arc."""
    place, velocity, acceleration = context.motion.of_point(point)
    main = unit(velocity[context.sweep][np.abs(velocity[context.sweep]).argmax()])
    main = main if (main.real if abs(main.real) > UNSEEN else main.imag) > 0 else -main
    for pair in prismatic_pairs(context.mechanism.pairs):
        if pair.carrier == context.mechanism.ground:
            main = pair.guide.direction if pair.link in context.mechanism.holders[point] else main
    straight = context.is_nil(cross(main, velocity), 1)
    if straight:
        travel = dot(place, main) - dot(place[context.sweep], main).min()
    else:
        path, times = place[context.sweep], context.motion.times
        travel = np.interp(
            times, times[context.sweep], np.append(0, np.abs(np.diff(path)).cumsum())
        )
        main = unit(np.where(np.abs(velocity) > context.floors[1], velocity, acceleration))
    columns = travel, dot(velocity, main), dot(acceleration, main)
    marks = "", "", "" if straight else "τ"
    return [
        Series(
            text.symbol(context.letter(k), point, upper=marks[k]),
            LINEAR[k],
            columns[k],
            _INKS[k],
        )
        for k in range(3)
    ]


def link_series(context: Context, link: str) -> list[Series]:
    motion = context.motion
    columns = motion.angle(link), motion.omega(link), motion.epsilon(link)
    named = zip(("φ", "ω", context.view.epsilon), ANGULAR, columns, _INKS, strict=True)
    return [
        Series(text.symbol(letter, link), dimension, values, ink)
        for letter, dimension, values, ink in named
    ]


def _abscissa(context: Context, travel: Series) -> tuple[Series, Axis]:
    """The drive's angle where that grows steadily with time, and otherwise time itself."""
    view, drive, law = context.view, context.mechanism.drives[0], context.solver.laws[0]
    if view.chart_against == "travel":
        return travel, Axis.around(travel.values[context.sweep], travel.dimension == ANGLE)
    steady = isinstance(law, SteadyLaw) and law.speed and not law.acceleration
    if view.chart_against == "drive" and steady and context.cycle.kind != "to-and-fro":
        values = context.motion.drives[0][0]
        values = np.degrees(values) if drive.turns else values * context.unit(LENGTH).factor
        series = Series(
            text.symbol("φ" if drive.turns else "s"),
            ANGLE if drive.turns else LENGTH,
            values,
        )
    else:
        series = Series(text.symbol("t"), TIME, context.motion.times)
    ends = float(series.values[0]), float(series.values[context.samples - 1])
    is_angle = series.dimension == ANGLE
    return series, Axis(*ends, is_angle=is_angle, wraps=is_angle)


def _default(context: Context) -> str:
    """What the mechanism is for: its last slider or rocker."""
    strokes = context.features.strokes
    link = strokes[-1].link if strokes else context.stages[-1].links[-1]
    points = [point for point in context.points_of(link) if point in context.moving_points]
    slides = context.kinds[link] == "translation" or context.is_nil(
        context.motion.epsilon(link) * context.mechanism.size, 2
    )
    return points[-1] if points and slides else link


def charts(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    view = context.view
    for target in [name for each in targets for name in context.parts(each)] or [_default(context)]:
        series = (point_series if target in context.mechanism.sketch else link_series)(
            context, target
        )
        series = [replace(s, values=context.shown(s.values, s.dimension)) for s in series]
        across, axis = _abscissa(context, series[0])
        rows = [series[CHART_QUANTITIES.index(quantity)] for quantity in view.chart_quantities]
        rows = [row for row in rows if row is not across] or series[1:]
        draw = partial(_draw, context, f"chart:{target}", rows, across, axis)
        yield Panel(f"chart:{target}", (), 2.7 / len(rows), draw, 9 + 15.5 * len(rows))


def _draw(
    context: Context,
    key: str,
    rows: Sequence[Series],
    across: Series,
    axis: Axis,
    box: Box,
    _: float,
) -> Iterator[Drawn]:
    point, sweep = context.view.point, context.sweep
    axes = [Axis.around(row.values[sweep], row.dimension == ANGLE) for row in rows]
    boxes, axes_and_grid = plot_frame(
        key,
        box,
        (axis, across.name, context.unit(across.dimension).symbol),
        [
            (a, r.name, context.unit(r.dimension).symbol, r.ink)
            for a, r in zip(axes, rows, strict=True)
        ],
        point,
    )
    yield from axes_and_grid
    # A lesson may run on into a further cycle.
    share = axis.share(across.values)
    outside = (share < -ROUNDING) | (share > 1 + ROUNDING)
    x = boxes[0].low.real + np.where(outside, share % 1, share) * boxes[0].width
    for number, (row, up, plot) in enumerate(zip(rows, axes, boxes, strict=True)):
        places = x + 1j * (plot.low.imag + up.share(row.values) * plot.height)
        own = f"{key}:{number}"
        yield Curve(own, row.ink, (places[sweep],), NORMAL * 1.25)
        yield Line(
            f"{own}:cursor", "text", x + 1j * plot.low.imag, x + 1j * plot.high.imag, THIN * 0.8
        )
        yield Marker(f"{own}:now", row.ink, "ring", places, shown=plot.grown(0.1).holds(places))
