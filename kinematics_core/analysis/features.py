"""What happens over a cycle: strokes, extreme and singular positions, transmission angles.

A position is given by the drives' values there, in degrees or length. Extremes are the roots of
exact rates, not the largest samples.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..plane import TURN, Array, cross, dot, unit
from ..solver.dyads import RRP, RRR
from ..solver.groups import freedoms
from ..solver.motion import Motion
from ..solver.solver import Solver
from ..solver.sweep import sign_changes
from .cycle import Cycle, sweep_of
from .gearing import Engagement, engagements
from .kinds import LinkKind, kind_of

Position = tuple[float, ...]


@dataclass(frozen=True)
class Stroke:
    """The travel of a link that slides or rocks. The ratio is of the slow stroke's time to the
    quick one's."""

    link: str
    is_angle: bool
    amount: float
    times: tuple[float, ...]
    extremes: tuple[Position, ...]
    quick_return_ratio: float | None


@dataclass(frozen=True)
class Transmission:
    """In degrees: between the two links at a pin, or between a rod and the normal to its guide."""

    point: str
    links: tuple[str, str]
    least: float
    most: float


@dataclass(frozen=True)
class SingularPosition:
    kind: str
    links: tuple[str, ...]
    position: Position


class Features:
    def __init__(self, solver: Solver, cycle: Cycle) -> None:
        self.solver, self.cycle, self.mechanism = solver, cycle, solver.mechanism
        self.sweep = sweep_of(solver, cycle)

    @cached_property
    def kinds(self) -> dict[str, LinkKind]:
        return {name: kind_of(self.sweep, name) for name in self.mechanism.links}

    @cached_property
    def engagements(self) -> list[Engagement]:
        names = self.solver.system.names
        order = [
            names[0],
            *(names[link] for group in self.solver.chain.groups for link in group.links),
        ]
        return engagements(self.sweep, order)

    def at(self, times: Array) -> Motion:
        return self.cycle.motion(self.solver, times)

    def zeros(self, rate: Callable[[Motion], Array]) -> Array:
        """The times in the cycle at which a rate changes sign."""
        if np.abs(rate(self.sweep)).max() < 1e-9 * self.sweep.pace.max() * min(
            1, 1 / self.mechanism.size
        ):
            return np.zeros(0)
        # Half a step early, since a cycle so often starts exactly on a root.
        grid = self.sweep.times - self.sweep.times[1] / 2 * (self.cycle.kind != "once")
        times = sign_changes(lambda t: rate(self.at(t)), grid)
        return np.sort(
            np.where(np.abs(times) < 1e-11 * self.cycle.duration, 0, times) % self.cycle.duration
        )

    def _position(self, values: list[float]) -> Position:
        shown = []
        for drive, value, (swept, _, _) in zip(
            self.mechanism.drives, values, self.sweep.drives, strict=True
        ):
            goes_round = drive.turns and np.ptp(swept) > 0.999 * TURN
            shown.append(round(drive.shown(value), 9) % 360 if goes_round else drive.shown(value))
        return tuple(shown)

    def positions(self, times: Array) -> tuple[Position, ...]:
        values = np.array([q for q, _, _ in self.at(times).drives]).T
        return tuple(self._position(row) for row in values.tolist())

    def slide_direction(self, link: str) -> complex | None:
        """The direction of a link that translates along a straight line."""
        velocity = self.sweep.of_link(link).base[1]
        main = complex(unit(velocity[np.abs(velocity).argmax()]))
        straight = np.abs(cross(main, velocity)).max() < 1e-7 * np.abs(velocity).max()
        return main if straight and self.kinds[link] == "translation" else None

    @cached_property
    def strokes(self) -> list[Stroke]:
        """Only a motion that repeats by itself has strokes; the rest are played to and fro."""
        links = self.mechanism.moving_links if self.cycle.kind == "periodic" else ()
        return [stroke for link in links if (stroke := self._stroke(link))]

    def _stroke(self, link: str) -> Stroke | None:
        direction = self.slide_direction(link)
        rocks = self.kinds[link] == "rocking"
        if direction is None and not rocks:
            return None

        def coordinate(motion: Motion, order: int) -> Array:
            own = motion.of_link(link)
            return (
                np.degrees((own.turn, own.omega)[order])
                if rocks
                else dot(own.base[order], direction)
            )

        times = self.zeros(lambda motion: coordinate(motion, 1))
        if len(times) < 2:
            return None
        values = coordinate(self.at(times), 0)
        ends = times[[values.argmin(), values.argmax()]]
        share = abs(ends[1] - ends[0]) / self.cycle.duration
        ratio = float(max(share, 1 - share) / min(share, 1 - share)) if len(times) == 2 else None
        ends = np.sort(ends)
        return Stroke(link, rocks, float(np.ptp(values)), tuple(ends), self.positions(ends), ratio)

    @cached_property
    def transmissions(self) -> list[Transmission]:
        found = []
        names = self.solver.system.names
        for number, group in enumerate(self.solver.chain.groups):
            method = group.method
            if isinstance(method, RRR):
                ends = method.first.own.link, method.second.own.link
                zero = np.angle(method.reaches[0] / method.reaches[1])
            elif isinstance(method, RRP) and not method.radius:
                ends = method.hinge.own.link, method.slide.link
                zero = np.angle(method.reach / (1j * method.slide.direction))
            else:
                continue
            found.append(self._transmission(number, names[ends[0]], names[ends[1]], float(zero)))
        return found

    def _transmission(self, group: int, first: str, second: str, zero: float) -> Transmission:
        turning = self.zeros(lambda motion: motion.omega(first) - motion.omega(second))
        motion = self.at(np.append(self.sweep.times, turning))
        between = np.unwrap(zero + motion.of_link(first).turn - motion.of_link(second).turn)
        angles = np.degrees(np.arccos(np.cos(between)))
        # At a dead position or a change point the two lie in line: at 0° or at 180°.
        track = self.solver.track
        places = [limit.s for limit in track.limits if limit and limit.group == group]
        places += [bridge.crossing for bridge in track.bridges if bridge.group == group]
        index = self.solver.system.index
        for s in places:
            pose = track.states(
                np.array([s + math.copysign(1e-7 * track.path.span, track.seed.s - s)])
            )[0, 0]
            angles = np.append(
                angles, 180 * (math.cos(zero + pose[index[first], 2] - pose[index[second], 2]) < 0)
            )
        point = next(
            p for p in self.mechanism.links[first].points if second in self.mechanism.holders[p]
        )
        return Transmission(point, (first, second), float(angles.min()), float(angles.max()))

    def singular_positions(self) -> Iterator[SingularPosition]:
        solver, track, system = self.solver, self.solver.track, self.solver.system

        def named(kind: str, group: int, s: float) -> SingularPosition:
            links = tuple(system.names[link] for link in sorted(solver.chain.groups[group].links))
            return SingularPosition(kind, links, self._position(solver.drive_values(s)))

        if self.cycle.kind != "periodic":
            solver.reachable()
        for limit in filter(None, track.limits):
            yield named(
                "dead position" if limit.kind == "dead" else "limit position", limit.group, limit.s
            )
        seen: list[Position] = []
        everything = system.equations(system.moving, {0}) if track.bridges else []
        for bridge in track.bridges:
            # A dyad alone may have a change point that a redundant link rules out.
            bodies = system.posed(bridge.states(np.array([bridge.crossing]))[:, 0])
            found = named("change point", bridge.group, bridge.crossing)
            is_new = not any(
                np.allclose(found.position, other, rtol=0, atol=1e-5) for other in seen
            )
            if is_new and len(freedoms(system, system.moving, everything, bodies)):
                seen.append(found.position)
                yield found
