"""Links that are solved together, by Newton's method over all frames at once."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...continuation.guesses import Guess
from ...maths.arrays import Array, Jet, Values
from ..constraints.body import Body, ground_pose, resting
from ..constraints.equations import Equation
from ..constraints.jets import Series
from .least_squares import Factors
from .mount import Coordinates, Mount, Placement, nudged

# In radians or sizes: how well every equation must hold.
TOLERANCE = 1e-9
# Likewise: the longest step; one whose square is lost in rounding; and one that is itself.
_LONGEST_STEP, _LAST_STEP, _NO_STEP = 0.6, 1e-8, 1e-14
# Frames in sequence that need more steps are reached sooner from a later start.
_MOST_STEPS, _MOST_STEPS_IN_SEQUENCE = 24, 7


@dataclass
class Moving:
    """The links that have been solved, with their joints' coordinates and two derivatives."""

    bodies: dict[int, Body] = field(default_factory=lambda: {0: resting(ground_pose(), 2)})
    coordinates: dict[int, Sequence[Coordinates]] = field(default_factory=dict)


class Linearised(NamedTuple):
    """The velocities of its `bodies` have a column for each unknown."""

    placements: dict[int, Placement]
    bodies: dict[int, Body]
    # [row, frame] and [row, unknown, frame], and how many rows each equation has.
    residual: Array
    jacobian: Array
    rows: list[int]


