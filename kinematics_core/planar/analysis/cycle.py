"""One cycle of a mechanism: what to play so that a video loops, and at what pace."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...errors import InputError, MotionError
from ...maths.arrays import TURN, Array, Jet, wrapped
from ..solver.march import Limit
from ..solver.motion import Motion
from ..solver.solver import Solver
from .dead_start import departure

MAX_FRAMES = 1_000_000
_MOST_LAPS = 128
_SAMPLES_A_TURN, _MOST_SAMPLES = 180, 5400
# How far short of a limit to turn back, and how much of the swing each turning takes.
_CLEARANCE = 0.02
_TURNING = 0.2
# A motion with no end is shown until a link has made a turn, or has travelled this many sizes.
_TRAVEL = 4.0


@dataclass(frozen=True)
class Cycle:
    """`periodic`: the motion repeats after `duration`. `once`: it is played for `duration` and
    does not return. `to-and-fro`: the laws' time runs from `start` up to `late`, back to `early`
    and up to `start`, at its true rate except while turning round."""

    kind: Literal["periodic", "to-and-fro", "once"]
    duration: float
    note: str = ""
    early: float = 0.0
    late: float = 0.0
    # The laws' time at the first frame: 0, unless there are no velocities to show then.
    start: float = 0.0
    # Whether it is a limit of the mechanism that turns the motion back.
    is_limited: bool = False

    def times(self, frames: int) -> Array:
        """The last frame stops short of the end, which is the first frame again."""
        if not 1 <= frames <= MAX_FRAMES:
            raise InputError(f"the number of frames must be from 1 to {MAX_FRAMES:,}, not {frames}")
        return np.arange(frames) * (self.duration / frames)

    def clock(self, times: Array) -> Jet:
        """The laws' own time, with its rates."""
        if self.kind != "to-and-fro":
            return times + self.start if self.start else times, 1.0, 0.0
        low, high = _turnings(self.early - self.start, self.late - self.start)
        run = self.late - self.early - low - high
        # Measured from the turning point at `early`, the way back mirrors the way out.
        half = self.duration / 2
        since = wrapped(times + self.start + math.pi / 2 * low - self.early - low, self.duration)
        out = np.abs(since)
        leaving = np.minimum(out / low, math.pi / 2)
        arriving = np.minimum((half - out) / high, math.pi / 2)
        steady = np.clip(out - math.pi / 2 * low, 0, run)
        time = self.early + low * (1 - np.cos(leaving)) + steady + high * np.cos(arriving)
        rate = np.sin(leaving) * np.sin(arriving) * np.where(since < 0, -1, 1)
        ramps = np.cos(leaving) / low - np.cos(arriving) / high
        return time, rate, np.where(np.abs(ramps) * min(low, high) < 1e-12, 0, ramps)

    def motion(self, solver: Solver, times: Array) -> Motion:
        return solver.motion(times, self.clock(times))


def sweep_of(solver: Solver, cycle: Cycle) -> Motion:
    """The whole cycle, end included, finely enough to draw its paths."""
    sweep = cycle.motion(solver, np.linspace(0, cycle.duration, 2 * _SAMPLES_A_TURN + 1))
    turns = max(np.abs(np.diff(sweep.of_link(n).turn)).sum() for n in solver.mechanism.links) / TURN
    if turns <= 2.5:
        return sweep
    samples = min(_SAMPLES_A_TURN * math.ceil(turns), _MOST_SAMPLES)
    return cycle.motion(solver, np.linspace(0, cycle.duration, samples + 1))


def _turnings(early: float, late: float) -> tuple[float, float]:
    """How much of the laws' time each turning takes, for ends counted from the first frame. That
    stays clear of both if it can, so that it has the file's own speeds."""
    most = _TURNING * (late - early)
    return min(most, -0.7 * early) or most, min(most, 0.7 * late) or most


def find_cycle(solver: Solver) -> Cycle:
    if duration := solver.mechanism.view.duration:
        start = _CLEARANCE * duration if solver.dead_start else 0.0
        return Cycle("once", duration, _departure(solver, start), start=start)
    return own_cycle(solver)


def _departure(solver: Solver, start: float) -> str:
    if not solver.dead_start:
        return ""
    return f"{departure(solver)} The first frame is at t = {start:.6g} s."


def own_cycle(solver: Solver) -> Cycle:
    """The cycle of the motion itself, whatever stretch of it the view asks for."""
    if all(law.drift == 0 and not law.periods for law in solver.laws):
        raise MotionError("nothing moves: give a drive a speed, an acceleration or a law")
    solver.require_reachable(0.0, 0.0)
    clock = solver.clock
    if clock.stride and (laps := _laps_to_repeat(solver, clock.stride)):
        return Cycle("periodic", laps * clock.stride)
    ahead, behind = (_reach(solver, clock.span, direction) for direction in (1, -1))
    limits = [limit for _, limit in (ahead, behind) if limit]
    limits += filter(None, [solver.dead_start])
    if not limits and _stays_in_place(solver, ahead[0]):
        return Cycle("once", ahead[0], "The motion does not repeat, so it is played once.")
    late, early = ahead[0], behind[0]
    if not limits:
        late, early = late * 0.9, max(early, -late * 0.1)
    elif not behind[1] and late:
        early = max(early, -late)
    if _runs_back(solver):
        early = 0.0
    late -= min(_CLEARANCE * (late - early), late / 2) if ahead[1] else 0
    early += min(_CLEARANCE * (late - early), -early / 2) if behind[1] else 0
    start = 0.0
    if solver.dead_start:
        early, late, start = _clear_of_start(early, late)
    low, high = _turnings(early - start, late - start)
    duration = 2 * (late - early) + (math.pi - 2) * (low + high)
    cause = "The motion never returns to its start"
    if limits:
        cause = (
            f"The drive cannot go on for ever: {solver.describe(limits[0])}; {solver.reachable()}"
        )
    note = f"{cause}. It is played to and fro. {_departure(solver, start)}".strip()
    return Cycle("to-and-fro", duration, note, early, late, start, bool(limits))


