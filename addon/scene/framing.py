"""Where the picture lies in a viewport."""

from __future__ import annotations

import math
from typing import Any

import bpy

# In millimetres: what a viewport's longer side counts as for its lens.
_VIEWPORT_SENSOR = 72
# In pixels at a resolution scale of 1: the width of the buttons that zoom and pan a viewport.
_NAVIGATION = 44


def aspect_of(scene: Any) -> float:
    render = scene.render
    return float(
        render.resolution_x * render.pixel_aspect_x / (render.resolution_y * render.pixel_aspect_y)
    )


def free_part(area: Any) -> tuple[float, float, float]:
    """The width and height of what the toolbar, the sidebar and the buttons beside it leave of a
    viewport, in pixels, and how far its middle is to the right of the viewport's."""
    covered, space = {region.type: region.width for region in area.regions}, area.spaces.active
    left, right = covered.get("TOOLS", 0), covered.get("UI", 0)
    if space.show_gizmo and space.show_gizmo_navigate:
        preferences: Any = bpy.context.preferences
        right += _NAVIGATION * preferences.system.ui_scale
    return max(area.width - left - right, 100), max(area.height - 110, 100), (left - right) / 2


def frame_of(area: Any, aspect: float) -> tuple[float, float]:
    """The height of a picture that fills the free part, and how far to the right its middle is."""
    width, height, aside = free_part(area)
    return 0.97 * min(width / aspect, height), aside


def focal_length(area: Any) -> float:
    """In pixels, of a viewport that is out of the camera's view."""
    return float(area.spaces.active.lens * max(area.width, area.height, 100) / _VIEWPORT_SENSOR)


def look_through_camera(area: Any, aspect: float) -> None:
    """With its frame as large as the free part of the viewport."""
    height, aside = frame_of(area, aspect)
    share = height / max(area.height, 100)
    view = area.spaces.active.region_3d
    view.view_perspective, view.view_camera_zoom = (
        "CAMERA",
        50 * (2 * math.sqrt(share) - math.sqrt(2)),
    )
    view.view_camera_offset = -aside / (2 * share * max(area.width, 100)), 0
