"""A rigid link, and its motion. Vectors are arrays whose last axis is (x, y, z)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...maths import quaternions, space
from ...maths.arrays import Array, Jet


@dataclass(frozen=True, eq=False)
class Link:
    """A rigid body. Its own frame is the sketch's: `shape` holds its exact points, laid on the
    sketch. A pose is a turn and a shift away from that."""

    name: str
    shape: Mapping[str, Array]
    # As "#rrggbb".
    colour: str = ""

    @property
    def points(self) -> tuple[str, ...]:
        return tuple(self.shape)

    @property
    def anchor(self) -> Array:
        """Its first point. A ground with none has the origin."""
        return next(iter(self.shape.values()), np.zeros(3))


@dataclass(frozen=True, eq=False)
class LinkMotion:
    """A link's own point `anchor` moves as `base`. It has turned from the sketch by the quaternions
    `rotation`, which vary smoothly along the motion. `omega` and `epsilon` are in fixed axes."""

    anchor: Array
    base: Jet
    rotation: Array
    omega: Array
    epsilon: Array

    @cached_property
    def axes(self) -> Array:
        """Its own x, y and z, as [frame, axis, xyz]."""
        return quaternions.axes_of(self.rotation)

    def direction(self, own: Array) -> Array:
        return space.from_axes(own, self.axes)

    def place(self, own: Array) -> Array:
        """Where a point of the link's own frame is."""
        return self.base[0] + self.direction(own - self.anchor)

    def own(self, place: Array) -> Array:
        """The point of the link's own frame that is at a place."""
        return self.anchor + space.to_axes(place - self.base[0], self.axes)

    def velocity_at(self, place: Array) -> Array:
        """v = v₀ + ω × r, with r from the anchor to the place."""
        return self.base[1] + np.cross(self.omega, place - self.base[0])

    def acceleration_at(self, place: Array) -> Array:
        """a = a₀ + ε × r + ω × (ω × r), with r from the anchor to the place."""
        arm = place - self.base[0]
        centripetal = np.cross(self.omega, np.cross(self.omega, arm))
        return self.base[2] + np.cross(self.epsilon, arm) + centripetal


class ScrewAxis(NamedTuple):
    """For each frame: the axis's point nearest to the link's first, its unit direction, which is
    that of ω, and the advance along it in a radian. They mean something only where it `exists`."""

    point: Array
    direction: Array
    pitch: Array
    exists: Array
