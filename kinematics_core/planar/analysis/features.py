"""What happens over a cycle: strokes, and extreme and singular positions.

A position is given by the drives' values there, in degrees or length. Extremes are the roots of
exact rates, not the largest samples.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...continuation.cycle import Cycle
from ...maths.arrays import TURN, Array, wrapped
from ...maths.plane import cross, dot, unit
from ..solver.groups import freedoms
from ..solver.motion import Motion
from ..solver.solver import Solver
from .cycle import sweep_of
from .gearing import Engagement, engagements
from .kinds import LinkKind, kind_of
from .reversals import Rate, Reversals, reversals
from .survey import Survey

Position = tuple[float, ...]
# Of the cycle: a root this near to its end is the one at its start.
_AT_END = 1e-11
# Of a turn: a drive whose samples span this much goes all the way round.
_WHOLE_TURN = 0.999
# Relative to the speed: rates across a change point are good to this.
_STRAIGHT = 1e-7
# In degrees or length: one change point, met again in a later lap, is found this close.
_SAME_POSITION = 1e-5


@dataclass(frozen=True)
class Stroke:
    """The travel of a link that slides or rocks. The ratio is of the slow stroke's time to the
    quick one's; a link that dwells has none."""

    link: str
    is_angle: bool
    amount: float
    times: tuple[float, ...]
    extremes: tuple[Position, ...]
    quick_return_ratio: float | None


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
    def survey(self) -> Survey:
        return Survey(self.solver, self.cycle, self.sweep)

    @cached_property
    def kinds(self) -> dict[str, LinkKind]:
        return {name: kind_of(self.survey, name) for name in self.mechanism.links}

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

    def reversals(self, rates: Sequence[Rate]) -> list[Reversals]:
        """The times in the cycle at which each rate changes sign."""
        duration = self.cycle.duration
        found = reversals(self.at, self.sweep, rates, self.cycle.kind != "once")
        return [
            each._replace(times=np.sort(each.times * (each.times < duration * (1 - _AT_END))))
            for each in found
        ]

    def zeros(self, rate: Rate) -> Array:
        return self.reversals([rate])[0].times

    def _position(self, values: list[float]) -> Position:
        shown = []
        for drive, value, (swept, _, _) in zip(
            self.mechanism.drives, values, self.sweep.drives, strict=True
        ):
            if drive.turns and np.ptp(swept) > _WHOLE_TURN * TURN:
                shown.append(round(self.mechanism.shown(drive, wrapped(value)), 9) % 360)
            else:
                shown.append(self.mechanism.shown(drive, value))
        return tuple(shown)

    def positions(self, motion: Motion) -> tuple[Position, ...]:
        values = np.array([q for q, _, _ in motion.drives]).T
        return tuple(self._position(row) for row in values.tolist())

    def slide_direction(self, link: str) -> complex | None:
        """The direction of a link that translates along a straight line."""
        velocity = self.sweep.of_link(link).base[1]
        main = complex(unit(velocity[np.abs(velocity).argmax()]))
        straight = np.abs(cross(main, velocity)).max() < _STRAIGHT * np.abs(velocity).max()
        return main if straight and self.kinds[link] == "translation" else None

    def travel(self, link: str) -> tuple[Callable[[Motion], Array], Rate] | None:
        """The angle of a link that rocks, or the place of one that slides, with its rate."""
        if self.kinds[link] == "rocking":
            return (lambda motion: motion.angle(link)), (lambda motion: motion.omega(link))
        if (direction := self.slide_direction(link)) is None:
            return None
        return (
            lambda motion: dot(motion.of_link(link).base[0], direction),
            lambda motion: dot(motion.of_link(link).base[1], direction) / self.mechanism.size,
        )

    @cached_property
    def strokes(self) -> list[Stroke]:
        """Only a motion that repeats by itself has strokes; the rest are played to and fro."""
        links = self.mechanism.moving_links if self.cycle.kind == "periodic" else ()
        travels = {link: travel for link in links if (travel := self.travel(link))}
        turns = dict(zip(travels, self.reversals([r for _, r in travels.values()]), strict=True))
        turns = {link: each for link, each in turns.items() if len(each.times) >= 2}
        if not turns:
            return []
        moments = np.unique(np.concatenate([each.times for each in turns.values()]))
        motion = self.at(moments)
        positions = self.positions(motion)
        strokes = []
        for link, (times, has_dwell) in turns.items():
            frames = np.searchsorted(moments, times)
            values = travels[link][0](motion)[frames]
            first, last = sorted(frames[[values.argmin(), values.argmax()]])
            share = float(moments[last] - moments[first]) / self.cycle.duration
            is_plain = len(times) == 2 and not has_dwell
            strokes.append(
                Stroke(
                    link,
                    self.kinds[link] == "rocking",
                    float(np.ptp(values)),
                    (moments[first], moments[last]),
                    (positions[first], positions[last]),
                    max(share, 1 - share) / min(share, 1 - share) if is_plain else None,
                )
            )
        return strokes

    def singular_positions(self) -> Iterator[SingularPosition]:
        solver, track, system = self.solver, self.solver.track, self.solver.system

        def named(kind: str, group: int, s: float) -> SingularPosition:
            links = tuple(system.names[link] for link in sorted(solver.chain.groups[group].links))
            return SingularPosition(kind, links, self._position(solver.drive_values(s)))

        if self.cycle.kind != "periodic":
            track.explore()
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
                np.allclose(found.position, other, rtol=0, atol=_SAME_POSITION) for other in seen
            )
            if is_new and len(freedoms(system, system.moving, everything, bodies)):
                seen.append(found.position)
                yield found
