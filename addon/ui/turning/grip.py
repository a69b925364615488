"""A hand's hold on a mechanism. It only chooses among the frames that are baked, so the overlays
and numbers belong to the pose, and nothing is changed but the scene's frame."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import bpy
import numpy as np

from ....kinematics_core.errors import CentrodeError, InputError
from ....kinematics_core.figures.turning import Follower, Reach, extent, reach, within_range
from ....kinematics_core.maths.arrays import Array
from ....kinematics_core.messages import message
from ....kinematics_core.solved import cycle_of
from ...scene import baked, rig
from ...scene.tags import root_of
from .picking import Sight

# In seconds, between two steps of a movement that goes on by itself.
TICK = 1 / 60
# In cycles a second. Through a dead centre or a dwell it is seen to swing, and does not jump.
_FASTEST = 2.5
# In pixels: a smaller path is that of a hub, which gives the hand no lever.
_LEVER = 40.0
# In pixels: a smaller one stands still in the picture.
_STILL = 1.0
# In pixels of the pointer's travel, over which a point that the picture has displaced comes to it.
_CATCHING_UP = 120.0


def show_frame(scene: Any, frame: float) -> None:
    if frame != scene.frame_current + scene.frame_subframe:
        scene.frame_set(math.floor(frame), subframe=frame % 1)


def _period(root: Any) -> float:
    try:
        cycle = cycle_of(rig.mechanism_of(root))
    except CentrodeError:
        return 0.0
    return 0.0 if cycle.kind == "once" else cycle.duration


def _reach(scene: Any, root: Any) -> Reach:
    timeline = rig.timeline_of(root)
    moment = rig.moment_at(root, scene.frame_current + scene.frame_subframe)
    if found := reach(timeline, moment, 0.0 if timeline.loops else _period(root)):
        return found
    raise InputError(message("the lesson never moves the mechanism from this position"))


class Grip:
    """On a `place` of a part, in homogeneous coordinates of the scene. `look` tells how the
    viewport sees the present frame. It keeps no Blender data."""

    def __init__(
        self, scene: Any, part: Any, place: Array, pointer: complex, look: Callable[[], Sight]
    ) -> None:
        root = root_of(part)
        self.before = now = scene.frame_current + scene.frame_subframe
        moments, loops, start = _reach(scene, root)
        timeline, first = rig.timeline_of(root), rig.frame_range(root)[0]
        self._length = timeline.length if timeline.loops else 0
        lap = (now - first) // self._length * self._length if self._length else 0
        self._frames = first + lap + timeline.starts[moments]
        self._own = np.linalg.solve(baked.world_matrices(part, np.array([now]))[0], place)
        # From a lesson's rest, this leads to where it plays.
        show_frame(scene, float(self._frames[start]))
        self._sight, self._shown = look(), start
        self._poses = baked.world_matrices(part, self._frames)
        if camera := bpy.data.objects.get(self._sight.camera):
            self._see_through(baked.world_matrices(camera, self._frames))
        self._follower = Follower(self._path(self._own), loops, start)
        self._pointer = pointer
        self._offset = self._follower.place(start) - pointer
        self._lever = min(_LEVER, self._extent_about(self._poses) / 2)

    def _see_through(self, cameras: Array) -> None:
        """As the camera sees the part pass, unless that rides on this very part."""
        seen = cameras[self._shown] @ np.linalg.inv(cameras) @ self._poses
        if self._extent_about(seen) > _STILL:
            self._poses = seen

    def _extent_about(self, poses: Array) -> float:
        """Of the largest path of a point that is a lever's length from the hand."""
        here = complex(self._path(self._own)[self._shown])
        about = (self._own_at(here + _LEVER * way) for way in (1, 1j, -1, -1j))
        return max(extent(self._sight.pixels(poses @ own)) for own in about)

    def _path(self, own: Array) -> Array:
        return self._sight.pixels(self._poses @ own)

    def _own_at(self, pixel: complex) -> Array:
        """The point of the part's space that is seen at a pixel."""
        pose = self._poses[self._shown]
        return np.linalg.solve(pose, self._sight.beside(pose @ self._own, pixel))

    def pull(self, pointer: complex) -> None:
        if extent(self._follower.path) < self._lever and not self._slip(pointer):
            return
        self._offset *= math.exp(-abs(pointer - self._pointer) / _CATCHING_UP)
        self._pointer = pointer
        self._follower.pull(pointer + self._offset)

    def _slip(self, pointer: complex) -> bool:
        """The hand slides out from a hub until it has a lever. Returns whether it holds."""
        path = self._path(self._own_at(pointer + self._offset))
        if holds := extent(path) >= self._lever:
            self._follower = Follower(path, self._follower.loops, self._shown)
        return holds

    def advance(self, scene: Any, seconds: float = math.inf) -> None:
        """Show the pose that is asked for, or as much of the way there as this time allows."""
        gap, count = self._follower.at - self._shown, len(self._frames)
        most = max(_FASTEST * count * max(seconds, TICK), abs(gap) - count / 2)
        self._shown += int(math.copysign(math.ceil(min(abs(gap), most)), gap))
        laps, index = divmod(self._shown, count)
        frame = float(self._frames[index]) + laps * self._length
        if self._length:
            frame = within_range(frame, self._length, scene.frame_start, scene.frame_end)
        show_frame(scene, frame)
