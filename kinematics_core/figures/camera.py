"""The camera, in the mechanism's own coordinates, with z toward the viewer."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..maths.arrays import Array
from .box import Box

_YAW, _PITCH = math.radians(21), math.radians(12)
# How far the camera stands back, in heights of the frame.
_DISTANCE = 3.2
# The sheet floats this many hundredths in front of the stage in the flat view.
_SHEET_LIFT = 3.0


@dataclass(frozen=True)
class Camera:
    """`axes` has the rows right, up and back. The sheet's lower left corner is at `sheet_origin`,
    and one hundredth of it is `sheet_scale` long."""

    position: Array
    axes: Array
    # In hundredths: the focal length (0 for the flat view), and where the optical axis meets the
    # sheet.
    focal: float
    principal: complex
    sheet_origin: Array
    sheet_scale: float
    # The length on the stage that looks one hundredth long; in perspective, at its middle.
    length_scale: float

    @property
    def drift(self) -> complex:
        """How far across the stage a thing seems to move for each unit that it lies behind it."""
        x, y, z = self.axes[2]
        return complex(x, y) / float(z)


def flat_camera(frame: Box, length_scale: float) -> Camera:
    centre = frame.centre
    position = np.array([centre.real, centre.imag, 100 * _DISTANCE * length_scale])
    sheet = np.array([frame.low.real, frame.low.imag, _SHEET_LIFT * length_scale])
    return Camera(
        position,
        np.eye(3),
        0.0,
        (centre - frame.low) / length_scale,
        sheet,
        length_scale,
        length_scale,
    )


def oblique_camera(stage: Box, depth: float, window: Box, length_scale: float) -> Camera:
    """Seen from above and to one side, with the whole stage inside `window` of the sheet."""
    back = np.array(
        [math.sin(_YAW) * math.cos(_PITCH), math.sin(_PITCH), math.cos(_YAW) * math.cos(_PITCH)]
    )
    right = np.array([math.cos(_YAW), 0, -math.sin(_YAW)])
    axes = np.array([right, np.cross(back, right), back])
    distance = _DISTANCE * max(100 * length_scale, stage.width / 2)
    position = np.array([stage.centre.real, stage.centre.imag, 0]) + distance * back
    corners = [(c.real, c.imag, 0.0) for c in stage.grown(-1.5 * length_scale).corners]
    corners += [(c.real, c.imag, -depth) for c in stage.grown(-6 * length_scale).corners]
    seen = (np.array(corners) - position) @ axes.T
    image = Box.around((seen[:, 0] + 1j * seen[:, 1]) / -seen[:, 2])
    focal = window.fit(image)
    principal = window.centre - focal * image.centre
    near = 0.8 * float(-seen[:, 2].max())
    sheet = position - np.array([principal.real / focal, principal.imag / focal, 1]) @ axes * near
    return Camera(
        position, axes, focal, principal, sheet, near / focal, distance / focal / math.cos(_YAW)
    )
