"""Share the picture between the mechanism and the sheet, and aim the camera at its share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..maths import space
from . import framing
from .box import Box
from .camera import Camera, flat_camera
from .context import Context
from .items import Item, Panel, Readout
from .primitives import Drawn
from .sheet.layout import LABEL_ROOM, Layout, arrange
from .sheet.values import entries
from .solids.model import Solids
from .viewpoint import Viewpoint, fitted_camera


@dataclass(frozen=True)
class Staging:
    layout: Layout
    camera: Camera
    # What the flat view shows of the plane z = 0, and at which scale.
    frame: Box
    length_scale: float
    has_values: bool


def stage(
    context: Context, solids: Solids, items: Sequence[Item], picture: Box, room: Box,
    viewpoint: Viewpoint | None,
) -> Staging:  # fmt: skip
    """`room` is what the header and footer leave. Without a `viewpoint` the view is flat."""
    video = slice(context.samples, None)
    shows_values = "values" in context.view.show
    values = entries([i for i in items if isinstance(i, Readout) and shows_values], context)
    if context.is_still:
        framed = framing.framed_places(i.at(video) for i in items if isinstance(i, Drawn))
        swept = solids.edges(context.motion, video)
    else:
        framed, swept = framing.framed_places(items), solids.swept.corners
    content = Box.around(swept, space.in_plane(framed))
    layout = arrange(room, content, values, [item for item in items if isinstance(item, Panel)])
    focus = max(int(np.argmax(context.frozen)), context.samples)
    content = framing.with_near_centres(content, items, layout, focus, bool(np.any(context.frozen)))
    length_scale = 1 / layout.scale_for(content)
    frame = picture.mapped(length_scale, content.centre - layout.stage.centre * length_scale)
    if viewpoint:
        centres = framing.centres_within(content, items, focus)
        held = framing.hull(*solids.swept_faces(), framed, centres)
        camera = fitted_camera(viewpoint, held, layout.stage.grown(-LABEL_ROOM), length_scale)
    else:
        camera = flat_camera(frame, length_scale)
    return Staging(layout, camera, frame, length_scale, bool(values))
