"""From where to look at a mechanism, and the camera that holds it from there."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..maths import space
from ..maths.arrays import Array, Values
from ..view import View
from .box import Box
from .camera import Camera

# A mechanism's axes that point right, up and to its front: in the plane, and in space.
Y_UP, Z_UP = np.eye(3), np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]])
# In sheet units: how far the eye stands back, as for a lens that is 3.2 frames high.
EYE_DISTANCE = 320.0
# In radii of what is looked at, the least distance that does not distort it.
_NEAREST = 3.0
# A fainter perspective cannot be seen, and would put the eye beyond single precision.
_FAINTEST = 0.02


@dataclass(frozen=True, eq=False)
class Viewpoint:
    """Each field has one value a frame, or a single value if it never changes. `axes` point right,
    up and back, and `perspective` runs from 0, for none, to 1."""

    axes: Array
    perspective: Values = 1.0
    zoom: Values = 1.0
    # A place to keep in the middle of the stage.
    target: Array | None = None
    # The axes of the parallel view by which the figure's lengths are measured, if that is not the
    # plane z = 0.
    front: Array | None = None


def upright(view: View) -> Array:
    return Z_UP if view.is_spatial else Y_UP


def looking_from(azimuth: Values, elevation: Values, upright: Array = Y_UP) -> Array:
    """Axes for an eye so many radians to the right of the front and above it."""
    azimuth, elevation = np.broadcast_arrays(azimuth, elevation)
    right = np.stack([np.cos(azimuth), np.zeros(azimuth.shape), -np.sin(azimuth)], -1)
    level = np.cos(elevation)
    back = np.stack([np.sin(azimuth) * level, np.sin(elevation), np.cos(azimuth) * level], -1)
    return np.stack([right, np.cross(back, right), back], -2) @ upright


def fitted_camera(viewpoint: Viewpoint, places: Array, window: Box, length_scale: float) -> Camera:
    """With one scale that holds the places inside the `window` in all frames, before any zoom.
    `length_scale` is the flat view's."""
    middle = (places.min(0) + places.max(0)) / 2
    target = middle if viewpoint.target is None else space.lifted(viewpoint.target)
    radius = float(space.length(places[:, None] - target).max())
    distance = max(EYE_DISTANCE * length_scale, _NEAREST * radius)
    convergence = viewpoint.perspective * (viewpoint.perspective >= _FAINTEST) / distance
    seen = Camera(target, viewpoint.axes, 1.0, 0j, convergence).project(places[:, None])
    image = Box.around(seen) if viewpoint.target is None else Box.around(seen, -seen)
    scale = window.fit(image) * viewpoint.zoom
    principal = window.centre - scale * image.centre
    return Camera(target, viewpoint.axes, 1 / scale, principal, convergence)


def zoomed(camera: Camera, zoom: Values, middle: complex) -> Camera:
    """With a picture so many times as large about its `middle`."""
    principal = middle + (camera.principal - middle) * zoom
    return replace(camera, length_scale=camera.length_scale / zoom, principal=principal)


def swung(solid: Camera, flat: Camera, flatness: Array, axes: Array) -> Camera:
    """So far on the way from one camera to the other in each frame, along these axes."""
    left = 1 - flatness
    return Camera(
        solid.target,
        axes,
        solid.length_scale**left * flat.length_scale**flatness,
        solid.principal * left + flat.project(solid.target) * flatness,
        solid.convergence * left * (left >= _FAINTEST),
    )


def carried(camera: Camera, place: Array, axes: Array) -> Camera:
    """Fixed to a body that takes each place p to place + p·axes."""
    target = place + space.from_axes(camera.target, axes)
    return replace(camera, target=target, axes=camera.axes @ axes)
