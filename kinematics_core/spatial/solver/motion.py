"""The solved motion of a spatial mechanism."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np

from ...continuation.driven import require_finite
from ...continuation.track import Stretch, Track
from ...maths import quaternions, space
from ...maths.arrays import Array, Jet, Values
from ...motion import FAR, FAR_FROM_REST, MOST_KEPT
from ...motion import Motion as BaseMotion
from ..constraints.body import Bodies
from ..constraints.jets import Series, plus, scaled
from ..model.link import LinkMotion, ScrewAxis
from ..model.mechanism import Mechanism
from .groups import Moving
from .rods import RodTurning
from .system import System


class Motion(BaseMotion):
    mechanism: Mechanism

    def __init__(
        self,
        system: System,
        track: Track[Moving],
        rods: RodTurning,
        times: Array,
        located: tuple[Jet, float, float],
        drives: Callable[[], list[Jet]],
    ) -> None:
        """`located` are the places on the track with their rates, and the range that holds them."""
        self.mechanism = system.mechanism
        self.times = times
        self._system, self._track, self._rods = system, track, rods
        self._located, self._drives = located, drives
        self._rows = {point: row for row, point in enumerate(self.mechanism.sketch)}
        points = np.empty((len(self._rows), 3, 3, len(times)))
        self._kept: list[Stretch[Moving]] = []
        with np.errstate(all="ignore"):
            for stretch in track.stretches(*located):
                for block, point in zip(points, self._rows, strict=True):
                    _fill(block, stretch.frames, place_of(system, point, stretch.bodies))
                if len(times) <= MOST_KEPT:
                    self._kept.append(stretch)
            points *= system.scale
            points[:, 0] += system.origin[:, None]
            self._require_finite(points)
        for point, place in self.mechanism.links[self.mechanism.ground].shape.items():
            points[self._rows[point], 0] = place[:, None]
        self._points = points.swapaxes(2, 3)
        self._points.flags.writeable = False

    def _require_finite(self, values: Array) -> None:
        if not abs(values[:, -1].sum()) < np.inf:
            require_finite(self.times, values)

    def _coordinates(self, point: str, order: int) -> Array:
        return self.of_point(point)[order]

    def rotation(self, link: str) -> Array:
        return self.of_link(link).rotation

    def screw_axis(self, link: str) -> tuple[Array, Array, Array]:
        point, direction, pitch, exists = self.axis_of(link)
        column = exists[:, None]
        return np.where(column, point, np.inf), direction * column, np.where(exists, pitch, np.inf)

    # What follows serves the rest of Centrode.

    def of_point(self, point: str) -> Jet:
        block = self._points[self._rows[self._known_point(point)]]
        return block[0], block[1], block[2]

    def of_link(self, link: str) -> LinkMotion:
        return self._links[self._known_link(link)]

    def axis_of(self, link: str, against: str | None = None) -> ScrewAxis:
        """The screw axis of a link against another (the ground). From a point p of the link with
        the relative velocity v, it passes through p + ω × v/ω², and its pitch is ω·v/ω². At an
        instant of rest, ε and a stand for ω and v: that is the limit which its neighbours in time
        approach."""
        own, other = self.of_link(link), self.of_link(against or self.mechanism.ground)
        place, size, length = own.base[0], self.mechanism.size, space.length
        velocity, omega = own.base[1] - other.velocity_at(place), own.omega - other.omega
        turns = length(omega) * size * FAR > self.pace
        a, epsilon = own.base[2] - other.acceleration_at(place), own.epsilon - other.epsilon
        typical = length(a) + size * length(epsilon) + self.pace**2 / size
        starting = ~turns & (length(velocity) * FAR <= self.pace)
        starting &= length(epsilon) * size * FAR_FROM_REST > typical
        exists = turns | starting
        omega = np.where(turns[:, None], omega, np.where(starting[:, None], epsilon, np.eye(3)[2]))
        velocity = (
            np.where(starting[:, None], a, velocity * turns[:, None]) / length(omega)[:, None]
        )
        direction = space.unit(omega)
        pitch = (direction * velocity).sum(1)
        return ScrewAxis(place + np.cross(direction, velocity), direction, pitch, exists)

    def _stretches(self) -> Iterable[Stretch[Moving]]:
        return self._kept or self._track.stretches(*self._located)

    def _origin_of(self, link: str, bodies: Bodies) -> Jet:
        """For a ground that has no points, which moves if another link is held."""
        system, jet = self._system, np.empty((3, 3, len(self.times)))
        _fill(jet, slice(None), system.place(link, np.zeros(3)).at(bodies))
        place, velocity, acceleration = jet.swapaxes(1, 2) * system.scale
        return place + system.origin, velocity, acceleration

    @cached_property
    def _links(self) -> dict[str, LinkMotion]:
        system, track, count = self._system, self._track, len(self.times)
        states = np.empty((count, *track.seed.state.shape))
        for frames, moving, laps in self._stretches():
            states[frames] = track.states_of(moving, len(self.times[frames]), laps)
        self._require_finite(states.transpose(2, 1, 3, 0))
        bodies = track.chain.bodies(states).bodies
        rotations = {0: np.tile(quaternions.IDENTITY, (count, 1))}
        angular = np.zeros((len(system.names), 2, 3, count))
        for link, mount in system.mounts.items():
            rotations[link] = mount.rotation(rotations[mount.parent], states[:, 0, link])
            _fill(angular[link], slice(None), bodies[link].angular)
        rotations |= self._rods.rotations(self._located[0][0])
        for link, rod in system.rods.items():
            ends = np.zeros((2, 3, 3, count))
            for block, end in zip(ends, rod.ends, strict=True):
                _fill(block, slice(None), end.at(bodies))
            span = ends[1] - ends[0]
            angular[link] = np.cross(span[:1], span[1:], axis=1) / (span[0] ** 2).sum(0)
        angular.flags.writeable = False
        found = {}
        for name, own in self.mechanism.links.items():
            number = system.number(name)
            base = self.of_point(own.points[0]) if own.shape else self._origin_of(name, bodies)
            omega, epsilon = angular[number].swapaxes(1, 2)
            rotations[number].flags.writeable = False
            found[name] = LinkMotion(own.anchor, base, rotations[number], omega, epsilon)
        return found


def place_of(system: System, point: str, moving: Moving) -> Series:
    """In the solver's units, with its rates. A rod's points are found from its ends."""
    holder = system.holder(point)
    if not (rod := system.rods.get(system.number(holder))):
        return system.point(holder, point).at(moving.bodies)
    along = system.mechanism.links[holder].shape[point] - rod.start
    share = along @ rod.span / (rod.span @ rod.span)
    first, second = (end.at(moving.bodies) for end in rod.ends)
    return tuple(map(plus, scaled(first, 1 - share), scaled(second, share)))


def _fill(block: Array, frames: Values, jet: Series) -> None:
    """Into block[order, xyz, frame]."""
    for rows, part in zip(block, jet, strict=True):
        rows[:, frames] = 0.0 if part is None else part[:, 0]
