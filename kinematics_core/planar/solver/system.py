"""A mechanism as the solver sees it: numbered links, lengths near 1, and equations."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

import numpy as np

from ...maths.arrays import Array, Jet
from ...maths.plane import heading
from ..constraints.body import GROUND, Bodies, Body
from ..constraints.equations import Equation
from ..constraints.measures import Angle, Gap, Site, Travel
from ..model.mechanism import Mechanism
from ..model.pairs import ArcSlot, Slot
from .pair_equations import mesh_distance, pair_equations

CLOSURE = 1e-9


class System:
    def __init__(self, mechanism: Mechanism) -> None:
        self.mechanism = mechanism
        self.names = (mechanism.ground, *mechanism.moving_links)
        self.index = {name: number for number, name in enumerate(self.names)}
        # A power of two, so that scaling loses no digit.
        self.scale = 2.0 ** round(math.log2(mechanism.size))
        corner = next(iter(mechanism.sketch.values()))
        self.origin = corner if abs(corner) > 4 * self.scale else 0j
        # Far from the origin the given coordinates are themselves rounded.
        self.tolerance = CLOSURE + 1e-15 * abs(corner) / self.scale
        self.shapes = [
            {point: self.local(place) for point, place in mechanism.links[name].shape.items()}
            for name in self.names
        ]
        # A pose is the place of this point of the link, and the link's turn.
        self.anchors = [0j, *(next(iter(shape.values()), 0j) for shape in self.shapes[1:])]
        self.holders = {
            point: tuple(self.index[name] for name in names)
            for point, names in mechanism.holders.items()
        }
        # Settled while assembling: the constant of each no-slip equation, and the whole turns
        # that each drive's drawn angle is counted with.
        self.phases: dict[int, float] = {}
        self.laps = np.zeros(len(mechanism.drives))
        # Likewise: the meshes, by their index, whose teeth alone keep their centres apart, and
        # the equations that take shaky freedoms away.
        self.rolling_meshes: set[int] = set()
        self.implied: list[Equation] = []
        self._ties = [self._tied_links(number) for number in range(len(self._relations))]
        self._relations_of: list[list[int]] = [[] for _ in self.names]
        for number, ties in enumerate(self._ties):
            for link in {link for choices in ties for link in choices}:
                self._relations_of[link].append(number)

    @property
    def moving(self) -> tuple[int, ...]:
        return tuple(range(1, len(self.names)))

    @property
    def _relations(self) -> tuple[object, ...]:
        return (*self.mechanism.pairs, *self.mechanism.drives)

    def local(self, place: complex) -> complex:
        return (place - self.origin) / self.scale

    def site(self, link: str, point: str) -> Site:
        return Site(self.index[link], self.shapes[self.index[link]][point])

    def drive_unit(self, drive: int) -> float:
        return 1.0 if self.mechanism.drives[drive].turns else self.scale

    def sketch_poses(self) -> Array:
        return np.array([[anchor.real, anchor.imag, 0.0] for anchor in self.anchors])

    def drawn_inputs(self) -> Array:
        """Each drive's coordinate in the sketch."""
        links = self.mechanism.links
        return self.laps + np.array(
            [links[d.link].angle - links[d.on].angle if d.turns else 0.0
             for d in self.mechanism.drives]
        )  # fmt: skip

    def body(
        self, link: int, pose: Array, rate: Array | None = None, second: Array | None = None
    ) -> Body:
        """A link from rows of (x, y, turn) and of their derivatives."""
        if link == 0:
            return GROUND
        jets = [np.zeros_like(pose) if rows is None else rows for rows in (pose, rate, second)]
        place, velocity, acceleration = (rows[..., 0] + 1j * rows[..., 1] for rows in jets)
        angle, omega, epsilon = (rows[..., 2] for rows in jets)
        base = place, velocity, acceleration
        return Body(self.anchors[link], base, heading(angle), omega, epsilon, angle)

    def posed(self, poses: Array) -> Bodies:
        """All links at rest, from poses[frame, link] or from one frame's poses[link]."""
        poses = poses.reshape(-1, len(self.names), 3)
        return {link: self.body(link, poses[:, link]) for link in range(len(self.names))}

    def moved(self, states: Array) -> Bodies:
        """All links, from states[frame, order of derivative, link]."""
        by_link = states.transpose(2, 1, 0, 3)
        return {link: self.body(link, *rows) for link, rows in enumerate(by_link)}

    def states(self, bodies: Bodies, count: int) -> Array:
        """The inverse of `moved`; links that are absent are NaN."""
        places = np.full((len(self.names), 3, count), np.nan, complex)
        turns = np.full(places.shape, np.nan)
        for link, body in bodies.items():
            place, turn = places[link], turns[link]
            place[0], place[1], place[2] = body.at(self.anchors[link])
            turn[0], turn[1], turn[2] = body.angle, body.omega, body.epsilon
        return np.stack([places.real, places.imag, turns], -1).transpose(2, 1, 0, 3)

    def neighbours(self, link: int) -> list[int]:
        pinned = (other for point in self.shapes[link] for other in self.holders[point])
        paired = (o for n in self._relations_of[link] for choices in self._ties[n] for o in choices)
        return sorted({*pinned, *paired} - {link})

    def _tied_links(self, number: int) -> list[tuple[int, ...]]:
        """The two sides of a pair or drive. A pinned point may stand for any of its links."""
        pairs = self.mechanism.pairs
        if number < len(pairs):
            pair = pairs[number]
            rider, carrier = pair.links
            point = pair.point if isinstance(pair, Slot | ArcSlot) else ""
        else:
            drive = self.mechanism.drives[number - len(pairs)]
            rider, carrier, point = drive.link, drive.on, drive.point * (drive.kind == "move")
        return [self.holders[point] if point else (self.index[rider],), (self.index[carrier],)]

    def equations(self, links: Sequence[int], known: Collection[int]) -> list[Equation]:
        """Every equation that ties `links` to each other or to the `known` links."""
        inside = set(links)

        def first(choices: Sequence[int]) -> int | None:
            fixed = next((link for link in choices if link in known), None)
            return (
                next((link for link in choices if link in inside), None) if fixed is None else fixed
            )

        def holder(point: str) -> Site:
            link = first(self.holders[point]) or 0
            return Site(link, self.shapes[link][point])

        found = []
        for link in links:
            for point, place in self.shapes[link].items():
                if (other := holder(point)).link != link:
                    found.append(
                        Equation(f"the pin {point}", ((1, Gap(Site(link, place), other)),))
                    )
        pairs = self.mechanism.pairs
        for number in sorted({n for link in links for n in self._relations_of[link]}):
            sides = [first(choices) for choices in self._ties[number]]
            if None in sides or inside.isdisjoint(sides):
                continue
            if number >= len(pairs):
                found.append(self.drive_equation(number - len(pairs), holder))
                continue
            own = pair_equations(self, pairs[number], holder)
            if number in self.rolling_meshes:
                own = [mesh_distance(self, pairs[number]), *own]
            for equation in own:
                constant = self.phases.get(number, 0.0) if equation.is_phase else equation.constant
                found.append(replace(equation, pair=number, constant=constant))
        for equation in self.implied:
            ends = equation.links
            if ends & inside and all(link in known for link in ends - inside):
                found.append(equation)
        return found

    def drive_equation(self, number: int, holder: Callable[[str], Site] | None = None) -> Equation:
        drive = self.mechanism.drives[number]
        label = f"the drive of {drive.name}"
        link, on = self.index[drive.link], self.index[drive.on]
        if drive.turns:
            drawn = self.drawn_inputs()[number]
            terms = (1, Angle(link)), (-1, Angle(on))
            return Equation(label, terms, -drawn, drive=number, is_angle=True)
        moves = drive.kind == "move"
        rider = holder(drive.point) if holder and moves else self.site(drive.link, drive.point)
        origin = Site(on, self.local(self.mechanism.sketch[drive.point]))
        return Equation(label, ((1, Travel(rider, origin, drive.direction)),), drive=number)


def at_rest(values: Array) -> list[Jet]:
    """Drives held at the given values, for one frame."""
    return [(np.array([value]), 0.0, 0.0) for value in values]