def _clear_of_start(early: float, late: float) -> tuple[float, float, float]:
    """The range on one side of a dead position at time 0, and a round time in it to start at."""
    if not (end := late or early):
        raise MotionError("the drive's law leads out of the reachable range from its start")
    near, start = _CLEARANCE * end, float(f"{_TURNING / 2 * end:.1g}")
    return min(near, end), max(near, end), start


def _laps_to_repeat(solver: Solver, stride: float) -> int | None:
    for most in (1, 4, 16, _MOST_LAPS):
        if solver.furthest(stride * most)[1]:
            return None
        if (period := solver.track.period) and (solver.follows_time or not solver.laws[0].periods):
            laps = round(period.length / (solver.track.path.stride or period.length))
            return laps if laps <= _MOST_LAPS else None
        try:
            motion = solver.motion(stride * np.arange(most + 1))
        except MotionError:
            return None
        size, same = solver.mechanism.size, np.ones(most, bool)
        speed = motion.pace[0] + size / stride
        for name in solver.mechanism.moving_links:
            link = motion.of_link(name)
            apart = np.abs(link.base[0] - link.base[0][0]) / size + np.abs(
                wrapped(link.turn - link.turn[0])
            )
            faster = np.abs(link.base[1] - link.base[1][0]) + size * np.abs(
                link.omega - link.omega[0]
            )
            same &= (apart[1:] < 100 * solver.system.tolerance) & (faster[1:] < 1e-4 * speed)
            if np.all(np.diff(np.abs(link.base[0] - link.base[0][0])) > size) and most > 1:
                return None
        if same.any():
            return int(np.argmax(same)) + 1
    return None


def _reach(solver: Solver, span: float, direction: int) -> tuple[float, Limit | None]:
    """How far time can usefully run one way: to a limit, or until enough has been seen."""
    end, limit, enough = 2 * direction * span, None, None
    for _ in range(5):
        time, limit = solver.furthest(end)
        if limit and limit.kind == "dead":
            return time, limit
        times = np.linspace(0, time * (0.999 if limit else 1), 257)
        times[0] = times[1] / 2 if solver.dead_start else 0
        try:
            progress = _progress(solver, solver.motion(times))
        except MotionError:
            return (end / 4 if abs(end) > 2 * span else 0.0), None
        if enough is None and progress[-1] >= 1:
            enough = float(np.interp(1, progress, times))
        if limit or (enough is not None and abs(end) > 2.5 * abs(enough)):
            break
        end *= 4
    if limit:
        return time if enough is None else enough, limit
    # A law that levels off is shown until nearly all of its motion is over.
    return enough or float(np.interp(0.99 * progress[-1], progress, times)), None


def _progress(solver: Solver, motion: Motion) -> Array:
    """It reaches 1 when every turning drive, or else some link, has turned once; or when some
    link has gone far."""
    links = [motion.of_link(name) for name in solver.mechanism.moving_links]
    drives = zip(solver.mechanism.drives, motion.drives, strict=True)
    angles = [q for drive, (q, _, _) in drives if drive.turns and np.ptp(q)]
    turned = [np.append(0, np.abs(np.diff(q)).cumsum()) for q in angles or [m.turn for m in links]]
    gone = np.max([np.abs(link.base[0] - link.base[0][0]) for link in links], 0)
    turns = (np.min(turned, 0) if angles else np.max(turned, 0)) / TURN
    return np.maximum.accumulate(np.maximum(turns, gone / (_TRAVEL * solver.mechanism.size)))


def _stays_in_place(solver: Solver, end: float) -> bool:
    """Whether only turning drives go on and on, and nothing rolls away with them."""
    drives = zip(solver.mechanism.drives, solver.laws, strict=True)
    if any(not drive.turns and law.drift != 0 for drive, law in drives):
        return False
    try:
        motion = solver.motion(np.linspace(0, 3 * end, 97))
    except MotionError:
        return False
    places = np.array([motion.of_link(name).base[0] for name in solver.mechanism.moving_links])
    gone = np.abs(places - places[:, :1]).max(0)
    return bool(gone.max() <= 1.5 * gone[:33].max() + 0.01 * solver.mechanism.size)


def _runs_back(solver: Solver) -> bool:
    """Whether everything starts from rest, so that the time before 0 shows nothing new."""
    return all(law.jet(0.0)[1] == 0 for law in solver.laws)
