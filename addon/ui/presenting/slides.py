"""What a presentation's keys do to the frame: single frames, and steps as slides have them."""

from __future__ import annotations

from typing import Any

from ....kinematics_core.figures.lessons.stops import next_stop, previous_stop
from ...scene import rig
from ..turning.grip import show_frame


class Slides:
    """It counts in a timeline's moments, so that a step does not wait out the rest before it."""

    def __init__(self, root: Any) -> None:
        self.timeline, self._first = rig.timeline_of(root), rig.frame_range(root)[0]
        # While a step plays: how far it has come, and where it stops.
        self._run: tuple[float, int] | None = None
        # The frame at which the hand took a lesson out of its course.
        self._bookmark: float | None = None

    def _moment(self, scene: Any, root: Any) -> int:
        frame = scene.frame_current + scene.frame_subframe
        return rig.moment_at(root, frame if self._bookmark is None else self._bookmark)

    def _show(self, scene: Any, moment: int) -> None:
        starts = self.timeline.starts
        show_frame(scene, self._first + float(starts[moment % len(starts)]))

    def stop(self) -> bool:
        """Returns whether a step was playing."""
        was_playing, self._run, self._bookmark = self._run is not None, None, None
        return was_playing

    def leave(self, frame: float) -> None:
        """The next step is still the one after this frame's, wherever the hand goes meanwhile."""
        self._run = None
        if self.timeline.marks and self._bookmark is None:
            self._bookmark = frame

    def forward(self, scene: Any, root: Any) -> None:
        """Play the next step, or finish the one that is playing."""
        run, moment = self._run, self._moment(scene, root)
        self.stop()
        if run:
            self._show(scene, run[1])
        else:
            self._run = moment + 1, next_stop(self.timeline, moment)
            self.play_on(scene, 0.0)

    def back(self, scene: Any, root: Any) -> None:
        """After the hand, to the step that it left."""
        moment = self._moment(scene, root) + (self._bookmark is not None)
        self.stop()
        self._show(scene, previous_stop(self.timeline, moment))

    def play_on(self, scene: Any, seconds: float) -> None:
        if self._run:
            at, end = self._run
            at += seconds * scene.render.fps / scene.render.fps_base
            self._run = (at, end) if at < end else None
            self._show(scene, min(int(at), end))

    def step(self, scene: Any, frames: int) -> None:
        self.stop()
        first, last = scene.frame_start, scene.frame_end
        # Back from between two frames is to the first of them.
        frame = scene.frame_current + frames + (frames < 0 < scene.frame_subframe)
        if self.timeline.loops:
            frame = first + (frame - first) % (last + 1 - first)
        show_frame(scene, min(max(frame, first), last))

    def go_to(self, scene: Any, frame: int) -> None:
        self.stop()
        show_frame(scene, frame)