class Group:
    """The unknowns are the coordinates of its `mounts` but for the `driven` ones, and three small
    turns in fixed axes for each spherical joint. See `System.driven_freedoms`."""

    def __init__(
        self,
        mounts: Sequence[Mount],
        equations: Sequence[Equation],
        driven: Mapping[tuple[int, int], tuple[int, float]],
    ) -> None:
        self.mounts, self.equations = mounts, equations
        self._driven = driven
        # For each link and each of its coordinates: the unknown's number, a slice of three, or
        # None.
        self.slots: dict[int, list[int | slice | None]] = {}
        self.unknowns = 0
        for mount in mounts:
            self.slots[mount.link] = list(self._slots(mount))
        identity = np.eye(self.unknowns)[:, :, None]
        self._columns = {
            link: [None if slot is None else identity[slot] for slot in slots]
            for link, slots in self.slots.items()
        }
        self._needed = {mount.parent for mount in mounts}.union(*(e.links for e in equations))
        self._needed -= self.slots.keys()

    def _slots(self, mount: Mount) -> Iterator[int | slice | None]:
        for index in range(len(mount.freedoms)):
            is_driven = (mount.link, index) in self._driven
            yield None if is_driven else self.unknowns
            self.unknowns += not is_driven
        if mount.is_spherical:
            yield slice(self.unknowns, self.unknowns + 3)
            self.unknowns += 3

    def guessed(self, guess: Guess, inputs: Sequence[Jet]) -> dict[int, Coordinates]:
        values = self._of_drives(inputs, 0)
        for mount in self.mounts:
            own = values[mount.link]
            rough = mount.guessed(guess, [value is None for value in own[: len(mount.freedoms)]])
            values[mount.link] = [b if a is None else a for a, b in zip(own, rough, strict=True)]
        return values

    def _of_drives(self, inputs: Sequence[Jet], order: int) -> dict[int, Coordinates]:
        """A derivative of all coordinates, with the unknown ones as None."""
        found: dict[int, Coordinates] = {k: [None] * len(each) for k, each in self.slots.items()}
        for (link, index), (drive, factor) in self._driven.items():
            if link in found:
                value = inputs[drive][order]
                found[link][index] = value * factor if np.ndim(value) or value else None
        return found

    def _placements(self, known: Moving, values: Mapping[int, Coordinates]) -> dict[int, Placement]:
        made: dict[int, Placement] = {}
        for mount in self.mounts:
            parent = (made.get(mount.parent) or known.bodies[mount.parent]).pose
            made[mount.link] = mount.place(parent, values[mount.link])
        return made

    def _bodies(
        self,
        bodies: dict[int, Body],
        placements: Mapping[int, Placement],
        *rates: Mapping[int, Coordinates],
    ) -> dict[int, Body]:
        for mount in self.mounts:
            link = mount.link
            own = (each[link] for each in rates)
            bodies[link] = mount.body(bodies[mount.parent], placements[link], *own)
        return bodies

    def linearised(
        self, known: Moving, values: Mapping[int, Coordinates], inputs: Sequence[Jet], count: int
    ) -> Linearised:
        """The Jacobian is the equations' rate while each unknown in turn has the rate 1."""
        placements = self._placements(known, values)
        still = {link: resting(known.bodies[link].pose, 1) for link in self._needed}
        bodies = self._bodies(still, placements, self._columns)
        jets = [e.residual(bodies, [(jet[0], None) for jet in inputs]) for e in self.equations]
        residual, jacobian = _stacked(jets, 0, 1, count), _stacked(jets, 1, self.unknowns, count)
        return Linearised(placements, bodies, residual[:, 0], jacobian, [len(j[0]) for j in jets])

    def moved(self, values: Mapping[int, Coordinates], step: Array) -> dict[int, Coordinates]:
        def one(value: Values, slot: int | slice | None) -> Values:
            if slot is None:
                return value
            return nudged(value, step[slot]) if isinstance(slot, slice) else value + step[slot]

        return {link: list(map(one, values[link], slots)) for link, slots in self.slots.items()}

    def _solved(self, known: dict[int, Coordinates], unknown: Array) -> dict[int, Coordinates]:
        for link, slots in self.slots.items():
            for index, slot in enumerate(slots):
                if slot is not None:
                    rate = unknown[slot]
                    known[link][index] = rate[:, None] if isinstance(slot, slice) else rate
        return known

    def _reach(self, values: Mapping[int, Coordinates]) -> Values:
        """What a step is relative to: a link that is far out may go further."""
        travels = [
            np.abs(value)
            for mount in self.mounts
            for freedom, value in zip(mount.freedoms, values[mount.link], strict=False)
            if not freedom.turns
        ]
        return 1 + sum(travels)

    def _closed(
        self, known: Moving, inputs: Sequence[Jet], guess: Guess
    ) -> tuple[dict[int, Coordinates], Linearised, Factors, Array]:
        """Also says which frames close."""
        count, values = len(inputs[0][0]), self.guessed(guess, inputs)
        size = np.full(count, np.inf if self.unknowns else 0.0)
        for left in range(_MOST_STEPS_IN_SEQUENCE if guess.in_sequence else _MOST_STEPS, -1, -1):
            state = self.linearised(known, values, inputs, count)
            factors = Factors(state.jacobian)
            if not left or not (size > _LAST_STEP).any():
                break
            step = factors.cancelling(state.residual)
            size = np.abs(step).max(0) / self._reach(values)
            if not (size > _NO_STEP).any():
                break
            values = self.moved(values, step / np.maximum(size * (1 / _LONGEST_STEP), 1))
        closes = (size <= _LAST_STEP) & (np.abs(state.residual).max(0) <= TOLERANCE)
        return values, state, factors, closes

    def solve(self, known: Moving, inputs: Sequence[Jet], guess: Guess) -> Values:
        """Adds its links to the `known` ones, and gives its determinant. With the unknown rates at
        0 the equations have some rate f', and J·x' = −f'; then the same for the second rates."""
        first, second = self._of_drives(inputs, 1), self._of_drives(inputs, 2)
        determinant: Values = 1.0
        if self.equations:
            values, state, factors, closes = self._closed(known, inputs, guess)
            placements, count = state.placements, len(closes)
            determinant = np.where(closes, factors.determinant, np.nan)
            before = {link: known.bodies[link] for link in self._needed}
            slower = {link: body.of_first_order() for link, body in before.items()}
            for order, bodies, rates in ((1, slower, [first]), (2, before, [first, second])):
                bodies = self._bodies(bodies, placements, *rates)
                drives = [jet[: order + 1] for jet in inputs]
                jets = [equation.residual(bodies, drives) for equation in self.equations]
                unknown = factors.cancelling(_stacked(jets, order, 1, count)[:, 0])
                self._solved(
                    rates[-1], unknown if closes.all() else np.where(closes, unknown, np.nan)
                )
        else:
            values = self.guessed(guess, inputs)
            placements = self._placements(known, values)
        self._bodies(known.bodies, placements, first, second)
        known.coordinates |= {link: (values[link], first[link], second[link]) for link in values}
        return determinant


def _stacked(jets: Sequence[Series], order: int, columns: int, count: int) -> Array:
    """One derivative of all equations, as [row, column, frame]."""
    made, row = np.empty((sum(len(jet[0]) for jet in jets), columns, count)), 0
    for jet in jets:
        made[row : row + len(jet[0])] = 0.0 if jet[order] is None else jet[order]
        row += len(jet[0])
    return made
