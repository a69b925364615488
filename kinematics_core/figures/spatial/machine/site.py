"""The mechanism and its motion, measured in widths."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....maths import space
from ....maths.arrays import Array
from ....spatial.model.pair import AxialPair, Pair
from ....spatial.pairs.guided import GuidedPair
from ....spatial.pairs.screw import Screw
from ....spatial.pairs.slider import Slider
from ....spatial.solver.motion import Motion
from ...shells import Shell
from ..wheels.assembly import make_wheels
from ..wheels.wheel import Wheel
from .sizes import PIN, PLAY, SLIGHT, THREAD
from .vectors import Line, cross, distinct, frame, norm, unit

# From where the machine is usually seen. The frame keeps to the other side.
FRONT = unit(np.array([0.45, -0.9, 0.0]))


class Hold(NamedTuple):
    """Where a pair acts on a link, with the axis that it turns or slides about there, if any."""

    pair: Pair
    place: Array
    line: Line | None


def resized(shell: Shell, factor: float) -> Shell:
    return replace(shell, corners=shell.corners * factor)


class Site:
    def __init__(self, sweep: Motion, width: float) -> None:
        self.sweep, self.width, self.mechanism = sweep, width, sweep.mechanism
        self.ground, self.links = self.mechanism.ground, tuple(self.mechanism.links)
        self.points = {
            name: {point: place / width for point, place in link.shape.items()}
            for name, link in self.mechanism.links.items()
        }
        self._relative: dict[tuple[str, str], tuple[Array, Array]] = {}
        self.holds = {link: list(self._holds(link)) for link in self.links}

    def pose(self, link: str, seen_from: str) -> tuple[Array, Array]:
        """For each frame, a link's origin and axes in the own frame of another."""
        if (link, seen_from) not in self._relative:
            own, other = self.sweep.of_link(link), self.sweep.of_link(seen_from)
            origin = other.own(own.place(np.zeros(3))) / self.width
            self._relative[link, seen_from] = origin, own.axes @ other.axes.swapaxes(1, 2)
        return self._relative[link, seen_from]

    def path(self, link: str, place: Array, seen_from: str) -> Array:
        origin, axes = self.pose(link, seen_from)
        return origin + place @ axes

    def turning(self, link: str, axis: Array, seen_from: str) -> float:
        """The range of a link's angle about one of its axes."""
        omega = self.sweep.omega(link) - self.sweep.omega(seen_from)
        rate = (omega * self.sweep.of_link(link).direction(axis)).sum(1)
        return float(np.ptp((rate[1:] * np.diff(self.sweep.times)).cumsum()))

    def line(self, pair: AxialPair, link: str) -> Line:
        """A pair's axis on one of its links."""
        if isinstance(pair, GuidedPair) and link == pair.links[1]:
            return Line(pair.origin / self.width, pair.axis)
        return Line(self.points[link][pair.point], pair.axis)

    def _holds(self, link: str) -> Iterator[Hold]:
        for pair in self.mechanism.pairs_of(link):
            if isinstance(pair, AxialPair):
                line = self.line(pair, link)
                yield Hold(pair, line.origin, line)
            elif point := getattr(pair, "point", ""):
                place = self.points[link].get(point)
                if place is None:
                    rider = pair.links[0]
                    place = self.path(rider, self.points[rider][point], link).mean(0)
                yield Hold(pair, place, None)

    def others(self, link: str, place: Array) -> list[Array]:
        """Where else a link is held, or else marked, the nearest first."""
        for places in ([hold.place for hold in self.holds[link]], self.points[link].values()):
            if away := [each for each in places if norm(each - place) > SLIGHT]:
                return sorted(away, key=lambda each: round(norm(each - place), 3))
        return []

    def is_rod(self, link: str) -> bool:
        """Whether nothing keeps it from spinning about the line of its points."""
        pairs, places = self.mechanism.pairs_of(link), list(self.points[link].values())
        if link == self.ground or not all(link in pair.pivots for pair in pairs):
            return False
        return len(places) > 1 and not self._normals(places)

    def strut(self, link: str) -> Array | None:
        """If it is half of a telescopic rod, which is free to spin: the way to the other half's
        ball."""
        guides = [hold for hold in self.holds[link] if link not in hold.pair.pivots]
        if len(guides) != 1 or not isinstance(pair := guides[0].pair, GuidedPair):
            return None
        balls = []
        for name in pair.links:
            rest, line = [h for h in self.holds[name] if h.pair is not pair], self.line(pair, name)
            if not rest or any(
                name not in h.pair.pivots or line.distance(h.place) > SLIGHT for h in rest
            ):
                return None
            balls.append(self.path(name, rest[0].place, link)[0])
        span = (balls[1] - balls[0]) * (1 if link == pair.links[0] else -1)
        return unit(span) if norm(span) > SLIGHT and self.ground not in pair.links else None

    def grain(self, link: str) -> list[Array]:
        """The directions in which a stud stands square on a link, the most natural first."""
        lines = [(hold.pair, hold.line.axis) for hold in self.holds[link] if hold.line]
        found = [axis for pair, axis in lines if not isinstance(pair, Slider)]
        found += [pair.normal for pair in self.mechanism.pairs_of(link) if hasattr(pair, "normal")]
        found += self._normals(list(self.points[link].values()))[:1]
        for pair, axis in lines:
            found += list(frame(axis)) if isinstance(pair, GuidedPair) else []
        found = [np.eye(3)[2], *np.eye(3)] if link == self.ground else found[:4]
        return distinct(sense * each for each in found for sense in (-1, 1))

    @staticmethod
    def _normals(places: list[Array]) -> list[Array]:
        arms = distinct(place - places[0] for place in places[1:])
        return distinct(cross(arms[0], arm) for arm in arms[1:])

    @cached_property
    def middle(self) -> Array:
        """Of all the points' paths."""
        paths = np.vstack([self.sweep.position(point) for point in self.mechanism.sketch])
        return (paths.min(0) + paths.max(0)) / (2 * self.width)

    @cached_property
    def lowest(self) -> float:
        """The height under which no point or wheel goes."""
        points = [self.sweep.position(p)[:, 2].min() / self.width for p in self.mechanism.sketch]
        wheels = [
            self.path(wheel.link, wheel.centre, self.ground)[:, 2].min()
            - wheel.profile.real.max() * norm(wheel.axis[:2])
            for wheel in self.wheels
        ]
        return float(min(points + wheels))

    def reach(self, link: str) -> tuple[Array, float]:
        """Roughly, a sphere round a link."""
        places = np.array([hold.place for hold in self.holds[link]] + [*self.points[link].values()])
        middle = places.mean(0) if len(places) else self.middle
        return middle, float(space.length(places - middle).max()) if len(places) else 0.0

    @cached_property
    def wheels(self) -> list[Wheel]:
        """Bored for a pin, or a nut for its thread."""
        screws = [pair for pair in self.mechanism.pairs if isinstance(pair, Screw)]
        nuts = [link for pair in screws for link in pair.links if link != self.threaded(pair)]
        bores = dict.fromkeys(nuts, (THREAD + 0.1) * self.width)
        scale = 1 / self.width
        return [
            replace(
                wheel,
                centre=wheel.centre * scale,
                shells=tuple(resized(shell, scale) for shell in wheel.shells),
                profile=wheel.profile * scale,
                hub=(wheel.hub[0] * scale, wheel.hub[1] * scale),
                bore=wheel.bore * scale,
            )
            for wheel in make_wheels(self.sweep, (PIN + PLAY) * self.width, bores)
        ]

    def wheels_on(self, link: str, line: Line) -> list[Wheel]:
        return [
            wheel
            for wheel in self.wheels
            if wheel.link == link
            and not wheel.is_track
            and line.coincides(Line(wheel.centre, wheel.axis))
        ]

    def threaded(self, pair: Screw) -> str:
        """The link that is best taken for the screw: the one that turns, unless it is a wheel and
        the other only slides."""
        turner, other = sorted(pair.links, key=lambda n: -self.turning(n, pair.axis, self.ground))
        is_wheel = any(each.size for each in self.mechanism.pairs_of(turner))
        slides = any(isinstance(hold.pair, Slider) for hold in self.holds[other])
        is_vertical = abs(pair.axis[2]) > 0.9
        return other if is_wheel and slides and (is_vertical or other == pair.links[0]) else turner
