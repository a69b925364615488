"""The mechanism in numbered positions over its cycle, and in its extreme and dead positions."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...continuation.track import ON_LIMIT
from ...maths.arrays import Array
from ...maths.plane import cross, unit
from ...messages import message
from .. import markers, text
from ..anchors import Anchor, on_point
from ..base_context import BaseContext
from ..context import Context
from ..items import Item, Legend
from ..primitives import NORMAL, THIN, Curve, Label, Marker
from ..solids.regions import convex_hull
from .along_links import wheel_of
from .points import curve_tracers, paths


def skeleton(context: Context, link: str, places: Mapping[str, complex]) -> list[Array]:
    """A link as bare lines through its points."""
    corners = convex_hull([places[point] for point in context.points_of(link)] or [0j])
    lines = [np.array(corners + corners[:1] * (len(corners) > 2))] if len(corners) > 1 else []
    if wheel := wheel_of(context, link):
        return [markers.arc(wheel[1], 0, math.tau, places[wheel[0]])]
    return lines


def _skeletons(
    context: Context, links: Sequence[str], places: Mapping[str, Array]
) -> tuple[Array, ...]:
    poses = [
        dict(zip(places, map(complex, row), strict=True))
        for row in zip(*places.values(), strict=True)
    ]
    return tuple(line for pose in poses for link in links for line in skeleton(context, link, pose))


def _places(context: Context, times: Array) -> dict[str, Array]:
    motion = context.features.at(times)
    return {point: motion.of_point(point)[0] for point in context.mechanism.sketch}


def _dead_places(context: Context) -> dict[str, Array]:
    track, system = context.solver.track, context.solver.system
    ends = [limit.s for limit in track.limits if limit and limit.kind == "dead"]
    if context.cycle.kind == "periodic" or not ends:
        return {}
    inside = np.array(
        [s + math.copysign(ON_LIMIT * track.path.span, track.seed.s - s) for s in ends]
    )
    bodies = system.posed(track.states(inside)[:, 0])
    sites = context.solver.chain.sites
    return {
        p: (site.place(bodies) + 0 * inside) * system.scale + system.origin
        for p, site in sites.items()
    }


def ghost_times(context: BaseContext, first: float) -> Array:
    """At equal times from the `first`. A swing is shown one way only."""
    cycle, count, sweep = context.cycle, context.view.ghosts, context.motion.times[context.sweep]
    if cycle.kind != "to-and-fro":
        return first + cycle.times(count)
    clock = cycle.clock(sweep)[0]
    there = np.roll(np.arange(len(clock)), -int(clock.argmin()))[: len(clock) // 2]
    wanted = np.linspace(clock.min(), clock.max(), count + 2)[1:-1]
    return np.interp(wanted, clock[there], np.unwrap(sweep[there], period=cycle.duration))


def numbered(point: str, places: Array, sides: Array) -> Iterator[Item]:
    """A dot at each place, with its number to that side of it."""
    for number, (place, side) in enumerate(zip(places, sides, strict=True)):
        key, anchor, digits = f"ghosts:{point}:{number}", on_point(point), text.text(str(number))
        yield Marker(key, "path", "dot", place, framed=True, anchor=anchor)
        label = Label(f"{key}:label", "path", digits, place, text.SMALL, gap=0.7, toward=2 * side)
        yield label.changed(steady=True, anchor=anchor)


def ghosts(context: Context, targets: Sequence[str]) -> Iterator[Item]:
    named = [target for target in targets if target in context.mechanism.links]
    links = context.chosen_links(named, context.mechanism.moving_links)
    chosen = [target for target in targets if target not in named]
    # The bare lines of all links meet at the pins, on the paths of those.
    points = (point for link in links for point in context.points_of(link))
    anchor = Anchor(points=tuple(points), links=tuple(links))
    return anchor.holding(_positions(context, links, chosen))


def _positions(context: Context, links: Sequence[str], targets: Sequence[str]) -> Iterator[Item]:
    strokes = context.features.strokes
    extremes = np.array(strokes[-1].times if strokes else ())
    # As in the textbooks, position 0 is an extreme one.
    times = ghost_times(context, extremes[0] if len(extremes) else 0)
    places = _places(context, times)
    yield Curve("ghosts", "muted.pale", _skeletons(context, links, places), THIN * 0.8)

    found = [p for stage in context.stages for p in stage.found if p in context.moving_points]
    pins = [point for point in found if context.is_pin(point)]
    default = dict.fromkeys(
        [*pins[:1], *(pins[1:][-1:] or curve_tracers(context)[-1:] or found[:1])]
    )
    for point in context.chosen_points(targets, list(default)):
        yield from paths(context, [point])
        offsets = places[point] - places[point].mean()
        # On a straight path, the way out is numbered on one side and the way back on the other.
        straight = context.is_nil(cross(unit(offsets[np.abs(offsets).argmax()]), offsets), 0)
        sides = 1j * unit(np.roll(offsets, -1) - offsets) if straight else unit(offsets)
        yield from numbered(point, places[point], sides)
    for kind, meaning, special in (
        (
            "extreme",
            message("extreme positions"),
            _places(context, extremes) if len(extremes) else {},
        ),
        ("dead", message("dead positions"), _dead_places(context)),
    ):
        if special:
            yield Curve(
                f"ghosts:{kind}",
                "accent",
                _skeletons(context, links, special),
                NORMAL,
                True,
                framed=True,
            )
            yield Legend("accent", "dashes", text.text(meaning))
