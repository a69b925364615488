"""Fit primitives to their area of the frame: cut lines at its edge, turn far centres into
pointers, and find room for the labels."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from ..maths.plane import heading, unit
from . import polylines, text
from .box import Box
from .items import FarCentre
from .labels import Clutter, place_labels
from .primitives import Arrow, Circle, Curve, Drawn, Label, Line, Marker
from .timeline import Timeline

# How far inside the edge a centre must be for its marker to show in full.
_MARKER_ROOM = 1.6
_TOLERANCE = 0.012


def finish(
    items: Iterable[Drawn | FarCentre], area: Box, length_scale: float, timeline: Timeline,
    halo: str = "paper", clutter: Clutter | None = None,
) -> list[Drawn]:  # fmt: skip
    """`clutter` gives further places that labels should leave uncovered."""
    drawn: list[Drawn] = []
    for item in items:
        for each in (
            _far_centre(item, area, length_scale) if isinstance(item, FarCentre) else (item,)
        ):
            if np.any((each := _clipped(each, area, length_scale)).shown):
                drawn.append(each)
            elif isinstance(item, FarCentre) and each.key == item.key:
                # Users parent their own things to a centre, so it exists even if never seen.
                drawn.append(each)
    drawn = [d.changed(halo=halo) if isinstance(d, Label) and d.gap else d for d in drawn]
    return place_labels(drawn, area, length_scale, timeline, clutter)


def _far_centre(centre: FarCentre, area: Box, length_scale: float) -> Iterator[Drawn]:
    inner = area.grown(-_MARKER_ROOM * length_scale)
    key, ink, step, shown = centre.key, centre.ink, centre.step, centre.shown
    inside = centre.finite & inner.holds(centre.place)
    yield Marker(key, ink, centre.glyph, centre.place, shown=inside & shown, step=step)
    for each in centre.attached:
        yield each.changed(shown=each.shown & inside & shown)
    source = inner.nearest(centre.source)
    direction = unit(centre.place - source)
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
    place = np.where(inside, centre.place, edge - 1.5 * length_scale * direction)
    size, gap = (text.SMALL, 1.2) if centre.is_lesser else (text.LABEL, 1.7)
    endless = text.text(centre.text, " → ∞")
    yield Label(
        f"{key}:label",
        ink,
        centre.text,
        place,
        size,
        gap=gap,
        shown=centre.finite & shown,
        step=step,
    )
    yield Label(
        f"{key}:infinity",
        ink,
        endless,
        place,
        size,
        gap=2.0,
        shown=~centre.finite & shown,
        step=step,
    )


def _clipped(drawn: Drawn, area: Box, length_scale: float) -> Drawn:
    match drawn:
        case Line():
            step = drawn.end - drawn.start
            enter, leave = area.span(drawn.start, step)
            enter, leave = np.clip(enter, 0, 1), np.clip(leave, 0, 1)
            shown = drawn.shown & ((leave - enter) * np.abs(step) > 0.01 * length_scale)
            return drawn.changed(
                start=drawn.start + enter * step, end=drawn.start + leave * step, shown=shown
            )
        case Curve() if not np.ndim(drawn.drawn):
            return _fitted_curve(drawn, area, length_scale)
        case Circle():
            return drawn.changed(clip=area)
        case Marker() | Label() if not isinstance(drawn, Label) or drawn.gap:
            return drawn.changed(
                shown=drawn.shown & area.grown(0.5 * length_scale).holds(drawn.place)
            )
        case Arrow() if not drawn.framed:
            return drawn.changed(
                shown=drawn.shown & area.holds(drawn.start) & area.holds(drawn.end)
            )
    return drawn


def _fitted_curve(curve: Curve, area: Box, length_scale: float) -> Curve:
    # A moving curve keeps all that could ever come into view.
    own = (area.corners - np.reshape(curve.place, (-1, 1))) * heading(
        -np.reshape(curve.angle, (-1, 1))
    )
    lines = [piece for line in curve.lines for piece in polylines.clipped(line, Box.around(own))]
    lines = [polylines.thinned(line, _TOLERANCE * length_scale) for line in lines]
    lines = [line for line in lines if len(line) > 1]
    clip = area if len(own) > 1 and not curve.framed else None
    if curve.dashed:
        lines = [dash for line in lines for dash in polylines.dashes(line, length_scale)]
    elif clip:
        lines = [polylines.subdivided(line, 0.8 * length_scale) for line in lines]
    return curve.changed(
        lines=tuple(lines), dashed=False, clip=clip, shown=curve.shown & bool(lines)
    )
