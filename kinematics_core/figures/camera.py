"""The camera of each frame: where a place in the world is seen in the picture."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..maths import space
from ..maths.arrays import Array, Values
from .box import Box

# Beside or behind the eye, w is taken as this, which throws a place far out of the picture.
_LEAST_W = 1e-9


@dataclass(frozen=True, eq=False)
class Camera:
    """Each field has one value a frame, or a single value if it never changes.

    A place at (x, y, z) from the `target`, along `axes` that point right, up and back, is seen at

        principal + (x + iy) / (length_scale · w),   where w = 1 − convergence · z.

    `convergence` is 1 over the eye's distance from the target. A parallel projection has 0, so
    that a perspective can fade into one.
    """

    target: Array
    axes: Array
    length_scale: Values
    principal: Values
    convergence: Values = 0.0

    def at(self, frames: space.Frames) -> Camera:
        if not self.moves:
            return self
        lens = self.length_scale, self.principal, self.convergence
        return Camera(
            space.of_frames(self.target, frames, 1),
            space.of_frames(self.axes, frames, 2),
            *(space.of_frames(each, frames) for each in lens),
        )

    @cached_property
    def moves(self) -> bool:
        lens = self.length_scale, self.principal, self.convergence
        return self.target.ndim > 1 or self.axes.ndim > 2 or any(map(np.ndim, lens))

    @cached_property
    def is_flat(self) -> bool:
        """Whether it stands still and shows the plane z = 0 as a drawing does."""
        return not self.moves and not self.convergence and np.array_equal(self.axes, np.eye(3))

    @cached_property
    def least_length_scale(self) -> float:
        """That of the frame in which the world looks largest."""
        return float(np.min(self.length_scale))

    def depth(self, places: Values) -> Values:
        """Their z: how much nearer than the target they are."""
        return ((space.lifted(places) - self.target) * self.axes[..., 2, :]).sum(-1)

    def homogeneous(self, places: Values) -> tuple[Values, Values]:
        """The place in the picture times w, and w. Both are linear along a line in the world."""
        if self.is_flat:
            across, w = space.in_plane(places) - complex(*self.target[:2]), 1.0
        else:
            own = space.to_axes(space.lifted(places) - self.target, self.axes)
            across, w = space.in_plane(own), 1 - self.convergence * own[..., 2]
        return across * (1 / self.length_scale) + self.principal * w, w

    def project(self, places: Values) -> Values:
        weighted, w = self.homogeneous(places)
        if self.is_flat:
            return weighted
        # What is straight behind the eye must not seem to lie straight ahead of it.
        aside = weighted - self.principal * w + (w <= 0)
        return self.principal + aside / np.maximum(w, _LEAST_W)

    def direction(self, places: Values, vectors: Values) -> Values:
        """How short vectors at these places look, on the scale that holds at the target."""
        if self.is_flat:
            return space.in_plane(vectors)
        own = space.to_axes(space.lifted(vectors), self.axes)
        aside = (self.project(places) - self.principal) * self.length_scale
        return space.in_plane(own) + aside * self.convergence * own[..., 2]

    def unproject(self, seen: Values, depth: Values = 0.0) -> Array:
        """The place at that depth which is seen there."""
        across = (seen - self.principal) * self.length_scale * (1 - self.convergence * depth)
        return self.target + space.from_axes(space.lifted(across, depth), self.axes)


def flat_camera(frame: Box, length_scale: float) -> Camera:
    """Its picture is this `frame` of the plane z = 0."""
    return Camera(np.zeros(3), np.eye(3), length_scale, -frame.low / length_scale)


# What is on the sheet is seen where it is.
SHEET_CAMERA = Camera(np.zeros(3), np.eye(3), 1.0, 0j)
