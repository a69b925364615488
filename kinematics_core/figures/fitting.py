"""Fit primitives to their area of the picture, as each frame's camera sees them: cut lines at its
edge, turn far centres into pointers, and find room for the labels."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from ..maths import space
from ..maths.arrays import Array, Values
from ..maths.plane import unit
from . import polylines, text
from .box import Box
from .camera import Camera
from .items import FarCentre
from .labels import place_labels
from .obstacles import SolidEdges
from .primitives import Arrow, Circle, Curve, Drawn, Label, Line, Marker
from .rings import Ring, ring_parts
from .timeline import Timeline
from .tolerances import TINY
from .viewpoint import EYE_DISTANCE

# All in sheet units. How far inside the edge a centre must be for its marker to show in full.
_MARKER_ROOM = 1.6
# How far a curve may stray when corners are left out, and the shortest line that can be seen.
_UNSEEN_ERROR, _UNSEEN_LENGTH = 0.012, 0.01
# A back end may cut a curve only at its corners, so they are no further apart than this.
_CUT_STEP = 0.8
# A curve is kept from the depth of this share of the way to the eye, to as far behind the target.
_DEPTH_KEPT = 0.8


def fit_to_area(
    items: Iterable[Drawn | FarCentre], area: Box, camera: Camera, timeline: Timeline,
    halo: str = "paper", solid_edges: SolidEdges | None = None,
) -> list[Drawn]:  # fmt: skip
    drawn: list[Drawn] = []
    for item in items:
        for each in _parts(item, area, camera):
            if np.any((each := _clipped(each, area, camera)).shown):
                drawn.append(each)
            elif isinstance(item, FarCentre) and each.key == item.key:
                # Users parent their own things to a centre, so it exists even if never seen.
                drawn.append(each)
    drawn = [d.changed(halo=halo) if isinstance(d, Label) and d.gap else d for d in drawn]
    return place_labels(drawn, area, camera, timeline, solid_edges)


def _parts(item: Drawn | FarCentre, area: Box, camera: Camera) -> Iterable[Drawn]:
    if isinstance(item, Ring):
        inside = area.grown(-item.radius).holds(camera.project(item.centre))
        return ring_parts(item.changed(shown=item.shown & inside), camera)
    return _far_centre(item, area, camera) if isinstance(item, FarCentre) else (item,)


def _far_centre(centre: FarCentre, area: Box, camera: Camera) -> Iterator[Drawn]:
    inner = area.grown(-_MARKER_ROOM)
    key, ink, step, shown = centre.key, centre.ink, centre.step, centre.shown
    inside = centre.finite & inner.holds(camera.project(centre.place))
    yield Marker(key, ink, centre.glyph, centre.place, shown=inside & shown, step=step)
    for each in centre.attached:
        yield each.changed(shown=each.shown & inside & shown)
    source, depth = inner.nearest(camera.project(centre.source)), camera.depth(centre.source)
    # The way that a line to the centre sets out, which holds for a centre behind the eye too.
    weighted, w = camera.homogeneous(centre.place)
    direction = unit(weighted - w * source)
    edge = source + direction * inner.span(source, direction)[1]
    pointer = Marker(f"{key}:pointer", ink, "pointer", 0j, shown=~inside & shown, step=step)
    if camera.is_flat:
        yield pointer.changed(place=camera.unproject(edge, depth), angle=np.angle(direction))
    else:
        depth, axes = _on_the_way(centre, edge, direction, camera)
        yield pointer.changed(place=camera.unproject(edge, depth), axes=axes)
    beside_pointer = camera.unproject(edge - 1.5 * direction, depth)
    place = np.where(inside[..., None], centre.place, beside_pointer)
    size, gap = (text.SMALL, 1.2) if centre.is_lesser else (text.LABEL, 1.7)
    label = Label(f"{key}:label", ink, centre.text, place, size, gap=gap, step=step)
    yield label.changed(shown=centre.finite & shown)
    endless = text.text(centre.text, " → ∞")
    yield label.changed(key=f"{key}:infinity", text=endless, gap=2.0, shown=~centre.finite & shown)


def _on_the_way(
    centre: FarCentre, edge: Array, direction: Array, camera: Camera
) -> tuple[Array, Array]:
    """A pointer's depth and axes. Where it can, it lies along the true line to the centre, so that
    it points truly through any camera. That line's share s is seen at the `edge` where
    (1 − s)·(p₀ − edge·w₀) + s·(p₁ − edge·w₁) = 0, for the homogeneous places (p, w) of its ends."""
    near, far = (p - edge * w for p, w in map(camera.homogeneous, (centre.source, centre.place)))
    share = (near / np.where(near == far, 1, near - far)).real
    line = centre.place - centre.source
    met = centre.source + space.scaled(line, share)
    is_met = (share > 0) & (share < 1) & (np.abs(camera.project(met) - edge) < _UNSEEN_LENGTH)
    depth = np.asarray(camera.depth(np.where(is_met[:, None], met, centre.source)))
    across = space.from_axes(space.lifted(direction), camera.axes)
    x = np.where(is_met[:, None], line, across)
    sight = camera.unproject(edge, depth) - camera.unproject(edge, depth - camera.length_scale)
    y = np.cross(sight, x)
    axes = np.stack([x, y, np.cross(x, y)], 1)
    return depth, axes / np.maximum(space.length(axes), TINY)[..., None]


def _clipped(drawn: Drawn, area: Box, camera: Camera) -> Drawn:
    match drawn:
        case Line():
            return _clipped_line(drawn, area, camera)
        case Curve() if not np.ndim(drawn.drawn):
            return _fitted_curve(drawn, area, camera)
        case Curve() if not camera.is_flat:
            return drawn.changed(clip=area)
        case Circle():
            return drawn.changed(clip=area)
        case Marker() | Label() if not isinstance(drawn, Label) or drawn.gap:
            inside = area.grown(0.5).holds(camera.project(drawn.place))
            return drawn.changed(shown=drawn.shown & inside)
        case Arrow() if not drawn.framed:
            start, end = (area.holds(camera.project(place)) for place in drawn.places())
            return drawn.changed(shown=drawn.shown & start & end)
    return drawn


def _margins(area: Box, weighted: Values, w: Values) -> Array:
    """How far inside each of the four edges a place is seen, times w."""
    low, high = weighted - area.low * w, area.high * w - weighted
    return np.array([low.real, low.imag, high.real, high.imag]).T


def _clipped_line(line: Line, area: Box, camera: Camera) -> Line:
    """Each margin is linear along the line, and none is positive behind the eye."""
    first, last = (_margins(area, *camera.homogeneous(place)) for place in line.places())
    enter, leave = polylines.span_within(first, last)
    step = line.end - line.start
    start, end = (line.start + space.scaled(step, share) for share in (enter, leave))
    is_long = np.abs(camera.project(end) - camera.project(start)) > _UNSEEN_LENGTH
    return line.changed(start=start, end=end, shown=line.shown & (enter < leave) & is_long)


def _fitted_curve(curve: Curve, area: Box, camera: Camera) -> Curve:
    """It keeps all that could ever come into view. Unless that is just what is in view all the
    time, the back end cuts it in each frame."""
    length_scale = camera.least_length_scale
    reach = _DEPTH_KEPT / max(np.max(camera.convergence), 1 / (EYE_DISTANCE * length_scale))
    corners = [camera.unproject(area.corners[:, None], depth) for depth in (-reach, reach)]
    own = np.concatenate(corners) - space.lifted(curve.place)
    own = space.turned(own if curve.axes is None else space.to_axes(own, curve.axes), -curve.angle)
    low, high = own.min((0, 1)), own.max((0, 1))
    lines = [piece for line in curve.lines for piece in polylines.clipped(line, low, high)]
    lines = [polylines.thinned(line, _UNSEEN_ERROR * length_scale) for line in lines]
    lines = [line for line in lines if len(line) > 1]
    is_cut = curve.framed or own.shape[1] == 1
    clip = None if is_cut and camera.is_flat and curve.axes is None else area
    if curve.dashed:
        lines = [dash for line in lines for dash in polylines.dashes(line, length_scale)]
    elif clip:
        lines = [polylines.subdivided(line, _CUT_STEP * length_scale) for line in lines]
    return curve.changed(
        lines=tuple(lines), dashed=False, clip=clip, shown=curve.shown & bool(lines)
    )
