"""Which moment of the cycle each frame of the video shows."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..continuation.cycle import Cycle
from ..errors import InputError
from ..maths.arrays import TURN, Array
from ..messages import message
from ..planar.model.toothed import toothed_pairs
from ..planar.solver.motion import Motion
from .tolerances import ROUNDING

FPS = 30
MAX_FRAMES = 20_000
_SHORTEST, _LONGEST = 5.0, 120.0
# What an eye can follow, in turns and in teeth a second of video.
_TURNS_A_SECOND, _TEETH_A_SECOND, _TEETH_IN_CLOSE_UP = 0.4, 8.0, 1.2
_ROUND_FACTORS = np.array([1, 1.5, 2, 3, 4, 5, 6, 8, 10])


@dataclass(frozen=True)
class Timeline:
    """A figure's frames: the moment of the cycle that each shows, and the frame of the video at
    which it starts. They differ where a lesson rests on one moment."""

    times: Array
    starts: Array
    length: int
    fps: float
    # How many times longer the video takes than the real motion; 0 for a still.
    slowdown: float
    # Whether the frame after the last is the first.
    loops: bool
    # Frames of the video to jump between while lecturing, with their names.
    marks: tuple[tuple[int, str], ...] = ()

    @cached_property
    def held(self) -> Array:
        return np.diff(self.starts, append=self.length) > 1


def still(time: float) -> Timeline:
    return Timeline(np.array([time]), np.zeros(1), 1, FPS, 0.0, False)


def watchable_seconds(cycle: Cycle, sweep: Motion) -> float:
    """How long a cycle should take on screen: a round multiple of its real duration."""
    mechanism = sweep.mechanism
    if mechanism.view.seconds:
        return mechanism.view.seconds
    rates = {n: np.percentile(np.abs(sweep.omega(n)), 75) / TURN for n in mechanism.links}
    gears = toothed_pairs(mechanism.pairs)
    # The teeth that pass the pitch point; a close-up of them needs far more time.
    passing = [
        np.percentile(np.abs(sweep.omega(gear.links[0]) - gear.line_of_centres(sweep).omega), 75)
        / TURN
        * gear.teeth[0]
        for gear in gears
    ]
    teeth = (
        _TEETH_IN_CLOSE_UP if {"mesh", "conjugate"} & set(mechanism.view.show) else _TEETH_A_SECOND
    )
    needed = max(max(rates.values()) / _TURNS_A_SECOND, max(passing, default=0) / teeth)
    least = _SHORTEST * (1.4 if cycle.kind == "to-and-fro" else 1) / cycle.duration
    factor = max(needed, least)
    if factor <= 1 and cycle.duration <= 3 * _SHORTEST:
        return cycle.duration
    decade = 10.0 ** math.floor(math.log10(factor if factor >= 1 else 1 / factor))
    steps = _ROUND_FACTORS * decade
    factor = (
        steps[steps >= factor * 0.999][0] if factor >= 1 else 1 / steps[steps <= 1.001 / factor][-1]
    )
    # Past two minutes, let fast wheels turn faster, but never so fast that they strobe.
    return min(float(factor) * cycle.duration, max(_LONGEST, needed * cycle.duration / 4))


def play(cycle: Cycle, sweep: Motion, frames: int | None, fps: float, within: int = 0) -> Timeline:
    """Unless `frames` is given, a whole number of cycles fills `within` frames, if that keeps
    close to a watchable pace."""
    if frames is None:
        frames = natural = int(np.clip(round(watchable_seconds(cycle, sweep) * fps), 2, MAX_FRAMES))
        fitting = [
            n for n in range(math.ceil(frames / 1.5), frames * 2) if within and within % n == 0
        ]
        frames = min(fitting, key=lambda n: abs(n - natural), default=natural)
    if frames > MAX_FRAMES:
        raise InputError(
            message(
                "an animation has at most {most:,} frames, not {frames:,}",
                most=MAX_FRAMES,
                frames=frames,
            )
        )
    slowdown = frames / fps / cycle.duration
    return Timeline(
        cycle.times(frames), np.arange(frames), frames, fps, slowdown, cycle.kind != "once"
    )


def repeated(timeline: Timeline, count: int) -> Timeline:
    """A loop, so many times over."""
    laps = timeline.length * np.arange(count)[:, None]
    return replace(
        timeline,
        times=np.tile(timeline.times, count),
        starts=(laps + timeline.starts).ravel(),
        length=count * timeline.length,
    )


def with_moment(timeline: Timeline, time: float, duration: float) -> Timeline:
    """With one more frame, between two of the video's, that shows exactly this time."""
    start = time / duration * timeline.length
    if abs(start - round(start)) < ROUNDING or not 0 < start < timeline.length:
        return timeline
    # Blender cannot tell two keys apart that are closer than this.
    start = math.floor(start) + float(np.clip(start % 1, 0.02, 0.98))
    at = math.ceil(start)
    return replace(
        timeline,
        times=np.insert(timeline.times, at, time),
        starts=np.insert(timeline.starts.astype(float), at, start),
    )
