"""The room that a spatial machine takes, for the camera and the labels."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...maths import space
from ...maths.arrays import Array
from ...spatial.solver.motion import Motion
from .. import framing
from ..primitives import Solid
from ..shells import Shell
from .machine.model import Machine

# So many positions of the cycle tell what the parts sweep.
_POSITIONS = 120
# In sizes of the machine: how far apart the places are that stand for a surface.
_SPACING = 0.018
# Labels keep off every so many of those on a moving part, and on the frame.
_LABEL_STRIDE, _FRAME_STRIDE = 2, 11
# Of the golden ratio's kin in two dimensions: steps of these shares fill a square evenly.
_EVEN_STEPS = np.array([0.7548776662466927, 0.5698402909980532])


@dataclass(frozen=True, eq=False)
class Bulk:
    """A `Look`. Each solid has, by its key and about its own place, its outermost places in
    `hulls`. The ground's are the `frame`."""

    machine: Machine
    sweep: Motion
    hulls: Mapping[str, Array]
    frame: Array

    @classmethod
    def of(cls, machine: Machine, sweep: Motion) -> Bulk:
        hulls, frame = {}, np.zeros((0, 3))
        for solid in _solids(machine, sweep):
            hull = framing.hull(np.concatenate([shell.corners for shell in solid.shells]))
            if solid.key == f"link:{sweep.mechanism.ground}":
                frame = _placed(hull, solid.at(0))[:, 0]
            else:
                hulls[solid.key] = hull
        return cls(machine, sweep, hulls, frame)

    @property
    def floor(self) -> float:
        return self.machine.floor

    @property
    def interferences(self) -> tuple[tuple[str, str], ...]:
        return self.machine.interferences

    def posed(self, motion: Motion, inks: Mapping[str, str]) -> Iterator[Solid]:
        return self.machine.posed(motion, inks)

    @cached_property
    def swept(self) -> Array:
        return self.standing(self.sweep, slice(None, None, 1 + len(self.sweep.times) // _POSITIONS))

    def swept_faces(self) -> list[Array]:
        return [self.frame, self.swept] if self.hulls else [self.frame]

    def swept_flat(self) -> Array:
        return self.swept

    def standing(self, motion: Motion, frames: slice) -> Array:
        """With the named points, which have labels even where no part is."""
        clouds = [motion.position(point)[frames] for point in motion.mechanism.sketch]
        for solid in _solids(self.machine, motion):
            if solid.key in self.hulls:
                clouds.append(_placed(self.hulls[solid.key], solid.at(frames)).reshape(-1, 3))
        return framing.hull(np.concatenate(clouds))

    def reduced_to(self, places: Array) -> Bulk:
        return replace(self, hulls={}, frame=places)

    @cached_property
    def skins(self) -> dict[str, Array]:
        """For each solid, places spread evenly over its surface."""
        step = _SPACING * float(space.length(np.ptp(np.concatenate(self.swept_faces()), axis=0)))
        return {each.key: spread(each.shells, step) for each in _solids(self.machine, self.sweep)}

    def surfaces(self, motion: Motion, frames: Array) -> dict[str, Array]:
        """The skins in some frames, as [place, frame, xyz]."""
        solids = _solids(self.machine, motion)
        return {each.key: _placed(self.skins[each.key], each.at(frames)) for each in solids}

    def edges_in_space(self, motion: Motion, frames: Array) -> Iterator[tuple[Array, bool]]:
        """The frame counts for less, or a label would sooner cover a link than the bedplate."""
        for key, places in self.surfaces(motion, frames).items():
            yield places[:: _LABEL_STRIDE if key in self.hulls else _FRAME_STRIDE], False


def _solids(machine: Machine, motion: Motion) -> list[Solid]:
    inks = dict.fromkeys(motion.mechanism.links, "")
    return [solid for solid in machine.posed(motion, inks) if solid.shells]


def _placed(own: Array, solid: Solid) -> Array:
    """As [place, frame, xyz]."""
    return space.posed(own, solid.place, solid.angle, solid.axes)


def spread(shells: Sequence[Shell], step: float) -> Array:
    """Places on the shells, one for each square of side `step`, and at least one."""
    a, b, c = np.moveaxis(np.concatenate([s.corners[s.triangles] for s in shells]), 1, 0)
    areas = np.cumsum(space.length(np.cross(b - a, c - a))) / 2
    numbers = np.arange(int(areas[-1] / step**2) + 1) + 0.5
    at = np.searchsorted(areas, numbers * (areas[-1] / len(numbers)))
    shares = (numbers[:, None] * _EVEN_STEPS) % 1
    u, v = np.where(shares.sum(1, keepdims=True) > 1, 1 - shares, shares).T[..., None]
    return a[at] + u * (b[at] - a[at]) + v * (c[at] - a[at])
