"""Share the picture between the mechanism and the sheet, and aim the camera at its share."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..maths import space
from ..maths.arrays import Array
from . import framing
from .base_context import BaseContext
from .box import Box
from .camera import Camera, flat_camera
from .filling import CENTRE_ROOM, TIP_ROOM, Filling, Sight
from .items import FarCentre, Item, Panel, Readout, Tip
from .look import Look
from .primitives import Arrow, Drawn
from .sheet.layout import LABEL_ROOM, Layout, arrange
from .sheet.values import entries
from .viewpoint import Viewpoint, fitted_camera

# So many frames of a moving camera tell how wide and high the mechanism can look.
_VIEWS = 16
# The first frame stands for the video wherever that is not playing: it counts as this share.
_FIRST_FRAME = 0.2


@dataclass(frozen=True)
class Staging:
    layout: Layout
    camera: Camera
    # What the flat view shows of the plane z = 0, and at which scale.
    frame: Box
    length_scale: float
    has_values: bool
    # If there are any, the items are to be drawn and staged anew with these `fitted_scales`.
    arrow_scales: Mapping[str, float]


def stage(
    context: BaseContext, solids: Look, items: Sequence[Item], picture: Box, room: Box,
    viewpoint: Viewpoint | None,
) -> Staging:  # fmt: skip
    """`room` is what the header and footer leave. Without a `viewpoint` the view is flat.

    The mechanism alone chooses the layout. Arrows and centres then get the room that it leaves."""
    shows_values = "values" in context.view.show
    values = entries([i for i in items if isinstance(i, Readout) and shows_values], context)
    panels = [item for item in items if isinstance(item, Panel)]
    centres = [item for item in items if isinstance(item, FarCentre)]
    body, arrows = _held(context, solids, items, viewpoint is not None)
    stand = framing.hull(solids.frame)
    sight = _sight(viewpoint, np.concatenate([body, stand]), room) if viewpoint else _flat_sight

    def laid_out(body: Array) -> tuple[Layout, Filling]:
        layout = arrange(room, Box.around(sight(body), sight(stand)), values, panels)
        return layout, Filling.of(layout.stage, sight, body, stand)

    layout, filling = laid_out(body)
    if len(studied := filling.within_reach(_centres_at_rest(context, centres))):
        layout, filling = laid_out(body := np.concatenate([body, studied]))
    arrow_scales = _arrow_scales(context, items, filling)
    filling = filling.holding(arrows, TIP_ROOM).holding(_angular_tips(context, items), LABEL_ROOM)
    passing = filling.most_of(*_passing_centres(context, centres))
    filling = filling.holding(passing, CENTRE_ROOM)

    flat = filling
    if viewpoint:
        front = partial(_flat_sight, front=viewpoint.front)
        flat = Filling.of(layout.stage, front, body, stand).holding(arrows, TIP_ROOM)
    length_scale = 1 / flat.scale
    frame = picture.mapped(length_scale, -flat.shift * length_scale)
    if viewpoint:
        held = framing.hull(body, stand, arrows, passing)
        camera = fitted_camera(viewpoint, held, filling.window, length_scale)
    else:
        camera = flat_camera(frame, length_scale)
    return Staging(layout, camera, frame, length_scale, bool(values), arrow_scales)


def _held(
    context: BaseContext, solids: Look, items: Sequence[Item], in_space: bool
) -> tuple[Array, Array]:
    """Places round the moving parts with the curves that belong to them, and round the arrows."""
    video = slice(context.samples, None)
    drawn = [item for item in items if isinstance(item, Drawn) and item.framed]
    if context.is_still:
        drawn = [each.at(video) for each in drawn]
        swept = [solids.standing(context.motion, video)]
    elif in_space:
        # What passes round a ridden link is given as one frame, with no parts.
        swept = [f for f in solids.swept_faces() if f is not solids.frame] or [solids.frame]
    else:
        swept = [solids.swept_flat()]
    curves = framing.framed_places(each for each in drawn if not isinstance(each, Arrow))
    arrows = framing.framed_places(each for each in drawn if isinstance(each, Arrow))
    if in_space:
        return framing.hull(*swept, curves), framing.hull(arrows)
    return np.concatenate([*swept, curves]), arrows


def _flat_sight(places: Array, front: Array | None = None) -> Array:
    return space.in_plane(places if front is None else space.to_axes(places, front))[:, None]


def _sight(viewpoint: Viewpoint, body: Array, room: Box) -> Sight:
    length_scale = 1 / room.grown(-LABEL_ROOM).fit(Box.around(_flat_sight(body, viewpoint.front)))
    camera = fitted_camera(viewpoint, body, room, length_scale)
    camera = replace(camera, length_scale=1.0, principal=0j)
    if frames := np.ndim(seen := camera.project(body[0])) and len(seen):
        camera = camera.at(np.unique(np.linspace(0, frames - 1, _VIEWS).astype(int)))

    def sight(places: Array) -> Array:
        seen = camera.project(places[:, None])
        # A target stays in the middle, so there is as much room to each side of it.
        return seen if viewpoint.target is None else np.concatenate([seen, -seen], 1)

    return sight


def _centres_at_rest(context: BaseContext, centres: Sequence[FarCentre]) -> Array:
    """Those of the positions on which a lesson or a still rests."""
    frames = np.flatnonzero(context.frozen)
    places = [
        space.lifted(centre.place)[frames[(centre.finite & centre.shown)[frames]]]
        for centre in centres
    ]
    distinct = dict.fromkeys(tuple(place) for each in places for place in each)
    return np.reshape(list(distinct), (-1, 3))


def _passing_centres(context: BaseContext, centres: Sequence[FarCentre]) -> tuple[Array, Array]:
    """Their places over the cycle, and the share of all sightings that each stands for."""
    if context.is_still or not centres:
        return np.zeros((0, 3)), np.zeros(0)
    frames = np.arange(0, context.samples, 1 + context.samples // 120)
    weights = np.full(len(frames), 1 / len(frames)) + _FIRST_FRAME * (frames == 0)
    places = np.concatenate([space.lifted(centre.place)[frames] for centre in centres])
    counted = np.concatenate([weights * centre.finite[frames] for centre in centres])
    return places[counted > 0], counted[counted > 0] / len(centres)


def _angular_tips(context: BaseContext, items: Sequence[Item]) -> Array:
    """Their labels need room beyond them, since a ring takes that beside the shaft."""
    tips = (item for item in items if isinstance(item, Tip) and item.angular_scale)
    return framing.hull(*((tip.place + tip.vector)[context.framed] for tip in tips))


def _arrow_scales(
    context: BaseContext, items: Sequence[Item], filling: Filling
) -> dict[str, float]:
    """Those that must be coarser than they are. One that the file gives is kept."""
    scales = {}
    for overlay in dict.fromkeys(item.overlay for item in items if isinstance(item, Tip)):
        tips = [item for item in items if isinstance(item, Tip) and item.overlay == overlay]
        if not context.fitted_scales and overlay not in context.view.scales:
            places = np.concatenate([space.lifted(tip.place)[context.framed] for tip in tips])
            vectors = np.concatenate([space.lifted(tip.vector)[context.framed] for tip in tips])
            angular = tips[0].angular_scale
            present = angular or context.scale(tips[0].order)
            scale = filling.arrow_scale(places, vectors, present, is_angular=bool(angular))
            if scale != present:
                scales[overlay] = scale
    return scales
