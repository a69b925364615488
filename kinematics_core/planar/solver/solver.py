"""A mechanism made ready to move: assembled, brought to its start, and solved at any times."""

from __future__ import annotations

import itertools
import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...continuation.paths import DrivePath, LinePath, TimePath, timed
from ...continuation.sweep import first_time_at, swept
from ...errors import InputError, MotionError, counted
from ...maths.arrays import TURN, Array, Jet, Values
from ...maths.laws import FormulaLaw, Law, common_period
from ...messages import listing
from ..model.mechanism import Mechanism
from .assembly import assemble
from .branches import assemblies, is_same
from .faults import named
from .march import Limit
from .motion import Motion
from .system import System, at_rest
from .track import Track

# Past this many radians or sizes, a float no longer says where in its cycle a drive is.
_FURTHEST = 1e10
# In spans: a limit is located more closely than this, so a place this near is on it.
_ON_LIMIT = 1e-9
# Frames × (points + links); about half a gigabyte.
MAX_STATES = 12_000_000


class Solver:
    """`closed_forms=False` sends every group down the general path, as a check on the fast one."""

    def __init__(self, mechanism: Mechanism, closed_forms: bool = True) -> None:
        self.mechanism = mechanism
        self.system = System(mechanism)
        self._assembly = assembly = assemble(self.system, closed_forms)
        self.chain = assembly.chain
        self.units = [self.system.drive_unit(k) for k in range(len(mechanism.drives))]
        self.laws: list[Law] = [
            drive.law
            if drive.law.start is not None
            else replace(drive.law, start=float(drawn * unit))
            for drive, drawn, unit in zip(mechanism.drives, assembly.drawn, self.units, strict=True)
        ]
        self.track = self._first_track()
        self._check_pairs()
        self._drawn_start: tuple[float, list[Array]] | None = None
        if mechanism.assembly > 1:
            self._choose_assembly(mechanism.assembly)
        self._pass_dead_positions()
        # The dead position that the mechanism stands in at time 0, if it does.
        self.dead_start = self._limit_at_start()

    @property
    def follows_time(self) -> bool:
        """Whether the track's parameter is time, and not the single drive's coordinate."""
        return isinstance(self.track.path, TimePath)

    def motion(self, times: Array, clock: Jet | None = None) -> Motion:
        """The motion at `times`. A `clock` gives the time that the laws are at instead, with its
        rates, for a motion that is played to and fro."""
        parts = len(self.mechanism.sketch) + len(self.mechanism.links)
        if len(times) * parts > MAX_STATES:
            raise InputError(
                "a mechanism of this size can be solved for at most "
                f"{MAX_STATES // parts:,} frames at once"
            )
        clock = clock or (times, 1.0, 0.0)
        early, late = float(clock[0].min()), float(clock[0].max())
        if not -math.inf < early <= late < math.inf:
            raise InputError("every time must be a finite number of seconds")
        low, high = self.require_reachable(min(early, 0.0), max(late, 0.0))
        s = clock
        if not self.follows_time:
            s = timed(self.laws[0], clock)
            if (unit := self.units[0]) != 1:
                s = s[0] / unit, s[1] / unit, s[2] / unit
        if (dead := self.dead_start) and (on := self._is_at(dead, s[0])).any():
            raise MotionError(f"{self._undefined(dead, clock[0][on][0])}; {self.reachable()}")
        track, laws = self.track, self.laws
        return Motion(
            track,
            times,
            lambda: track.parts(s, low, high),
            lambda: [timed(law, clock) for law in laws],
        )

    def along(self, s: Array, rate: float = 1.0, second: float = 0.0) -> Motion:
        """The motion at places of the track that have been covered, whatever the laws."""
        track, jet = self.track, (s, rate, second)

        def drives() -> list[Jet]:
            scaled = zip(track.path.inputs(jet), self.units, strict=True)
            return [(q * unit, v * unit, a * unit) for (q, v, a), unit in scaled]

        return Motion(track, s, lambda: track.parts(jet, s.min(), s.max()), drives)

    @property
    def start(self) -> Jet:
        """The track's parameter at time 0, with its rates."""
        if self.follows_time:
            return 0.0, 1.0, 0.0
        value, rate, second = (float(each) / self.units[0] for each in self.laws[0].jet(0.0))
        return value, rate, second

    def _is_at(self, limit: Limit, s: Values) -> Values:
        return abs(s - limit.s) < _ON_LIMIT * self.track.path.span

    def _limit_at_start(self) -> Limit | None:
        s = self.start[0]
        self.track.cover(s, s)
        dead = (limit for limit in self.track.limits if limit and limit.kind == "dead")
        return next((limit for limit in dead if self._is_at(limit, s)), None)

    def _check_pairs(self) -> None:
        system = self.system
        bodies = system.posed(self._assembly.poses) if self.mechanism.pairs else {}

        def place(link: str, point: str) -> complex:
            own = complex(np.ravel(system.site(link, point).place(bodies))[0])
            return own * system.scale + system.origin

        for pair in self.mechanism.pairs:
            pair.check_assembled(place, self.mechanism.unit)

    def swept(self, early: float, late: float) -> tuple[float, float]:
        """The least and the greatest value of the track's parameter between two times."""
        if self.follows_time:
            return early, late
        low, high = swept(self.laws[0], early, late)
        return low / self.units[0], high / self.units[0]

    def require_reachable(self, early: float, late: float) -> tuple[float, float]:
        """The range of the track that these times need."""
        low, high = self.swept(early, late)
        if dead := self.dead_start:
            # To move off from a limit is not to pass it.
            inside = dead.s + self.track.inward(dead) * _ON_LIMIT * self.track.path.span
            low, high = (inside if self._is_at(dead, end) else end for end in (low, high))
        far = _FURTHEST * self.track.path.span
        limit = self.track.cover(max(low, -far), min(high, far))
        if limit:
            raise MotionError(self._beyond(limit, early, late))
        if not -far <= low <= high <= far:
            time = max(early, late, key=abs)
            raise MotionError(
                f"t = {time:g} s is too far off: the drive's position has no digits left"
            )
        return low, high

    def time_of(self, limit: Limit, end: float) -> float | None:
        """When a limit is first met on the way from time 0 to `end`."""
        if limit is not self.dead_start:
            return self._time_at(limit.s, end)
        step = 2 * _ON_LIMIT * self.track.path.span
        time = self._time_at(limit.s - self.track.inward(limit) * step, end)
        never_left = time is not None and np.ptp(self.swept(*sorted((0.0, time)))) < 2 * step
        return 0.0 if never_left else time

    def _time_at(self, s: float, end: float) -> float | None:
        if self.follows_time:
            return s if 0 <= s / end <= 1 else None
        return first_time_at(self.laws[0], s * self.units[0], end)

    def furthest(self, end: float) -> tuple[float, Limit | None]:
        """How far time can run from 0 toward `end`, and the limit that stops it, if any."""
        try:
            self.track.cover(*self.swept(min(end, 0.0), max(end, 0.0)))
            meetings = [(self.time_of(limit, end), limit) for limit in self.track.limits if limit]
        except MotionError:
            return end, None
        met = [(time, limit) for time, limit in meetings if time is not None]
        return min(met, key=lambda meeting: abs(meeting[0])) if met else (end, None)

    def drive_values(self, s: float, track: Track | None = None) -> list[float]:
        """Every drive's coordinate at a place on a track, in radians or length."""
        inputs = (track or self.track).path.inputs((np.array([s]), 1.0, 0.0))
        return [float(jet[0][0]) * unit for jet, unit in zip(inputs, self.units, strict=True)]

    def spell(self, s: float, track: Track | None = None) -> str:
        pairs = zip(self.mechanism.drives, self.drive_values(s, track), strict=True)
        return listing(f"{drive.name} at {self.mechanism.spell(drive, q)}" for drive, q in pairs)

    def describe(self, limit: Limit, track: Track | None = None) -> str:
        links = self.chain.groups[limit.group].links
        names, one = named(self.system, links), len(links) == 1
        what = {
            "dead": f"{names} {'reaches' if one else 'reach'} a dead position",
            "runaway": f"{names} {'runs' if one else 'run'} off to infinity",
            "blocked": f"{names} cannot go on",
        }
        if limit.kind == "blocked" and isinstance((track or self.track).path, TimePath):
            beyond = limit.s + np.array([-1e-6, 1e-6]) * self.track.path.span
            for drive, law in zip(self.mechanism.drives, self.laws, strict=True):
                if not np.isfinite(law.jet(beyond)[0]).all():
                    return f"the law of {drive.name} has no further value"
        return f"{what[limit.kind]} with {self.spell(limit.s, track)}"

    def reachable(self, track: Track | None = None) -> str:
        """The range of the drive, or of time, in words."""
        track = track or self.track
        by_time = isinstance(track.path, TimePath)
        track.explore()
        drive, unit = self.mechanism.drives[0], self.units[0]

        def spelled(limit: Limit) -> str:
            if by_time:
                return f"{0 if self._is_at(limit, 0.0) else limit.s:.6g} s"
            return self.mechanism.spell(drive, limit.s * unit)

        low, high = (limit and spelled(limit) for limit in track.limits)
        ends = (
            f"from {low} to {high}"
            if low and high
            else f"down to {low}"
            if low
            else f"up to {high}"
        )
        return (
            f"time can run {ends}" if by_time else f"the reachable range of {drive.name} is {ends}"
        )

    def _undefined(self, limit: Limit, time: float) -> str:
        return f"at t = {time:.6g} s the velocities are not defined: {self.describe(limit)}"

    def _beyond(self, limit: Limit, early: float, late: float) -> str:
        meetings = [(end, self.time_of(limit, end * (1 + 1e-9))) for end in (late, early) if end]
        end, time = next(
            ((e, t) for e, t in meetings if t is not None), (max(early, late, key=abs), 0.0)
        )
        if abs(end - time) <= 1e-8 * abs(end):
            problem = self._undefined(limit, end)
        else:
            problem = (
                f"t = {end:.6g} s is out of reach: at t = {time:.6g} s, {self.describe(limit)}"
            )
        return f"{problem}; {self.reachable()}"

    def _time_path(self) -> TimePath:
        periods = [period for law in self.laws for period in law.periods]
        for drive, law in zip(self.mechanism.drives, self.laws, strict=True):
            if drive.turns and law.drift:
                periods.append(TURN / abs(law.drift))
        repeats = all(law.drift is not None for law in self.laws)
        stride = common_period(periods) if repeats else None
        path = TimePath(self.laws, self.units, stride, min(periods, default=math.inf) / TURN)
        # The time in which some drive moves by a radian or a size.
        probes = np.append(0, np.geomspace(1e-9, 1e9, 109))
        with np.errstate(all="ignore"):
            moved = np.max([np.abs(q - q[0]) for q, _, _ in path.inputs((probes, 1.0, 0.0))], 0)
            span = probes[np.argmax(moved >= min(1, np.nanmax(moved) / 2))] or 1.0
        return replace(path, span=min(path.span, float(span)))

    @cached_property
    def clock(self) -> TimePath:
        """The drives as functions of time, with their common period and time scale."""
        return self.track.path if isinstance(self.track.path, TimePath) else self._time_path()

    def _first_track(self) -> Track:
        """Move from the assembled pose to the start: the short way round, or else the long way."""
        assembly = self._assembly
        start = np.array(
            [(law.start or 0.0) / u for law, u in zip(self.laws, self.units, strict=True)]
        )
        options = []
        for drive, drawn, wanted in zip(self.mechanism.drives, assembly.drawn, start, strict=True):
            # A link of one point is at 0 as drawn; any other's angle is known but for whole turns.
            counted_from_zero = len(self.mechanism.links[drive.link].shape) == 1
            laps = round((wanted - drawn) / TURN) if drive.turns and not counted_from_zero else 0
            other_way = laps + (1 if wanted - drawn > laps * TURN else -1)
            options.append([laps, other_way] if drive.turns else [0])
        failure = None
        for choice in itertools.islice(itertools.product(*options), 8):
            shift = TURN * np.array(choice, float)
            if np.any(shift != self.system.laps):
                self.system.laps = shift
                self.chain = self.chain.renewed()
            try:
                return self._track_from(assembly.inputs + shift, assembly.poses, start)
            except MotionError as error:
                failure = failure or error
        assert failure
        raise failure

    def _track_from(self, inputs: Array, poses: Array, start: Array) -> Track:
        if len(start) == 1:
            path = DrivePath(TURN if self.mechanism.drives[0].turns else None)
            track = Track(self.chain, path, float(inputs[0]), poses, self.laws[0].drift or 0)
            limit = track.cover(min(inputs[0], start[0]), max(inputs[0], start[0]))
            if limit and abs(limit.s - start[0]) > 1e-9:
                raise MotionError(
                    "cannot move from the sketch to the start, "
                    f"with {self.spell(start[0], track)}: "
                    f"{self.describe(limit, track)}; {self.reachable(track)}"
                )
            return track
        clock = self._time_path()
        # A singular start is left from a moment later or earlier, and then approached from there.
        for time in (0.0, 0.05 * clock.span, -0.05 * clock.span):
            target = np.array([q[0] for q, _, _ in clock.inputs((np.array([time]), 1.0, 0.0))])
            approach = Track(self.chain, LinePath(inputs, target), 0.0, poses)
            if not (limit := approach.cover(0, 1)):
                track = Track(self.chain, clock, time, approach.states(np.ones(1))[0, 0])
                if track.is_regular and not any(b.covers(np.ones(1)) for b in approach.bridges):
                    return track
            elif time == 0 and limit.s < 1 - 1e-9:
                cause = self.describe(limit, approach)
                raise MotionError(f"cannot move from the sketch to the start: {cause}")
        raise MotionError("the drives start at a singular position; change a drive's start")

    def _regular_start(self) -> tuple[float, list[Array]]:
        """The place on the track of time 0, or one nearby if the start is singular, and its poses.
        Beside a dead position, those of the other branch that meets there come second."""
        track, s = self.track, self.start[0]
        if limit := self._limit_at_start():
            return track.branches_beside(limit)
        if track.cover(s, s) or any(b.covers(np.array(s)) for b in track.bridges):
            s = track.seed.s
        return s, [track.states(np.array([s]))[0, 0]]

    def assemblies(self, most: int) -> tuple[float, list[Array]]:
        """A place on the track, and the poses of each assembly there; the drawn one is first."""
        s, first = self._drawn_start = self._drawn_start or self._regular_start()
        inputs = at_rest(np.array(self.drive_values(s)) / self.units)
        found = assemblies(self.chain, inputs, first[0])
        if len(first) > 1:
            rest = (poses for poses in found if not any(is_same(poses, each) for each in first))
            found = itertools.chain(first, rest)
        return s, list(itertools.islice(found, most))

    def _choose_assembly(self, number: int) -> None:
        s, found = self.assemblies(number)
        if len(found) < number:
            count = counted(len(found), "assembly", "assemblies")
            raise InputError(
                f"there is no assembly {number}: the mechanism has {count}", ("assembly",)
            )
        self.track = Track(self.chain, self.track.path, s, found[-1])

    def _pass_dead_positions(self) -> None:
        """A piston whose law just reaches its dead centres carries the crank through them. That
        shows only along time, where such a dead position is a change point."""
        law = self.laws[0]
        if self.follows_time or not isinstance(law, FormulaLaw) or law.drift != 0:
            return
        clock = self._time_path()
        if not clock.stride:
            return
        low, high = self.swept(0.0, clock.stride)
        if self.track.cover(low, high) and not self.track.cover(low + 1e-9, high - 1e-9):
            for time in (0.0, clock.stride / 64):
                s = self.swept(time, time)[0]
                if not self.track.cover(s - 1e-6, s + 1e-6):
                    self.track = Track(
                        self.chain, clock, time, self.track.states(np.array([s]))[0, 0]
                    )
                    return
