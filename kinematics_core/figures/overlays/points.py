"""The names of the points, and the paths that they trace."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...continuation.cycle import Playable
from ...maths import space
from ...maths.arrays import Array
from ...maths.plane import cross, unit
from .. import text
from ..anchors import Anchor, on_point
from ..base_context import BaseContext
from ..context import Context
from ..items import Item
from ..primitives import NORMAL, THIN, Curve, Label
from ..tolerances import ROUNDING, UNSEEN

_MOST_CURVES = 3


def names(context: BaseContext, targets: Sequence[str]) -> Iterator[Item]:
    points = context.points
    named = context.chosen_points(targets, points)
    # Joints first: they are the last to lose their names in a crowd.
    for point in sorted(dict.fromkeys([*named, *points]), key=lambda p: not context.is_pin(p)):
        yield Label(
            f"name:{point}",
            "text",
            text.name(point) if point in named else (),
            context.place(point),
            gap=2.3,
            anchor=Anchor(head=point),
            is_name=True,
            is_chosen=bool(targets),
        )


def paths(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    circling = [point for point in context.moving_points if _circles(context, point)]
    return drawn_paths(context, targets, circling, curve_tracers(context))


def drawn_paths(
    context: BaseContext, targets: Sequence[str], circling: Sequence[str], tracers: Sequence[str]
) -> Iterator[Item]:
    """Circles about a pivot are dashed and faint; the curves worth seeing are drawn in full."""
    for point in context.chosen_points(targets, [*filter(context.is_pin, circling), *tracers]):
        if point in context.moving_points:
            faint = point in circling and not targets
            ink, weight = ("muted", THIN * 0.8) if faint else ("path", NORMAL)
            trace = one_pass(context, context.place(point))
            yield Curve(
                f"path:{point}", ink, (trace,), weight, faint, framed=True, anchor=on_point(point)
            )


def traces(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    points = context.chosen_points(targets, curve_tracers(context))
    return drawn_traces(context, context.solver, points)


def drawn_traces(
    context: BaseContext, solver: Playable[Any], points: Sequence[str]
) -> Iterator[Item]:
    """Each path as far as its point has drawn it. Played backward, the point rubs it out."""
    clock = context.cycle.clock(context.motion.times)[0]
    if context.is_still:
        clock = np.append(clock[:-1], context.motion.times[-1])
    order = np.argsort(clock[context.sweep])
    evenly = np.linspace(clock[order[0]], clock[order[-1]], 3 * context.samples)
    share = np.clip((clock - evenly[0]) / np.ptp(evenly), 0, 1)
    motion = solver.motion(evenly, (evenly, 1.0, 0.0))
    for number, point in enumerate(points):
        ink, path = ("path", "accent", "acceleration")[number % 3], motion.of_point(point)[0]
        yield Curve(
            f"path:{point}",
            ink,
            (path,),
            NORMAL * 1.4,
            drawn=share,
            framed=True,
            anchor=on_point(point),
        )


def curve_tracers(context: Context) -> list[str]:
    """A few points whose paths are neither circles about a pivot nor straight guides."""
    curved = [
        p for p in context.moving_points if not _circles(context, p) and not is_guided(context, p)
    ]
    return fewest(context, curved)


def fewest(context: BaseContext, curved: list[str]) -> list[str]:
    """Of many curves, those of the points that are no joints."""
    if len(curved) > _MOST_CURVES:
        curved = [point for point in curved if not context.is_pin(point)] or curved
    return curved[-_MOST_CURVES:]


def _circles(context: Context, point: str) -> bool:
    return any(
        context.kinds[link] in ("rotation", "rocking") for link in context.mechanism.holders[point]
    )


def one_pass(context: BaseContext, places: Array) -> Array:
    """A path over the cycle without going over itself again, which would fill in its dashes."""
    path = places[context.sweep]
    steps = np.diff(path, axis=0)
    moves = np.flatnonzero(space.length(steps) > ROUNDING * context.extent)
    ways = space.direction(steps[moves])
    turns_back = moves[1:][space.dot(ways[1:], ways[:-1]) < -0.99]
    if context.cycle.kind == "to-and-fro":
        clock = context.cycle.clock(context.motion.times[context.sweep])[0]
        path = path[np.argsort(clock)]
    elif len(turns_back) == 2 and _retraces(path, *turns_back):
        path = path[turns_back[0] : turns_back[1] + 1]
    return path


def _retraces(path: Array, first: int, second: int) -> bool:
    there, back = path[first : second + 1], np.concatenate([path[second:], path[: first + 1]])
    apart = space.length(back[::4, None] - there).min(1)
    return bool(apart.max() <= space.length(np.diff(there, axis=0)).max())


def is_guided(context: Context, point: str) -> bool:
    """Whether a point simply runs along a straight guide, which is drawn already."""
    path = context.place(point)[context.sweep]
    chord = path[np.abs(path - path[0]).argmax()] - path[0]
    straight = np.abs(cross(unit(chord), path - path[0])).max() < UNSEEN * context.extent
    return bool(straight) and (
        context.is_pin(point) or context.kinds[context.mechanism.holders[point][0]] == "translation"
    )
