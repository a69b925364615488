"""Fit primitives to their area of the frame: cut lines at its edge, turn far centres into
pointers, and find room for the labels."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from ..plane import Array, unit
from . import polylines, text
from .box import Box
from .items import Beacon
from .labels import place_labels
from .primitives import Arrow, Curve, Drawn, Label, Line, Marker

# How far inside the edge a centre must be for its marker to show in full.
_MARKER_ROOM = 1.6
_TOLERANCE = 0.012


def finish(
    items: Iterable[Drawn | Beacon], area: Box, hundredth: float, frames: int, loops: bool,
    halo: str = "paper", clutter: Array | None = None,
) -> list[Drawn]:  # fmt: skip
    """`clutter[frame, place]` are further places that labels should leave uncovered."""
    drawn: list[Drawn] = []
    for item in items:
        for each in _beacon(item, area, hundredth) if isinstance(item, Beacon) else (item,):
            if np.any((each := _clipped(each, area, hundredth)).shown):
                drawn.append(each)
            elif isinstance(item, Beacon) and each.key == item.key:
                # Users parent their own things to a centre, so it exists even if never seen.
                drawn.append(each)
    drawn = [d.changed(halo=halo) if isinstance(d, Label) and d.gap else d for d in drawn]
    return place_labels(drawn, area, hundredth, frames, loops, clutter)


def _beacon(beacon: Beacon, area: Box, hundredth: float) -> Iterator[Drawn]:
    inner = area.grown(-_MARKER_ROOM * hundredth)
    key, ink, step, shown = beacon.key, beacon.ink, beacon.step, beacon.shown
    inside = beacon.finite & inner.holds(beacon.place)
    yield Marker(key, ink, beacon.glyph, beacon.place, shown=inside & shown, step=step)
    for escort in beacon.escort:
        yield escort.changed(shown=escort.shown & inside & shown)
    place, toward, labelled = beacon.place, 0j, inside & shown
    if beacon.points_the_way:
        source = inner.nearest(beacon.source)
        direction = unit(beacon.place - source)
        edge = source + direction * inner.span(source, direction)[1]
        yield Marker(
            f"{key}:pointer",
            ink,
            "pointer",
            edge,
            np.angle(direction),
            shown=~inside & shown,
            step=step,
        )
        place, labelled = (
            np.where(inside, place, edge - 1.5 * hundredth * direction),
            beacon.finite & shown,
        )
        endless = text.text(beacon.text, " → ∞")
        yield Label(
            f"{key}:infinity", ink, endless, place, gap=2.0, shown=~beacon.finite & shown, step=step
        )
    if beacon.text:
        size = text.LABEL if beacon.points_the_way else text.SMALL
        gap = 1.7 if beacon.glyph == "centre" else 1.1
        yield Label(
            f"{key}:label",
            ink,
            beacon.text,
            place,
            size,
            gap=gap,
            toward=toward,
            shown=labelled,
            step=step,
        )


def _clipped(drawn: Drawn, area: Box, hundredth: float) -> Drawn:
    match drawn:
        case Line():
            step = drawn.end - drawn.start
            enter, leave = area.span(drawn.start, step)
            enter, leave = np.clip(enter, 0, 1), np.clip(leave, 0, 1)
            shown = drawn.shown & ((leave - enter) * np.abs(step) > 0.01 * hundredth)
            return drawn.changed(
                start=drawn.start + enter * step, end=drawn.start + leave * step, shown=shown
            )
        case Curve():
            lines = list(drawn.lines)
            if np.ndim(drawn.drawn):
                return drawn
            if not np.ndim(drawn.place) and not np.ndim(drawn.angle):
                own = area.mapped(1, -drawn.place)
                lines = [piece for line in lines for piece in polylines.clipped(line, own)]
            lines = [polylines.thinned(line, _TOLERANCE * hundredth) for line in lines]
            lines = [line for line in lines if len(line) > 1]
            if drawn.dashed:
                lines = [dash for line in lines for dash in polylines.dashes(line, hundredth)]
            return drawn.changed(lines=tuple(lines), dashed=False, shown=drawn.shown & bool(lines))
        case Marker() | Label() if not isinstance(drawn, Label) or drawn.gap:
            return drawn.changed(shown=drawn.shown & area.grown(0.5 * hundredth).holds(drawn.place))
        case Arrow() if not drawn.framed:
            return drawn.changed(
                shown=drawn.shown & area.holds(drawn.start) & area.holds(drawn.end)
            )
    return drawn
