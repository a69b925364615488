"""The joints' coordinates as continuation's poses; `mount` gives their row."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...maths import quaternions, space
from ...maths.arrays import TURN, Array
from .mount import ANGLES, QUATERNION, ROW
from .system import System

# As a sine: a joint's axis that is nearer to a spin's is the same.
_SAME_AXIS = 1e-6


class JointSpace:
    """A winding is two angles for each link. Those of a hinge are whole turns; a quaternion has
    one, about an axis of its own. `idle` are the axes of links whose spin moves no point: any such
    spin counts as winding, so that it does not keep the motion from repeating."""

    is_length = np.arange(ROW) < 3

    def __init__(self, system: System, idle: Mapping[int, Array]) -> None:
        self._spherical = [link for link, mount in system.mounts.items() if mount.is_spherical]
        self._axes = np.reshape([idle.get(k, np.eye(3)[0]) for k in self._spherical], (-1, 3))
        self._is_idle = np.zeros((len(system.names), 2), bool)
        for link, mount in system.mounts.items():
            for freedom, column in zip(mount.freedoms, mount.columns, strict=True):
                along = (idle[each] for each in (link, mount.parent) if each in idle)
                if freedom.turns and not freedom.advance:
                    sines = [space.length(np.cross(freedom.axis, axis)) for axis in along]
                    self._is_idle[link, column - ANGLES.start] = min(sines, default=1) < _SAME_AXIS
            self._is_idle[link, 0] |= mount.is_spherical and link in idle

    def _turns(self, later: Array, earlier: Array) -> Array:
        """From the one quaternion to the other, in the link's own frame."""
        first, second = (each[..., self._spherical, QUATERNION] for each in (earlier, later))
        return quaternions.product(quaternions.conjugate(first), second)

    def angle_between(self, later: Array, earlier: Array) -> Array:
        angles = np.abs(later - earlier)[..., ANGLES].sum(-1)
        angles[..., self._spherical] = 2 * space.length(self._turns(later, earlier)[..., 1:])
        return angles

    def winding(self, later: Array, earlier: Array) -> Array:
        change = (later - earlier)[..., ANGLES]
        change[..., self._spherical, 0] = quaternions.angle_about(
            self._axes, self._turns(later, earlier)
        )
        change[..., self._spherical, 1] = 0
        return np.where(self._is_idle, change, TURN * np.rint(change / TURN))

    def wound(self, states: Array, winding: Array) -> Array:
        made = states.copy()
        made[:, 0, :, ANGLES] += winding
        spins = quaternions.about(self._axes, winding[:, self._spherical, 0])[:, None]
        own = states[:, :, self._spherical, QUATERNION]
        made[:, :, self._spherical, QUATERNION] = quaternions.product(own, spins)
        return made
