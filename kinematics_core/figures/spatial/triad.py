"""The fixed axes, small in a corner of the stage, without which components would mean nothing."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...maths import space
from ...maths.arrays import Array
from ...maths.plane import heading
from ..box import Box
from ..camera import Camera
from ..primitives import THIN, Arrow, Drawn, Label
from ..text import SMALL, symbol

# In sheet units: an axis's length, how far beyond that its letter stands, and the room round the
# origin.
_LENGTH, _LETTER, _ROOM = 6.0, 1.9, 8.5


def triad(camera: Camera, stage: Box, taken: Array) -> Iterator[Drawn]:
    """Its arrows look as they would in the middle of the stage, which the corner's own perspective
    would belie. They stand in the world, so that they turn with any other camera. `taken` are
    places in the picture to keep off; the lower left corner is the first choice."""
    corners = stage.trimmed(_ROOM, _ROOM, _ROOM, _ROOM + 1).corners[[0, 1, 3, 2]]
    corner = corners[(np.abs(taken.ravel() - corners[:, None]) < _ROOM).sum(1).argmin()]
    for name, own in zip("xyz", np.moveaxis(camera.axes, -1, 0), strict=True):
        seen, nearer = space.in_plane(own), own[..., 2] * camera.length_scale
        tip = camera.unproject(corner + _LENGTH * seen, _LENGTH * nearer)
        yield Arrow(f"triad:{name}", "muted", camera.unproject(corner), tip, THIN)
        letter = Label(f"triad:{name}:label", "muted", symbol(name), tip, SMALL, halo="paper")
        # The letter of an axis that is seen end on makes way for the other two.
        others = space.in_plane(camera.axes.sum(-1)) - seen
        way = seen - (1 - np.minimum(np.abs(seen), 1)) ** 3 * others
        yield letter.changed(offset=_LETTER * heading(np.angle(way)))
